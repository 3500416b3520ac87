import { createHash } from 'node:crypto';
import { readdirSync, readFileSync } from 'node:fs';
import type { RawQuery } from './bulk.ts';
import { messageOf, OperatorError } from './faults.ts';
import { TABLE_NAMES } from './models.ts';

/**
 * The code that a migration runs after its SQL, in the same transaction. A restore runs it too, on the rows of an
 * older backup, and so on tables that later migrations have changed. It reads a batch at a time.
 */
export type Step = (query: RawQuery, progress: MigrationProgress) => Promise<void>;

/** Hears how far long work has got, as a line for the operator. */
export type MigrationProgress = (line: string) => void;

/** By the name of their migration. */
export type Steps = Record<string, Step>;

export interface Migration {
  name: string;
  sql: string;
  checksum: string;
  step?: Step;
}

/** A row of `_prisma_migrations`, the table in which the Prisma CLI records migrations too. */
export interface AppliedMigration {
  migration_name: string;
  checksum: string;
}

export const APPLIED_MIGRATIONS =
  'SELECT migration_name, checksum FROM _prisma_migrations WHERE finished_at IS NOT NULL AND rolled_back_at IS NULL';

export const PROVIDERS = ['sqlite', 'postgresql', 'mariadb'] as const;

export function readMigrations(provider: (typeof PROVIDERS)[number], steps: Steps = {}): Migration[] {
  const folder = new URL(`../../prisma/migrations/${provider}/`, import.meta.url);
  return readdirSync(folder)
    .filter((name) => /^\d/.test(name))
    .sort()
    .map((name) => {
      const sql = readFileSync(new URL(`${name}/migration.sql`, folder), 'utf8');
      return { name, sql, step: steps[name], checksum: createHash('sha256').update(sql).digest('hex') };
    });
}

/** Oldest first. Every database has the same names, from its own first on. */
export function migrationNames(): string[] {
  return readMigrations('sqlite').map(({ name }) => name);
}

export function migrationFailed(name: string, cause: unknown): OperatorError {
  const message = `The migration ${name} failed, and was undone: ${messageOf(cause).trim().replace(/\.$/, '')}.`;
  return new OperatorError(message, { cause });
}

/** Runs the code that rows need which were stored when `last` was the last migration. */
export async function runStepsAfter(
  last: string,
  steps: Steps,
  query: RawQuery,
  progress: MigrationProgress,
): Promise<void> {
  for (const name of migrationNames().filter((name) => name > last))
    await steps[name]?.(query, progress).catch((error) => Promise.reject(migrationFailed(name, error)));
}

export interface Demands {
  /** For commands to which a lost or mistyped store would look like an empty shop. */
  mustExist?: boolean;
  /** For a command that only looks: a database that needs a migration is refused. */
  mustBeCurrent?: boolean;
}

/** What a database holds before it is migrated. */
export interface Found {
  applied: AppliedMigration[];
  /** Its tables and views whose names Gimlet needs. */
  namesakes: string[];
}

/** Those of a database's tables whose names Gimlet needs. */
export function namesakesAmong(tables: string[], ignoresCase: boolean): string[] {
  const plain = (name: string): string => (ignoresCase ? name.toLowerCase() : name);
  return tables.filter((table) => TABLE_NAMES.some((name) => plain(name) === plain(table))).sort();
}

/** The migrations still to apply. It refuses a database whose history this version does not share. */
export function pendingMigrations(
  known: Migration[],
  { applied, namesakes }: Found,
  { mustExist, mustBeCurrent }: Demands,
): Migration[] {
  if (!applied.some((row) => row.migration_name === known[0]?.name)) {
    const foreign = applied.length > 0 ? [...namesakes, '_prisma_migrations'] : namesakes;
    if (foreign.length > 0) {
      throw new OperatorError(
        `This database holds another program's tables under names that Gimlet needs: ${foreign.join(', ')}. Nothing was changed. Give Gimlet an empty database of its own.`,
      );
    }
    if (mustExist) throw new OperatorError('This database holds no shop. Check DATABASE_URL and --data-dir.');
  }
  for (const { migration_name: name, checksum } of applied) {
    const migration = known.find((candidate) => candidate.name === name);
    if (!migration) {
      throw new OperatorError(
        `The database comes from a newer version of Gimlet (it has the migration ${name}). Upgrade Gimlet to open it.`,
      );
    }
    if (migration.checksum !== checksum) {
      throw new OperatorError(`The migration ${name} changed after it was applied. Restore it, and add a new one.`);
    }
  }
  const pending = known.filter(({ name }) => !applied.some((row) => row.migration_name === name));
  if (mustBeCurrent && pending.length > 0) {
    throw new OperatorError(
      `The database lacks ${pending.map(({ name }) => name).join(', ')}. Stop every instance of the older version, and run "gimlet migrate".`,
    );
  }
  return pending;
}
