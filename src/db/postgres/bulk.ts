import { type Bulk, columnList, columnsOf, toJson, valuesList } from '../bulk.ts';
import type { Client, Row, Table } from '../models.ts';

function insertion(table: Table, rows: Row[]): string {
  const columns = columnList(columnsOf(rows));
  return `INSERT INTO "${table}" (${columns}) SELECT ${columns} FROM json_populate_recordset(NULL::"${table}", $1::text::json)`;
}

/** PostgreSQL numbers its placeholders. */
export function numbered(sql: string): string {
  let count = 0;
  return sql.replaceAll('?', () => `$${++count}`);
}

export function postgresBulk(tx: Client): Bulk {
  return {
    query: (sql, ...values) => tx.$queryRawUnsafe(numbered(sql), ...values),
    run: (sql) => tx.$executeRawUnsafe(sql),
    rowsOf: valuesList,

    async insert(table, rows) {
      if (rows.length > 0) await tx.$executeRawUnsafe(insertion(table, rows), toJson(rows));
    },

    async insertReturningIds(table, rows) {
      if (rows.length === 0) return [];
      const inserted = await tx.$queryRawUnsafe<{ id: number }[]>(
        `${insertion(table, rows)} RETURNING "id"`,
        toJson(rows),
      );
      // Ids follow the order of insertion, though RETURNING need not.
      return inserted.map(({ id }) => id).sort((a, b) => a - b);
    },

    async lastIds() {
      const rows = await tx.$queryRaw<{ name: string; id: bigint }[]>`
        SELECT replace(sequencename, '_id_seq', '') AS name, last_value AS id
        FROM pg_sequences WHERE schemaname = current_schema() AND last_value IS NOT NULL`;
      return Object.fromEntries(rows.map(({ name, id }) => [name, Number(id)]));
    },

    async continueAfter(lastIds) {
      for (const [table, id] of Object.entries(lastIds)) {
        if (id > 0) await tx.$executeRaw`SELECT setval(to_regclass(quote_ident(${`${table}_id_seq`})), ${id}::bigint)`;
      }
    },
  };
}
