import { existsSync, realpathSync, statSync } from 'node:fs';
import { basename, dirname, join, resolve, sep } from 'node:path';
import { fileURLToPath } from 'node:url';
import { OperatorError } from '../db/faults.ts';
import { serverOf, sqliteFile } from '../db/url.ts';
import type { Exchange } from '../http/exchange.ts';
import { sendFromFolder } from '../http/folder.ts';
import { type Endpoint, type Fallback, redirect } from '../http/router.ts';
import { negotiate } from '../rest/formats/negotiation.ts';
import { sendAdminPages } from './admin-pages.ts';
import type { Settings } from './settings.ts';

const OWN_ASSETS = fileURLToPath(new URL('../../assets', import.meta.url));

const EXAMPLE = fileURLToPath(new URL('../../examples/storefront', import.meta.url));

export const STOREFRONT_PATH = '/shop/';

/** Where a path leads, or will lead once it exists. */
const realPathOf = (path: string): string =>
  existsSync(path) ? realpathSync(path) : join(realPathOf(dirname(path)), basename(path));

/** Call it once the store exists. */
export function checkPublicDir({ publicDir, dataDir, databaseUrl, backupTo }: Settings): void {
  if (!publicDir) return;
  if (!statSync(publicDir, { throwIfNoEntry: false })?.isDirectory())
    throw new OperatorError(`There is no folder at ${publicDir}. Check --public or GIMLET_PUBLIC_DIR.`);
  const secrets = serverOf(databaseUrl) ? [dataDir] : [dataDir, sqliteFile(databaseUrl)];
  if (backupTo && backupTo !== 'bucket') secrets.push(resolve(backupTo));
  const asFolder = (path: string): string => realPathOf(path).replace(/[\\/]?$/, sep);
  if (secrets.some((path) => asFolder(path).startsWith(asFolder(publicDir))))
    throw new OperatorError(
      `${publicDir} holds the shop's data, so it cannot be public. Give the pages a folder of their own.`,
    );
}

async function sendStorefront(exchange: Exchange, path: string): Promise<boolean> {
  if (path.startsWith(STOREFRONT_PATH))
    return sendFromFolder(exchange, EXAMPLE, path.slice(STOREFRONT_PATH.length - 1));
  if (`${path}/` !== STOREFRONT_PATH) return false;
  redirect(exchange, 302, STOREFRONT_PATH);
  return true;
}

/** For a GET that no route takes. */
export function publicFiles({ publicDir, storefront, admin }: Settings): Fallback {
  return async (exchange, path) =>
    (publicDir !== undefined && (await sendFromFolder(exchange, publicDir, path))) ||
    (storefront && (await sendStorefront(exchange, path))) ||
    (admin && (await sendAdminPages(exchange, path))) ||
    (path === '/favicon.ico' && sendFromFolder(exchange, OWN_ASSETS, path));
}

function asksForData(exchange: Exchange): boolean {
  try {
    return !negotiate(exchange).prefersPage;
  } catch {
    // The page may have its own use for ?format=.
    return false;
  }
}

/** Lets the folder's files take some endpoints' place. At `/`, a client that asks for data still gets it. */
export function withOwnPages(endpoint: Endpoint, { publicDir }: Settings): Endpoint {
  if (publicDir && endpoint.givesWay && endpoint.method === 'GET') {
    return {
      ...endpoint,
      async handle(exchange, params) {
        const path = endpoint.path.replace(/:(\w+)/, (_, name) => encodeURIComponent(params[name] ?? ''));
        if (!(await sendFromFolder(exchange, publicDir, path))) await endpoint.handle(exchange, params);
      },
    };
  }
  if (!publicDir || endpoint.path !== '/' || endpoint.method !== 'GET') return endpoint;
  return {
    ...endpoint,
    async handle(exchange, params) {
      exchange.vary('Accept');
      if (asksForData(exchange) || !(await sendFromFolder(exchange, publicDir, '/')))
        await endpoint.handle(exchange, params);
    },
  };
}
