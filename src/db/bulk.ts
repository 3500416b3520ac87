import type { Row, Table } from './models.ts';

/** Runs SQL that every database accepts, with `?` for each value. */
export type RawQuery = (sql: string, ...values: unknown[]) => Promise<Row[]>;

/** What imports, backups and sales need of a transaction, and Prisma does slowly or not at all. */
export interface Bulk {
  query: RawQuery;
  /** For the write queue's own statements, which take no values and give no rows. */
  run(sql: string): Promise<unknown>;
  /** The SQL for a table of so many rows, each of one `?`. */
  rowsOf(count: number): string;
  /** Inserts up to 2,000 rows, in order. A column that only some of them have is null in the others. */
  insert(table: Table, rows: Row[]): Promise<void>;
  insertReturningIds(table: Table, rows: Row[]): Promise<number[]>;
  /** The highest id that each table has ever given out. */
  lastIds(): Promise<Record<string, number>>;
  /** To pass the ids that a table holds, call it before the transaction touches that table. */
  continueAfter(lastIds: Record<string, number>): Promise<void>;
}

export const valuesList = (count: number): string => `VALUES ${Array(count).fill('(?)')}`;

export function columnsOf(rows: Row[]): string[] {
  const columns = new Set<string>();
  for (const row of rows) for (const column in row) columns.add(column);
  return [...columns];
}

export function columnList(columns: string[]): string {
  return columns.map((column) => `"${column.replaceAll('"', '""')}"`).join(', ');
}

/** Gimlet's 64-bit columns hold nothing that a JSON number cannot. */
export function toJson(rows: Row[]): string {
  return JSON.stringify(rows, (_, value) => (typeof value === 'bigint' ? Number(value) : value));
}
