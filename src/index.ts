import { mkdtemp, rm } from 'node:fs/promises';
import { tmpdir } from 'node:os';
import { join } from 'node:path';
import { serve } from './server/server.ts';
import { readSettings, type SettingsInput } from './server/settings.ts';

/** Any setting, by its name in camel case without `GIMLET_`: `GIMLET_RATE_LIMIT` is `rateLimit`. */
export interface ServerOptions extends SettingsInput {
  /** Fills a database that this start creates with the sample data. */
  sample?: boolean;
}

export interface Server {
  /** Such as `http://localhost:49152`, without a final slash. */
  url: string;
  /** Finishes the requests in flight, and closes the database. */
  close(): Promise<void>;
}

/**
 * Starts a server in this process. It reads neither the environment nor `.env`.
 * Unless told otherwise it takes a free port, logs only warnings, and keeps its data in a folder that `close` removes.
 */
export async function startServer({ sample, ...options }: ServerOptions = {}): Promise<Server> {
  const { port = 0, logLevel = 'warn' } = options;
  const dataDir = options.dataDir ?? (await mkdtemp(join(tmpdir(), 'gimlet-')));
  async function removeScratch(): Promise<void> {
    if (dataDir !== options.dataDir) await rm(dataDir, { recursive: true, force: true });
  }
  try {
    const { url, close } = await serve(readSettings({ ...options, port, logLevel, dataDir }), { sample });
    return { url, close: () => close().finally(removeScratch) };
  } catch (error) {
    await removeScratch();
    throw error;
  }
}
