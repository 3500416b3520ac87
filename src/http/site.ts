import type { Exchange } from './exchange.ts';

/** What goes before a path in an absolute link. Without GIMLET_PUBLIC_URL, only the request can tell. */
export function siteUrlOf(exchange: Exchange, publicUrl: string | undefined): string {
  const host = exchange.header('host') ?? '';
  const scheme = exchange.header('x-forwarded-proto')?.startsWith('https') ? 'https' : 'http';
  return publicUrl ?? `${scheme}://${/^[\w.:[\]-]+$/.test(host) ? host : 'localhost'}`;
}
