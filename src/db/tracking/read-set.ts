import { type Call, isTable, relatedTables, sqlOf } from '../calls.ts';
import type { Row, Table } from '../models.ts';
import { ANY_COMMIT, keyColumns, rowsMark, unloggedMark } from './marks.ts';

export type Answered = [call: Call, result: unknown];

/** Following more rows than this would cost more than reading them again. */
const MAX_ROWS = 500;

/** The values that a filter allows in a column, if it lists them. */
function allowedIn(where: Row | undefined, column: string): unknown[] | undefined {
  const condition = where?.[column];
  if (typeof condition === 'string' || typeof condition === 'number') return [condition];
  const listed = Object(condition).in;
  if (Array.isArray(listed)) return listed;
  return Array.isArray(where?.AND) ? where.AND.map((part) => allowedIn(part, column)).find(Boolean) : undefined;
}

/** What one result was read from. Whatever cannot be told row by row counts as its whole table. */
export class ReadSet {
  readonly marks = new Set<string>();

  /** For what rests on more than the database can show. */
  addEverything(): void {
    this.marks.add(ANY_COMMIT);
  }

  addTable(table: Table): void {
    // Triggers and the write queue move counters, and no write names them.
    this.marks.add(table === 'Counter' ? ANY_COMMIT : table);
  }

  add([call, result]: Answered): void {
    this.addPart(call, result, (values) => values);
  }

  /** The reads of a look-up that others shared. A single one by their keys counts only for its `own`. */
  addShared(reads: Answered[], all: ReadonlySet<string>, own: unknown[]): void {
    const narrow = (values: unknown[]): unknown[] =>
      reads.length === 1 && values.every((value) => all.has(String(value))) ? own : values;
    for (const [call, result] of reads) this.addPart(call, result, narrow);
  }

  private addPart(call: Call, result: unknown, narrow: (values: unknown[]) => unknown[]): void {
    const { table, method } = call;
    if (!table) this.addRaw(sqlOf(call));
    if (!table) return;
    const args: Row = Object(call.args[0]);
    for (const other of relatedTables(table, args)) this.addTable(other);
    if (this.marks.has(table)) return;
    const where: Row = Object(args.where);
    const column = (table === 'Counter' ? ['name'] : keyColumns(table)).find((name) => allowedIn(where, name));
    const values = column && method.startsWith('find') && !args.skip && allowedIn(where, column);
    if (values && values.length <= MAX_ROWS) this.addRows(table, column, narrow(values), result);
    else this.addTable(table);
  }

  private addRows(table: Table, column: string, values: unknown[], result: unknown): void {
    if (table === 'Counter') {
      for (const [, counted] of values.map((name) => /^rows:(\w+)/.exec(String(name)) ?? []))
        this.addTable(isTable(counted) ? counted : table);
      return;
    }
    this.marks.add(unloggedMark(table));
    for (const value of values) this.marks.add(rowsMark(table, column, value));
    if (column === 'id' || column === 'restId') return;
    // A row that is moved to another parent is found only under its new one.
    const wanted = new Set(values.map(String));
    for (const row of [result ?? []].flat() as Row[]) {
      if (row.id === undefined) this.addTable(table);
      else if (!(column in row) || wanted.has(String(row[column]))) this.marks.add(rowsMark(table, 'id', row.id));
    }
  }

  private addRaw(text: string): void {
    const tables = [...text.matchAll(/"(\w+)"/g)].map(([, name]) => name).filter(isTable);
    if (tables.length === 0) this.addEverything();
    for (const table of tables) this.addTable(table);
  }
}
