import type { Stats } from 'node:fs';
import { realpath, stat } from 'node:fs/promises';
import { isAbsolute, join, relative, sep } from 'node:path';
import type { SendResult } from '@fastify/send';
import { type Exchange, MIN_COMPRESSED } from './exchange.ts';
import { redirect } from './router.ts';

const COMPRESSIBLE = /^text\/|javascript|json|xml|wasm/;
const HIDDEN = new Error('not a public file');

/** The library checks the path that was asked for, but a symbolic link could still lead elsewhere. */
async function requirePublic(root: string, file: string, stats: Stats): Promise<void> {
  const inner = relative(await realpath(root), await realpath(file));
  if (!stats.isFile() || isAbsolute(inner) || inner.split(sep).some((name) => name.startsWith('.'))) throw HIDDEN;
}

async function find(exchange: Exchange, root: string, path: string): Promise<SendResult | undefined> {
  const { send } = await import('@fastify/send');
  try {
    const onFile = (file: string, stats: Stats): Promise<void> => requirePublic(root, file, stats);
    const found = await send(exchange.request, path, { root, extensions: ['html'], cacheControl: false, onFile });
    if (found.type === 'error' && found.statusCode === 500) throw found.metadata.error;
    return found.type === 'error' && found.statusCode <= 404 ? undefined : found;
  } catch (error) {
    if (error === HIDDEN) return undefined;
    throw error;
  }
}

/** A folder's page has relative links, which need the final slash. */
async function redirectInto(exchange: Exchange, root: string, folder: string): Promise<boolean> {
  if (!(await stat(join(folder, 'index.html')).catch(() => undefined))) return false;
  // Not the path as it was sent, which could name another host.
  const names = relative(root, folder).split(sep).filter(Boolean);
  redirect(exchange, 301, `${names.map((name) => `/${encodeURIComponent(name)}`).join('')}/`);
  return true;
}

/** Answers with the file at a URL's `path` in the folder `root`. False if there is none. */
export async function sendFromFolder(
  exchange: Exchange,
  root: string,
  path: string,
  ownHeaders: Record<string, string> = {},
): Promise<boolean> {
  const found = await find(exchange, root, path);
  if (!found) return false;
  if (found.type === 'directory') return redirectInto(exchange, root, found.metadata.path);

  const { statusCode, stream } = found;
  const { headers } = exchange;
  for (const [name, value] of Object.entries(found.headers)) headers[name.toLowerCase()] = value;
  Object.assign(headers, { 'cache-control': 'no-cache' }, ownHeaders);
  const compressible =
    statusCode === 200 &&
    COMPRESSIBLE.test(String(headers['content-type'])) &&
    Number(headers['content-length']) >= MIN_COMPRESSED;
  try {
    await exchange.stream(statusCode, stream, { compressible });
  } finally {
    stream.destroy();
  }
  return true;
}
