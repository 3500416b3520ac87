import type { UpsertResult } from 'mariadb';
import { type Bulk, columnList, columnsOf } from '../bulk.ts';
import { type Client, type Row, TABLE_NAMES, type Table } from '../models.ts';
import type { Connection } from './connection.ts';

/** At four bytes each, these are well inside the usual `max_allowed_packet`. */
const CHARACTERS_AT_ONCE = 500_000;

export interface BulkConnections {
  /** The one that any write transaction runs on. */
  writer(): Connection;
  /** Another, which has no time limit. */
  aside(): Promise<Connection>;
}

/** The driver would write a time in this machine's zone. */
const stored = (value: unknown): unknown =>
  value instanceof Date ? value.toISOString().slice(0, -1) : (value ?? null);

function* portionsOf(rows: unknown[][]): Generator<unknown[][]> {
  let [start, characters] = [0, 0];
  for (const [index, row] of rows.entries()) {
    const length = row.reduce<number>((sum, value) => sum + (typeof value === 'string' ? value.length : 0), 0);
    if (index > start && characters + length > CHARACTERS_AT_ONCE) {
      yield rows.slice(start, index);
      [start, characters] = [index, 0];
    }
    characters += length;
  }
  if (start < rows.length) yield rows.slice(start);
}

export function mariaDbBulk({ writer, aside }: BulkConnections, tx: Client): Bulk {
  async function insert(table: Table, rows: Row[]): Promise<number[]> {
    const columns = columnsOf(rows);
    const ids: number[] = [];
    for (const some of portionsOf(rows.map((row) => columns.map((column) => stored(row[column]))))) {
      const placeholders = Array(some.length).fill(`(${columns.map(() => '?')})`);
      const statement = `INSERT INTO "${table}" (${columnList(columns)}) VALUES ${placeholders}`;
      const { insertId } = await writer().query<UpsertResult>(statement, some.flat());
      // Under the write lock, one statement's ids follow one another.
      ids.push(...some.map((_, index) => Number(insertId) + index));
    }
    return ids;
  }

  async function lastIds(): Promise<Record<string, number>> {
    const rows = await tx.$queryRaw<{ name: string; id: bigint }[]>`
      SELECT table_name AS name, CAST(auto_increment AS SIGNED) - 1 AS id FROM information_schema.tables
      WHERE table_schema = database() AND auto_increment IS NOT NULL`;
    // Some servers keep their tables' names in lower case.
    const idOf = (table: string): bigint | undefined =>
      (rows.find(({ name }) => name === table) ?? rows.find(({ name }) => name === table.toLowerCase()))?.id;
    return Object.fromEntries(
      TABLE_NAMES.flatMap((table) => (idOf(table) === undefined ? [] : [[table, Number(idOf(table))]])),
    );
  }

  return {
    query: (sql, ...values) => tx.$queryRawUnsafe(sql, ...values),
    run: (sql) => writer().query(sql),
    rowsOf: (count) => Array(count).fill('SELECT ?').join(' UNION ALL '),
    insert: async (table, rows) => void (await insert(table, rows)),
    insertReturningIds: insert,
    lastIds,

    async continueAfter(wanted) {
      const present = await lastIds();
      const behind = TABLE_NAMES.filter((table) => (wanted[table] ?? 0) > (present[table] ?? Number.POSITIVE_INFINITY));
      if (behind.length === 0) return;
      // On the transaction's own connection, an ALTER would commit it.
      const connection = await aside();
      try {
        await connection.query('SET lock_wait_timeout = 30');
        for (const table of behind)
          await connection.query(`ALTER TABLE "${table}" AUTO_INCREMENT = ${Number(wanted[table]) + 1}`);
      } finally {
        await connection.close();
      }
    },
  };
}
