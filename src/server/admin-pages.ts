import { fileURLToPath } from 'node:url';
import type { Exchange } from '../http/exchange.ts';
import { sendFromFolder } from '../http/folder.ts';
import { redirect } from '../http/router.ts';

export const ADMIN_PATH = '/admin/';

const BUILT = fileURLToPath(new URL('../../dist/admin/', import.meta.url));
/** The operations that the pages send before anybody has signed in, as trusted documents. */
export const ADMIN_DOCUMENTS = `${BUILT}documents.json`;

const POLICY = [
  "default-src 'none'",
  "script-src 'self'",
  "style-src 'self'",
  "connect-src 'self'",
  // A cover may be a picture elsewhere.
  "img-src 'self' https: data:",
  "base-uri 'none'",
  "form-action 'none'",
  "frame-ancestors 'none'",
].join('; ');

const PAGE = { 'content-security-policy': POLICY, 'referrer-policy': 'same-origin' };
/** An asset's name has the hash of its content. */
const ASSET = { 'cache-control': 'public, max-age=31536000, immutable' };

/** The screens are told apart after the `#`, so no path of theirs can meet a REST route under `/admin/`. */
export async function sendAdminPages(exchange: Exchange, path: string): Promise<boolean> {
  if (path.startsWith(ADMIN_PATH)) {
    const inner = path.slice(ADMIN_PATH.length - 1);
    return sendFromFolder(exchange, BUILT, inner, /^\/assets\/[\w-]+\.(js|css)$/.test(inner) ? ASSET : PAGE);
  }
  if (`${path}/` !== ADMIN_PATH) return false;
  redirect(exchange, 302, ADMIN_PATH);
  return true;
}
