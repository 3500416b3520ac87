import { existsSync } from 'node:fs';
import { type Command, Option } from 'commander';
import { placeOf, serverOf, sqliteFile } from '../db/url.ts';
import type { Store } from '../graphql/environment.ts';
import { readSettings, type Settings, type SettingsInput } from '../server/settings.ts';
import { openStore, type StoreOptions } from '../server/store.ts';
import { readEnvFile } from './env-file.ts';

export type Flags = Pick<SettingsInput, 'dataDir' | 'databaseUrl' | 'timeZone'>;

/** Adds a command with the flag that all of them take. */
export function command(parent: Command, usage: string, description: string): Command {
  return parent
    .command(usage)
    .description(description)
    .option('--data-dir <folder>', 'where the data is kept (default: ./data)');
}

/** Collects the values of a flag that may be repeated. */
export const repeated = (value: string, earlier: string[] = []): string[] => [...earlier, value];

export function extendOption(): Option {
  return new Option('--extend <file>', 'load an extension; may be repeated').argParser(repeated);
}

/** A flag wins over the environment, which wins over `.env`. */
export function settingsFrom(flags: SettingsInput): Settings {
  // Into the process's own environment, so that libraries see their variables too.
  for (const [name, value] of readEnvFile('.env')) process.env[name] ??= value;
  return readSettings(flags, process.env);
}

/** The SQLite file that a command would create, if there is none yet. */
export function missingDatabase(flags: Flags): string | undefined {
  const { databaseUrl } = settingsFrom(flags);
  return serverOf(databaseUrl) || existsSync(sqliteFile(databaseUrl)) ? undefined : sqliteFile(databaseUrl);
}

type Work<T> = (store: Store, settings: Settings) => Promise<T>;

export async function withStore<T>(flags: Flags, work: Work<T>, options?: StoreOptions): Promise<T> {
  const settings = settingsFrom(flags);
  const store = await openStore(settings, { onProgress: (line) => console.error(line), ...options });
  try {
    return await work(store, settings);
  } finally {
    await store.db.close();
  }
}

/** Like `withStore`, but it creates none. */
export function withExistingStore<T>(flags: Flags, work: Work<T>): Promise<T> {
  return withStore(flags, work, { mustExist: true });
}

/** So that a mistyped `--data-dir` shows. */
export function newStoreNotice({ db }: Store, { databaseUrl }: Settings): string | undefined {
  return db.migration.created ? `Created a new database in ${placeOf(databaseUrl)}.` : undefined;
}
