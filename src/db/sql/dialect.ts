import { raw, type Sql, sqltag as sql } from '@prisma/client/runtime/client';
import type { Table } from '../models.ts';

export { empty, join, raw, type Sql, sqltag as sql } from '@prisma/client/runtime/client';

/** The same choice among the members of each of many parents. */
export interface Picking {
  table: Sql;
  parents: Sql;
  /** The parents' column that holds `keys`. */
  key: Sql;
  keys: unknown[];
  /** The SELECT of the chosen members of one parent, which gives their `id` after any `columns`. */
  pick(key: Sql, columns?: Sql): Sql;
}

/** What differs between databases in the few reads that Prisma cannot write. */
export interface Dialect {
  table(name: Table): Sql;
  isAmong(column: Sql, values: unknown[]): Sql;
  /** The FROM and WHERE that give each parent's picked rows as `shown`, and that parent's key. */
  picked(picking: Picking): { parent: Sql; source: Sql };
  /** The most keys for one such statement. */
  parentsAtOnce?: number;
  /** Whether `id` is among what `select` finds, which is worked out once. Not every database can be told that. */
  isAmongFound?(id: Sql, select: Sql): Sql;
}

export const quoted = (name: string): Sql => raw(`"${name.replaceAll('"', '""')}"`);

/** The plus keeps SQLite from trying all that is found for each parent. */
export const isAmongMaterialized = (id: Sql, select: Sql): Sql =>
  sql`+${id} IN (WITH found AS MATERIALIZED (${select}) SELECT "id" FROM found)`;
