import { type Dialect, quoted, sql } from '../sql/dialect.ts';

export const sqliteDialect: Dialect = {
  table: quoted,
  isAmong: (column, values) => sql`${column} IN (SELECT value FROM json_each(${JSON.stringify(values)}))`,
  // CROSS keeps the planner to this order.
  joinPicked: (table, alias, pick) => sql`CROSS JOIN ${table} ${alias} ON ${alias}."id" IN (${pick})`,
};
