import { type Dialect, join, quoted, sql } from '../sql/dialect.ts';

export const mariaDbDialect: Dialect = {
  table: quoted,
  isAmong: (column, values) => sql`${column} IN (${join(values)})`,
  // MariaDB has no LATERAL, so each parent has a SELECT of its own, and each of those takes the server's memory.
  parentsAtOnce: 200,
  picked({ table, keys, pick }) {
    const picks = keys.map((key) => sql`(${pick(sql`${key}`, sql`${key} AS parent,`)})`);
    const source = sql`FROM (${join(picks, ' UNION ALL ')}) picked STRAIGHT_JOIN ${table} shown ON shown."id" = picked."id"`;
    return { parent: sql`picked.parent`, source };
  },
};
