import { lookup } from 'node:dns';
import type { LookupFunction } from 'node:net';
import ipaddr from 'ipaddr.js';

export const PRIVATE = 'is a private or loopback address, which needs GIMLET_WEBHOOKS_PRIVATE=on';

/** IANA has given out no other part of IPv6, and some of the rest wraps an IPv4 address. */
const GLOBAL = ipaddr.parseCIDR('2000::/3');

/** Whether an IP address is on the open internet, and not on this machine, its network or its cloud's own services. */
export function isPublic(address: string): boolean {
  if (!ipaddr.isValid(address)) return false;
  const parsed = ipaddr.process(address);
  return parsed.range() === 'unicast' && (parsed.kind() === 'ipv4' || parsed.match(GLOBAL));
}

/** Node connects to an IP address in a URL without any look-up. */
export function hasPrivateAddress({ hostname }: URL): boolean {
  const host = hostname.replace(/^\[|\]$/g, '');
  return ipaddr.isValid(host) && !isPublic(host);
}

/** What can be told without asking DNS. */
export const namesPrivateHost = (url: URL): boolean =>
  hasPrivateAddress(url) || /(^|\.)localhost\.?$/.test(url.hostname);

/** The socket connects to just what this gives, so a name cannot change between the check and the connection. */
export const publicLookup: LookupFunction = (hostname, options, done) =>
  lookup(hostname, options, (error, found, family) => {
    const addresses = error ? [] : typeof found === 'string' ? [found] : found.map(({ address }) => address);
    done(addresses.every(isPublic) ? error : new Error(`${hostname} ${PRIVATE}`), found, family);
  });
