import { randomUUID } from 'node:crypto';
import { chmodSync, renameSync, rmSync } from 'node:fs';
import type { MigrationReport } from '../driver.ts';
import { APPLIED_MIGRATIONS, type AppliedMigration, type Migration, pendingMigrations } from '../migrations.ts';
import { type Connection, Sqlite } from './library.ts';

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

function history(connection: Connection): AppliedMigration[] {
  const exists = connection.prepare("SELECT 1 FROM sqlite_master WHERE name = '_prisma_migrations'").get();
  return exists ? connection.prepare<[], AppliedMigration>(APPLIED_MIGRATIONS).all() : [];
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

function apply(connection: Connection, { name, sql, checksum }: Migration): void {
  connection.exec(HISTORY_TABLE);
  connection.exec(sql);
  if (connection.prepare('PRAGMA foreign_key_check').get()) throw new Error(`${name} would break a foreign key`);
  connection
    .prepare(
      `INSERT INTO _prisma_migrations (id, checksum, migration_name, started_at, finished_at, applied_steps_count)
       VALUES (:id, :checksum, :name, :now, :now, 1)`,
    )
    .run({ id: randomUUID(), checksum, name, now: Date.now() });
}

/** Nothing is being served yet, so this connection may block while another process migrates. */
export function migrateSqlite(file: string, migrations: Migration[]): MigrationReport {
  const connection = new Sqlite(file, { timeout: 60_000 });
  const report: MigrationReport = { created: false, applied: [] };
  const applyNext = connection.transaction(() => {
    const applied = history(connection);
    const [next] = pendingMigrations(migrations, applied);
    if (!next) return;
    if (applied.length === 0) report.created = true;
    if (!report.created) report.copy ??= keepCopy(file, next);
    apply(connection, next);
    report.applied.push(next.name);
  });
  try {
    connection.pragma('journal_mode = WAL');
    connection.pragma('synchronous = FULL');
    // Prisma changes a table by dropping and rebuilding it, which must not cascade.
    connection.pragma('foreign_keys = OFF');
    while (pendingMigrations(migrations, history(connection)).length > 0) applyNext.immediate();
    return report;
  } finally {
    connection.close();
  }
}
