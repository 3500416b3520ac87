import { modelOf } from '../calls.ts';
import { HIDDEN_COLUMNS, TABLES } from '../generated/tables.ts';
import type { Client, Row, Table } from '../models.ts';

/** What a backup needs of any table's Prisma calls. */
export function delegateOf(
  client: Client,
  table: Table,
): {
  findMany(args: object): Promise<Row[]>;
  count(args: object): Promise<number>;
  deleteMany(): Promise<unknown>;
} {
  return Reflect.get(client, modelOf(table));
}

/** All of a table's columns and rows, a batch at a time. */
export async function* readTable(client: Client, table: Table): AsyncGenerator<Row[]> {
  const { key, batch } = TABLES[table];
  const omit = Object.fromEntries(
    Object.keys(Reflect.get(HIDDEN_COLUMNS, modelOf(table)) ?? {}).map((column) => [column, false]),
  );
  const [major = '', minor] = key;
  for (let where = {}; ; ) {
    const rows = await delegateOf(client, table).findMany({
      where,
      orderBy: key.map((column) => ({ [column]: 'asc' })),
      take: batch,
      omit,
    });
    const last = rows.at(-1);
    if (!last) return;
    yield rows;
    const past = { [major]: { gt: last[major] } };
    where = minor ? { [major]: { gte: last[major] }, OR: [past, { [minor]: { gt: last[minor] } }] } : past;
  }
}

/** A filter for this row alone. */
export function keyOf(table: Table, row: Row): Row {
  return Object.fromEntries(TABLES[table].key.map((column) => [column, row[column]]));
}

export function fromJson(table: Table, json: string): Row[] {
  const { timeColumns } = TABLES[table];
  return JSON.parse(json, (column, value) =>
    typeof value === 'string' && timeColumns.includes(column) ? new Date(value) : value,
  );
}
