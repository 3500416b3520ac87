import { accessSync, constants, mkdirSync, writeFileSync } from 'node:fs';
import { join } from 'node:path';
import { openDatabase } from '../db/database.ts';
import type { DatabaseOptions } from '../db/driver.ts';
import { messageOf, OperatorError } from '../db/faults.ts';
import type { Store } from '../graphql/environment.ts';
import { STEPS } from './migration-steps/steps.ts';
import type { Settings } from './settings.ts';
import { uploadsOf } from './storage.ts';

function prepareDataDir(dataDir: string): void {
  try {
    const isNew = mkdirSync(dataDir, { recursive: true }) !== undefined;
    // It will hold the secret and password hashes, and is often inside a repository.
    if (isNew) writeFileSync(join(dataDir, '.gitignore'), '*\n');
    accessSync(dataDir, constants.W_OK);
  } catch (error) {
    throw new OperatorError(
      `Cannot write to the data folder ${dataDir} (${messageOf(error)}). Choose another with --data-dir.`,
    );
  }
}

export interface StoreOptions
  extends Partial<Pick<DatabaseOptions, 'mustExist' | 'mustBeCurrent' | 'plain' | 'onDamage' | 'onProgress'>> {
  now?: () => Date;
}

/** Opens the data folder and the database, and migrates it. */
export async function openStore(
  settings: Settings,
  { now = () => new Date(), onProgress = () => {}, ...options }: StoreOptions = {},
): Promise<Store> {
  // A mistyped folder is not worth creating.
  if (!options.mustExist) prepareDataDir(settings.dataDir);
  const db = await openDatabase({
    ...options,
    url: settings.databaseUrl,
    steps: STEPS,
    onProgress,
    poolSize: settings.dbPoolSize,
    connectionLifetime: settings.dbConnectionLifetime,
    statementTimeout: settings.dbStatementTimeout,
    stallTimeout: settings.dbStallTimeout,
    writeQueue: settings.writeQueue,
    writeWait: settings.writeWait,
  });
  return { db, limits: settings, ...(await uploadsOf(settings)), now };
}

export const REBUILD = 'Stop the server, run "gimlet backup", and "gimlet restore" that into an empty database';

/** Such a store would oversell. */
export function requireTriggers({ db }: Store): void {
  const { lostTriggers = [] } = db.migration;
  if (lostTriggers.length > 0)
    throw new OperatorError(
      `The database has lost its trigger ${lostTriggers[0]}, as after a dump without them. ${REBUILD}.`,
    );
}
