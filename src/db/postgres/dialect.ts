import { type Dialect, isAmongMaterialized, quoted, sql } from '../sql/dialect.ts';

export function postgresDialect(schema: string): Dialect {
  return {
    // Outside a transaction, the schema may not be on the search path.
    table: (name) => sql`${quoted(schema)}.${quoted(name)}`,
    isAmong: (column, values) => sql`${column} = ANY (${values})`,
    isAmongFound: isAmongMaterialized,
    picked({ table, parents, key, keys, pick }) {
      const parent = sql`parent.${key}`;
      // OFFSET keeps the planner from reading the whole table to join it.
      const source = sql`FROM ${parents} parent CROSS JOIN LATERAL (${pick(parent)}) picked
        CROSS JOIN LATERAL (SELECT * FROM ${table} WHERE "id" = picked."id" OFFSET 0) shown
        WHERE ${parent} = ANY (${keys})`;
      return { parent, source };
    },
  };
}
