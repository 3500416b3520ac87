// The kinds of value that settings take. Each reads text from the environment, and a value from `startServer`.
import proxyAddress from 'proxy-addr';
import { z } from 'zod';
import { serverOf } from '../db/url.ts';

export const KIB = 1024;
export const MIB = 1024 * KIB;

export function whole(min: number, max = 1_000_000_000): z.ZodType<number, number | string> {
  const error = `must be a whole number from ${min} to ${max}`;
  return z.coerce
    .number<number | string>(error)
    .refine((value) => Number.isInteger(value) && value >= min && value <= max, error);
}

export function seconds(min: number, max = 86_400): z.ZodType<number, number | string> {
  const error = `must be a number of seconds from ${min} to ${max}`;
  return z.coerce.number<number | string>(error).min(min, error).max(max, error);
}

export function choice<const Choice extends string>(...choices: Choice[]): z.ZodType<Choice, Choice> {
  return z.literal(choices, `must be one of: ${choices.join(', ')}`);
}

export const toggle = z.union([z.boolean(), z.stringbool()], 'must be on or off');

export const commaList = z.union([
  z.array(z.string()),
  z.string().transform((text) =>
    text
      .split(',')
      .map((item) => item.trim())
      .filter(Boolean),
  ),
]);

export const isOrigin = (text: string): boolean => text === '*' || /^[a-z][a-z\d+.-]*:\/\/[^/\s*]+$/.test(text);

export function isAddressList(addresses: string[]): boolean {
  try {
    return Boolean(proxyAddress.compile(addresses));
  } catch {
    return false;
  }
}

export function isDatabaseUrl(url: string): boolean {
  if (!serverOf(url)) return /^file:./.test(url);
  return !/[?&]schema=(?!public(&|$))/.test(url);
}

export function isPublicUrl(text: string): boolean {
  const url = URL.parse(text);
  if (!url || !/^https?:$/.test(url.protocol)) return false;
  return url.href === url.origin + url.pathname && /^(\/[\w.~%-]+)*\/?$/.test(url.pathname);
}

export function isSmtpUrl(text: string): boolean {
  const url = URL.parse(text);
  return !!url?.hostname && /^smtps?:$/.test(url.protocol) && !url.hash && url.pathname.length <= 1;
}
