import { type Dialect, quoted, sql } from '../sql/dialect.ts';

export function postgresDialect(schema: string): Dialect {
  return {
    // Outside a transaction, the schema may not be on the search path.
    table: (name) => sql`${quoted(schema)}.${quoted(name)}`,
    isAmong: (column, values) => sql`${column} = ANY (${values})`,
    // OFFSET keeps the planner from reading the whole table to join it.
    joinPicked: (table, alias, pick) =>
      sql`CROSS JOIN LATERAL (${pick}) picked ("id")
          CROSS JOIN LATERAL (SELECT * FROM ${table} WHERE "id" = picked."id" OFFSET 0) ${alias}`,
  };
}
