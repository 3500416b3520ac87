import { type Bulk, columnList, columnsOf, valuesList } from '../bulk.ts';
import type { Client, Row, Table } from '../models.ts';
import type { Sql } from '../sql/dialect.ts';
import type { CachedConnection } from './statements.ts';

/** As Prisma's adapter stores them. */
function stored(value: unknown): unknown {
  if (value instanceof Date) return value.toISOString().replace('Z', '+00:00');
  return typeof value === 'boolean' ? Number(value) : (value ?? null);
}

export function directReads(connection: CachedConnection): (statement: Sql) => Promise<Row[]> {
  return async ({ sql, values }) => {
    const statement = connection.prepare(sql).bind(values);
    const columns = statement.columns();
    const rows = statement.raw().all() as unknown[][];
    return rows.map((row) => Object.fromEntries(columns.map(({ name }, index) => [name, row[index]])));
  };
}

/** `writer` is the connection that any write transaction runs on. */
export function sqliteBulk(writer: CachedConnection, tx: Client): Bulk {
  function insert(table: Table, rows: Row[]): number[] {
    if (rows.length === 0) return [];
    const columns = columnsOf(rows);
    // One statement for all, because the search index is flushed after each statement.
    const placeholders = Array(rows.length).fill(`(${columns.map(() => '?')})`);
    const values = rows.flatMap((row) => columns.map((column) => stored(row[column])));
    const { lastInsertRowid } = writer
      .prepare(`INSERT INTO "${table}" (${columnList(columns)}) VALUES ${placeholders}`)
      .bind(values)
      .run();
    // Under the write lock, one statement's ids follow one another.
    return rows.map((_, index) => Number(lastInsertRowid) - rows.length + index + 1);
  }

  return {
    query: (sql, ...values) => tx.$queryRawUnsafe(sql, ...values),
    run: async (sql) => writer.prepare(sql).bind([]).run(),
    rowsOf: valuesList,
    insert: async (table, rows) => void insert(table, rows),
    insertReturningIds: async (table, rows) => insert(table, rows),

    async lastIds() {
      const rows = await tx.$queryRaw<{ name: string; seq: bigint }[]>`SELECT name, seq FROM sqlite_sequence`;
      return Object.fromEntries(rows.map(({ name, seq }) => [name, Number(seq)]));
    },

    async continueAfter(lastIds) {
      for (const [table, id] of Object.entries(lastIds)) {
        writer.prepare('DELETE FROM sqlite_sequence WHERE name = ?').bind([table]).run();
        writer
          .prepare('INSERT INTO sqlite_sequence (name, seq) VALUES (?, ?)')
          .bind([table, BigInt(id)])
          .run();
      }
    },
  };
}
