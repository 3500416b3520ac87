import { type Dialect, isAmongMaterialized, quoted, sql } from '../sql/dialect.ts';

const isAmong: Dialect['isAmong'] = (column, values) =>
  sql`${column} IN (SELECT value FROM json_each(${JSON.stringify(values)}))`;

export const sqliteDialect: Dialect = {
  table: quoted,
  isAmong,
  isAmongFound: isAmongMaterialized,
  picked({ table, parents, key, keys, pick }) {
    const parent = sql`parent.${key}`;
    // CROSS keeps the planner to this order.
    const source = sql`FROM ${parents} parent CROSS JOIN ${table} shown ON shown."id" IN (${pick(parent)})
      WHERE ${isAmong(parent, keys)}`;
    return { parent, source };
  },
};
