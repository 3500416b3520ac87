import type { Exchange } from './exchange.ts';

/** What the server's own pages say of the shop around their content. */
export interface Site {
  name: string;
  /** What the outside puts before every path. */
  prefix: string;
  /** Whether customers are who reads them, and not developers. */
  isSecured: boolean;
  /** The storefront's path, if it is served. */
  storefront: string | undefined;
  /** The path of the owner's pages, if they are served. */
  admin: string | undefined;
}

/** What goes before a path in an absolute link. Without GIMLET_PUBLIC_URL, only the request can tell. */
export function siteUrlOf(exchange: Exchange, publicUrl: string | undefined): string {
  const host = exchange.header('host') ?? '';
  const scheme = exchange.header('x-forwarded-proto')?.startsWith('https') ? 'https' : 'http';
  return publicUrl ?? `${scheme}://${/^[\w.:[\]-]+$/.test(host) ? host : 'localhost'}`;
}
