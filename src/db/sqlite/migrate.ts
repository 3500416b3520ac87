import { randomUUID } from 'node:crypto';
import { chmodSync, renameSync, rmSync } from 'node:fs';
import { setTimeout as sleep } from 'node:timers/promises';
import type { Statement } from 'better-sqlite3';
import { LRUCache } from 'lru-cache';
import type { DatabaseOptions, MigrationReport } from '../driver.ts';
import { faultOf } from '../faults.ts';
import {
  APPLIED_MIGRATIONS,
  type AppliedMigration,
  type Found,
  type Migration,
  type MigrationProgress,
  migrationFailed,
  namesakesAmong,
  pendingMigrations,
} from '../migrations.ts';
import type { Row } from '../models.ts';
import { type Connection, Sqlite } from './library.ts';

const MAX_WAIT_MS = 10 * 60 * 1000;
const MAX_PAUSE_MS = 50;

const HISTORY_TABLE = `CREATE TABLE IF NOT EXISTS "_prisma_migrations" (
  "id" TEXT PRIMARY KEY NOT NULL,
  "checksum" TEXT NOT NULL,
  "finished_at" DATETIME,
  "migration_name" TEXT NOT NULL,
  "logs" TEXT,
  "rolled_back_at" DATETIME,
  "started_at" DATETIME NOT NULL DEFAULT current_timestamp,
  "applied_steps_count" INTEGER UNSIGNED NOT NULL DEFAULT 0
)`;

function foundIn(connection: Connection): Found {
  const tables = connection.prepare<[], string>('SELECT name FROM sqlite_master').pluck().all();
  const hasHistory = tables.includes('_prisma_migrations');
  return {
    applied: hasHistory ? connection.prepare<[], AppliedMigration>(APPLIED_MIGRATIONS).all() : [],
    namesakes: namesakesAmong(tables, true),
  };
}

/** Through a second connection, because the one that holds the write lock cannot vacuum. */
function keepCopy(file: string, before: Migration): string {
  const copy = `${file}.before-${before.name}`;
  const partial = `${copy}.partial`;
  const source = new Sqlite(file, { readonly: true });
  try {
    rmSync(partial, { force: true });
    source.prepare('VACUUM INTO ?').run(partial);
  } finally {
    source.close();
  }
  chmodSync(partial, 0o600);
  renameSync(partial, copy);
  return copy;
}

async function apply(
  connection: Connection,
  { name, sql, step, checksum }: Migration,
  progress: MigrationProgress,
): Promise<void> {
  progress(`Applying ${name}`);
  connection.exec(HISTORY_TABLE);
  connection.exec(sql);
  const statements = new LRUCache<string, Statement>({ max: 20, memoMethod: (text) => connection.prepare(text) });
  await step?.(async (text, ...values) => {
    const statement = statements.memo(text);
    if (statement.reader) return statement.all(...values) as Row[];
    statement.run(...values);
    return [];
  }, progress);
  if (connection.prepare('PRAGMA foreign_key_check').get()) throw new Error('it would break a foreign key');
  connection
    .prepare(
      `INSERT INTO _prisma_migrations (id, checksum, migration_name, started_at, finished_at, applied_steps_count)
       VALUES (:id, :checksum, :name, :now, :now, 1)`,
    )
    .run({ id: randomUUID(), checksum, name, now: Date.now() });
}

/** Waits for whoever else is migrating. SQLite's own wait would block them, if they are in this process. */
async function whenFree<T>(attempt: () => T): Promise<T> {
  const giveUpAt = performance.now() + MAX_WAIT_MS;
  for (;;) {
    try {
      return attempt();
    } catch (error) {
      if (faultOf(error) !== 'busy' || performance.now() > giveUpAt) throw error;
      await sleep(MAX_PAUSE_MS * Math.random());
    }
  }
}

/** All that is pending is one transaction, so another process finds the file either as it was, or up to date. */
export async function migrateSqlite(
  file: string,
  migrations: Migration[],
  options: Partial<DatabaseOptions> = {},
): Promise<MigrationReport> {
  const connection = new Sqlite(file, { timeout: 0 });
  const pending = (): Migration[] => pendingMigrations(migrations, foundIn(connection), options);
  try {
    // Before the journal's mode is set, which would change another program's file.
    const { length: lacking } = await whenFree(connection.transaction(pending));
    await whenFree(() => connection.pragma('journal_mode = WAL'));
    if (lacking === 0) return { created: false, applied: [] };
    // Prisma changes a table by dropping and rebuilding it, which must not cascade.
    await whenFree(() => connection.exec('PRAGMA synchronous = FULL; PRAGMA foreign_keys = OFF; BEGIN IMMEDIATE'));
    const due = pending();
    const created = due.length === migrations.length;
    const progress = (!created && options.onProgress) || ((): void => {});
    if (due[0]) progress('Copying the database before it is migrated');
    const copy = due[0] && !created ? keepCopy(file, due[0]) : undefined;
    for (const migration of due)
      await apply(connection, migration, progress).catch((error) =>
        Promise.reject(migrationFailed(migration.name, error)),
      );
    connection.exec('COMMIT');
    return { created, applied: due.map(({ name }) => name), copy };
  } finally {
    connection.close();
  }
}
