import { randomUUID } from 'node:crypto';
import type pg from 'pg';
import type { DatabaseOptions, MigrationReport } from '../driver.ts';
import { hasCode, messageOf, OperatorError } from '../faults.ts';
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
import { TAKE_WRITE_LOCK } from '../remote/write-lock.ts';
import { numbered } from './bulk.ts';
import { writerSettings } from './session.ts';

/** The advisory lock that the Prisma CLI takes too. */
const MIGRATION_LOCK = 72707369;

const HISTORY_TABLE = `CREATE TABLE IF NOT EXISTS "_prisma_migrations" (
  "id" VARCHAR(36) PRIMARY KEY NOT NULL,
  "checksum" VARCHAR(64) NOT NULL,
  "finished_at" TIMESTAMPTZ,
  "migration_name" VARCHAR(255) NOT NULL,
  "logs" TEXT,
  "rolled_back_at" TIMESTAMPTZ,
  "started_at" TIMESTAMPTZ NOT NULL DEFAULT now(),
  "applied_steps_count" INTEGER NOT NULL DEFAULT 0
)`;

const NO_RIGHT = '42501';

/** It only reads, so a role that may not change tables can start on a database that is up to date. */
async function foundIn(client: pg.Client): Promise<Found> {
  const { rows } = await client.query<{ relname: string }>(
    'SELECT relname FROM pg_class c JOIN pg_namespace n ON n.oid = relnamespace WHERE nspname = current_schema()',
  );
  const tables = rows.map(({ relname }) => relname);
  const hasHistory = tables.includes('_prisma_migrations');
  return {
    applied: hasHistory ? (await client.query<AppliedMigration>(APPLIED_MIGRATIONS)).rows : [],
    namesakes: namesakesAmong(tables, false),
  };
}

async function apply(
  client: pg.Client,
  { name, sql, step, checksum }: Migration,
  isFirst: boolean,
  progress: MigrationProgress,
): Promise<void> {
  progress(`Applying ${name}`);
  try {
    await client.query(HISTORY_TABLE);
    // So that no running instance writes between a step's read and its update.
    if (!isFirst) await client.query(TAKE_WRITE_LOCK);
    await client.query(sql);
    await step?.(async (text, ...values) => (await client.query(numbered(text), values)).rows, progress);
    await client.query(
      `INSERT INTO _prisma_migrations (id, checksum, migration_name, finished_at, applied_steps_count)
       VALUES ($1, $2, $3, now(), 1)`,
      [randomUUID(), checksum, name],
    );
  } catch (error) {
    if (!hasCode(error, NO_RIGHT)) throw migrationFailed(name, error);
    throw new OperatorError(
      `This database role may not apply the migration ${name} (${messageOf(error)}). Run "gimlet migrate" as the database's owner.`,
    );
  }
}

/** The lock belongs to the transaction, so it also works behind a transaction pooler. */
export async function migratePostgres(
  client: pg.Client,
  schema: string,
  migrations: Migration[],
  options: DatabaseOptions,
): Promise<MigrationReport> {
  const report: MigrationReport = { created: false, applied: [] };
  // One transaction for each, because a new enum value cannot be used before it is committed.
  for (;;) {
    await client.query(`BEGIN; ${writerSettings(schema, options.stallTimeout)};
      SET LOCAL statement_timeout = 0; SET LOCAL lock_timeout = 0;
      SELECT pg_advisory_xact_lock(${MIGRATION_LOCK})`);
    const found = await foundIn(client);
    const [next] = pendingMigrations(migrations, found, options);
    const isFirst = found.applied.length === 0;
    report.created ||= isFirst;
    if (next) await apply(client, next, isFirst, report.created ? () => {} : options.onProgress);
    await client.query('COMMIT');
    if (!next) return report;
    report.applied.push(next.name);
  }
}
