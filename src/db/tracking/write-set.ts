import type { Bulk } from '../bulk.ts';
import { type Call, isTable, relatedTables, sqlOf } from '../calls.ts';
import { TABLES } from '../generated/tables.ts';
import { type Row, TABLE_NAMES, type Table } from '../models.ts';
import { tableOfSubject } from './marks.ts';

const READS = /^(find|count|aggregate|groupBy)/;
const RAW_WRITE = /^\s*(?:INSERT INTO|UPDATE|DELETE FROM) "(\w+)"/;
const RAW_READ = /^\s*(SELECT|WITH)\b(?!.*\b(INSERT|UPDATE|DELETE)\b)/s;

/** What one write changed. If it logs any record of a table, it must log all that it adds or changes there. */
export class WriteSet {
  private readonly saved = new Set<Table>();
  private readonly logged = new Set<Table | undefined>();
  private readonly swept = new Set<Table>();

  /** The tables in which it changed rows that the change log does not name. */
  get unlogged(): Table[] {
    return [...this.swept, ...[...this.saved].filter((table) => !this.logged.has(table))];
  }

  add(call: Call): void {
    const { table, method } = call;
    if (!table) this.addRaw(sqlOf(call));
    if (!table || READS.test(method)) return;
    const { data, create, update }: Row = Object(call.args[0]);
    for (const other of relatedTables(table, [data, create, update])) this.sweep(other);
    if (method.startsWith('delete')) this.sweep(table);
    else this.save(table, [data ?? {}].flat() as Row[]);
  }

  watching(bulk: Bulk): Bulk {
    const after =
      <Args extends unknown[], T>(note: (...args: Args) => void, run: (...args: Args) => T) =>
      (...args: Args): T => {
        note(...args);
        return run(...args);
      };
    return {
      ...bulk,
      query: after((sql, ..._) => this.addRaw(sql), bulk.query),
      insert: after((table, rows) => this.save(table, rows), bulk.insert),
      insertReturningIds: after((table, rows) => this.save(table, rows), bulk.insertReturningIds),
      // A restore brings another store's log.
      continueAfter: after((_) => this.sweepAll(), bulk.continueAfter),
    };
  }

  private save(table: Table, rows: Row[]): void {
    if (rows.length > 0) this.saved.add(table);
    if (table !== 'Change') return;
    this.logged.add(table);
    for (const subject of new Set(rows.map((row) => row.subject))) this.logged.add(tableOfSubject(subject));
  }

  /** A deletion takes its links with it, and leaves no row to tell what they were. */
  private sweep(table: Table): void {
    if (this.swept.has(table)) return;
    this.swept.add(table);
    for (const other of TABLE_NAMES) if (Object.values(TABLES[other].links).includes(table)) this.sweep(other);
  }

  private sweepAll(): void {
    for (const table of TABLE_NAMES) this.swept.add(table);
  }

  private addRaw(text: string): void {
    const table = RAW_WRITE.exec(text)?.[1];
    if (isTable(table)) this.sweep(table);
    else if (!RAW_READ.test(text)) this.sweepAll();
  }
}
