import { mkdtemp, rm } from 'node:fs/promises';
import { tmpdir } from 'node:os';
import { join } from 'node:path';
import type { Extension } from './server/extensions/interface.ts';
import { isSetting, readSettings, type SettingsInput } from './server/settings.ts';

/** Thrown by an extension, its message is shown to the client. Any other error is logged, and hidden. */
export { GraphQLError } from 'graphql';
export type * from './server/extensions/interface.ts';

/** Any setting, by its name in camel case without `GIMLET_`: `GIMLET_RATE_LIMIT` is `rateLimit`. */
export interface ServerOptions extends Omit<SettingsInput, 'extend'> {
  /** Fills a database that this start creates with the sample data. */
  sample?: boolean;
  /** Extensions, or the files whose default exports they are. */
  extend?: Extension | string | URL | (Extension | string | URL)[];
}

export interface Server {
  /** Such as `http://localhost:49152`, without a final slash. */
  url: string;
  /** Finishes the requests in flight, and closes the database. */
  close(): Promise<void>;
}

/** It only gives an extension its types. */
export function defineExtension(extension: Extension): Extension {
  return extension;
}

/**
 * Starts a server in this process. It reads neither the environment nor `.env`.
 * Unless told otherwise it takes a free port, logs only warnings, and keeps its data in a folder that `close` removes.
 */
export async function startServer({ sample, extend = [], ...options }: ServerOptions = {}): Promise<Server> {
  for (const name of Object.keys(options).filter((key) => !isSetting(key)))
    process.emitWarning(`startServer has no option "${name}", so it is ignored.`);
  // Not at the top, since an extension that imports this file may be running in another copy of the package.
  const { serve } = await import('./server/server.ts');
  const { port = 0, logLevel = 'warn' } = options;
  const dataDir = options.dataDir ?? (await mkdtemp(join(tmpdir(), 'gimlet-')));
  async function removeScratch(): Promise<void> {
    if (dataDir !== options.dataDir) await rm(dataDir, { recursive: true, force: true });
  }
  try {
    const settings = readSettings({ ...options, port, logLevel, dataDir });
    const { url, close } = await serve(settings, { sample, extend: [extend].flat() });
    return { url, close: () => close().finally(removeScratch) };
  } catch (error) {
    await removeScratch();
    throw error;
  }
}
