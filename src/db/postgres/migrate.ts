import { randomUUID } from 'node:crypto';
import type pg from 'pg';
import type { MigrationReport } from '../driver.ts';
import { APPLIED_MIGRATIONS, type AppliedMigration, type Migration, pendingMigrations } from '../migrations.ts';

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

/** The lock belongs to the transaction, so it also works behind a transaction pooler. */
export async function migratePostgres(client: pg.Client, migrations: Migration[]): Promise<MigrationReport> {
  const report: MigrationReport = { created: false, applied: [] };
  for (;;) {
    await client.query(`BEGIN ISOLATION LEVEL READ COMMITTED;
      SET LOCAL statement_timeout = 0;
      SELECT pg_advisory_xact_lock(${MIGRATION_LOCK});
      ${HISTORY_TABLE}`);
    const { rows: applied } = await client.query<AppliedMigration>(APPLIED_MIGRATIONS);
    const [next] = pendingMigrations(migrations, applied);
    if (!next) {
      await client.query('COMMIT');
      return report;
    }
    await client.query(next.sql);
    await client.query(
      `INSERT INTO _prisma_migrations (id, checksum, migration_name, finished_at, applied_steps_count)
       VALUES ($1, $2, $3, now(), 1)`,
      [randomUUID(), next.checksum, next.name],
    );
    await client.query('COMMIT');
    if (applied.length === 0) report.created = true;
    report.applied.push(next.name);
  }
}
