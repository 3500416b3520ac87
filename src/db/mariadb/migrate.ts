import { randomUUID } from 'node:crypto';
import type { DatabaseOptions, MigrationReport } from '../driver.ts';
import { faultOf, messageOf, OperatorError } from '../faults.ts';
import {
  type AppliedMigration,
  type Migration,
  type MigrationProgress,
  namesakesAmong,
  pendingMigrations,
} from '../migrations.ts';
import { TAKE_WRITE_LOCK } from '../remote/write-lock.ts';
import type { Connection } from './connection.ts';
import { beginLocking, COLLATE } from './session.ts';

const HISTORY_TABLE = `CREATE TABLE IF NOT EXISTS "_prisma_migrations" (
  "id" VARCHAR(36) PRIMARY KEY NOT NULL,
  "checksum" VARCHAR(64) NOT NULL,
  "finished_at" DATETIME(3),
  "migration_name" VARCHAR(255) NOT NULL,
  "logs" TEXT,
  "rolled_back_at" DATETIME(3),
  "started_at" DATETIME(3) NOT NULL DEFAULT CURRENT_TIMESTAMP(3),
  "applied_steps_count" INTEGER UNSIGNED NOT NULL DEFAULT 0
) ENGINE = InnoDB CHARACTER SET utf8mb4 ${COLLATE}`;

const YEAR = 365 * 24 * 60 * 60;

/** What a change of a table, a column, a key, a trigger or a check says when it has been made before. */
const MADE_BEFORE = [1005, 1050, 1051, 1054, 1060, 1061, 1091, 1359, 1360, 1826, 3821, 3822];

const CURES: [codes: number[], cure: string][] = [
  [[1044, 1142, 1227], 'Run "gimlet migrate" as a user with all rights on this database.'],
  [[1419], 'Set log_bin_trust_function_creators = 1 in the database, and run "gimlet migrate".'],
];

interface Recorded extends AppliedMigration {
  id: string;
  finished_at: unknown;
  /** Why it stopped. One that was cut off has no reason. */
  logs: string | null;
  applied_steps_count: number;
}

/** A statement ends with a semicolon at the end of a line, unless the next is indented or a trigger's END. */
export function statementsIn(sql: string): string[] {
  return sql.split(/;\r?\n(?![ \t]|END\b)|;\s*$/).filter((text) => text.replace(/^--.*/gm, '').trim());
}

/** It only reads, so a user who may not change tables can start on a database that is up to date. */
async function foundIn(connection: Connection): Promise<{ history: Recorded[]; namesakes: string[] }> {
  const rows = await connection.query(`SELECT table_name AS name, @@lower_case_table_names AS folds
    FROM information_schema.tables WHERE table_schema = database()`);
  const tables = rows.map(({ name }) => String(name));
  const history = tables.includes('_prisma_migrations')
    ? await connection.query<Recorded[]>('SELECT * FROM _prisma_migrations WHERE rolled_back_at IS NULL')
    : [];
  return { history, namesakes: namesakesAmong(tables, Number(rows[0]?.folds) > 0) };
}

/** A change of a table commits at once, so each statement is counted, and a later try goes on from there. */
async function apply(
  connection: Connection,
  { name, sql, step, checksum }: Migration,
  begun: Recorded | undefined,
  progress: MigrationProgress,
): Promise<void> {
  const id = begun?.id ?? randomUUID();
  const record = (columns: string, ...values: unknown[]): Promise<unknown> =>
    connection.query(`UPDATE _prisma_migrations SET ${columns} WHERE id = ?`, [...values, id]);
  const done = begun?.applied_steps_count ?? 0;
  progress(`Applying ${name}`);
  try {
    await connection.query(HISTORY_TABLE);
    if (begun) await record('logs = NULL, checksum = ?', checksum);
    else
      await connection.query('INSERT INTO _prisma_migrations (id, checksum, migration_name) VALUES (?, ?, ?)', [
        id,
        checksum,
        name,
      ]);
    for (const [index, statement] of [...statementsIn(sql).entries()].slice(done)) {
      const mayBeMade = index === done && begun?.logs === null;
      await connection.query('BEGIN');
      await connection
        .query(statement)
        .catch((error) => (mayBeMade && MADE_BEFORE.includes(error.errno) ? [] : Promise.reject(error)));
      await record('applied_steps_count = ?', index + 1);
      await connection.query('COMMIT');
    }
    await connection.query('BEGIN');
    // So that no running instance writes between a step's read and its update.
    await connection.query(TAKE_WRITE_LOCK);
    await step?.((text, ...values) => connection.query(text, values), progress);
    await record('finished_at = now(3)');
    await connection.query('COMMIT');
  } catch (error) {
    const cause = messageOf(error).replace(/\.$/, '');
    if (faultOf(error) !== 'down')
      await connection
        .query('ROLLBACK')
        .then(() => record('logs = ?', cause))
        .catch(() => {});
    const [, cure = 'Mend that and run "gimlet migrate", which goes on from there.'] =
      CURES.find(([codes]) => codes.includes(Object(error).errno)) ?? [];
    throw new OperatorError(`The migration ${name} stopped: ${cause}. ${cure}`, { cause: error });
  }
}

/** The lock is the connection's, and goes when that is closed. */
export async function migrateMariaDb(
  connection: Connection,
  migrations: Migration[],
  options: Pick<DatabaseOptions, 'stallTimeout' | 'onProgress' | 'mustExist' | 'mustBeCurrent'>,
): Promise<MigrationReport> {
  await beginLocking(connection, options.stallTimeout);
  await connection.query(`SET innodb_lock_wait_timeout = ${YEAR}, lock_wait_timeout = ${YEAR}`);
  // A lock's name is for the whole server, and has 64 characters at most.
  const [lock] = await connection.query(
    `SELECT get_lock(concat('gimlet ', hex(crc32(database()))), ${YEAR}) AS isHeld`,
  );
  if (Number(lock?.isHeld) !== 1) throw new Error('the wait for another migration was interrupted');
  const { history, namesakes } = await foundIn(connection);
  const isKnown = (row: Recorded): boolean => migrations.some(({ name }) => name === row.migration_name);
  const begun = history.find((row) => row.finished_at === null && isKnown(row));
  const applied = history.filter((row) => row !== begun);
  const due = pendingMigrations(migrations, { applied, namesakes: begun ? [] : namesakes }, options);
  const created = applied.length === 0;
  for (const migration of due) {
    const resumed = migration.name === begun?.migration_name ? begun : undefined;
    await apply(connection, migration, resumed, created ? () => {} : options.onProgress);
  }
  return { created, applied: due.map(({ name }) => name) };
}
