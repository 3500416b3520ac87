import { raw, type Sql } from '@prisma/client/runtime/client';
import type { Table } from '../models.ts';

export { empty, join, raw, type Sql, sqltag as sql } from '@prisma/client/runtime/client';

/** What differs between databases in the few reads that Prisma cannot write. */
export interface Dialect {
  table(name: Table): Sql;
  /** The list is one parameter, however long it is. */
  isAmong(column: Sql, values: unknown[]): Sql;
  /** Joins `table` as `alias` to what goes before, by the ids that `pick` selects for each row of that. */
  joinPicked(table: Sql, alias: Sql, pick: Sql): Sql;
}

export const quoted = (name: string): Sql => raw(`"${name.replaceAll('"', '""')}"`);
