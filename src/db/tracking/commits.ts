import type { Driver } from '../driver.ts';
import { TABLES } from '../generated/tables.ts';
import { groupBy } from '../merger.ts';
import { type Row, TABLE_NAMES, type Table } from '../models.ts';
import { join, quoted, raw, type Sql, sql } from '../sql/dialect.ts';
import { ANY_COMMIT, commitCounter, keyColumns, rowsMark, tableOfSubject, unloggedMark } from './marks.ts';

/** Past either of these, forgetting everything is cheaper. */
const MAX_CHANGES = 1000;
const MAX_MARKS = 50_000;

const COUNTERS = sql`WHERE "name" LIKE 'revision%'`;
const IN_ORDER = raw(`ORDER BY "id" LIMIT ${MAX_CHANGES}`);
const LATEST = sql`ORDER BY "id" DESC LIMIT 1`;

const wholeOf = (table: Table): string[] => [table, unloggedMark(table)];

/** Follows the commits of all processes, and knows what has changed since any of its moments. */
export class Commits {
  private moment = 0;
  /** Nothing that was read before this moment holds. */
  private forgottenAt = 0;
  private readonly changedAt = new Map<string, number>();
  private seen: { revision: number; commits: number; counters: Map<string, number>; lastChange: number } | undefined;
  private catchingUp: Promise<unknown> = Promise.resolve();

  constructor(private readonly driver: Driver) {}

  /** The present moment. Every commit that was answered before this call is known by then. */
  async now(): Promise<number> {
    const revision = await this.driver.revision();
    if (revision !== this.seen?.revision) {
      const caughtUp = this.catchingUp.then(() => this.catchUp(revision));
      this.catchingUp = caughtUp.catch(() => {});
      await caughtUp;
    }
    return this.moment;
  }

  /** Whether what was read after `moment` is still so. */
  holds(marks: string[], moment: number): boolean {
    if (moment === this.moment) return true;
    return moment >= this.forgottenAt && marks.every((mark) => (this.changedAt.get(mark) ?? 0) <= moment);
  }

  private async catchUp(revision: number): Promise<void> {
    const { driver, seen } = this;
    if (revision === seen?.revision) return;
    const noticed = driver.commitsNoticed?.();
    const rows = await this.select('Counter', ['name', 'value'], COUNTERS);
    // A commit in between might be in the counters already, and the next round would take it for an unknown one.
    if (driver.commitsNoticed?.() !== noticed) return this.catchUp(revision);
    const counters = new Map(rows.map(({ name, value }) => [String(name), Number(value)]));
    const commits = noticed ?? counters.get('revision') ?? 0;
    const rise = (name: string): number => (counters.get(name) ?? 0) - (seen?.counters.get(name) ?? 0);
    const isDescribed = seen && commits >= seen.commits && commits - seen.commits <= rise(commitCounter());
    const logged = isDescribed && this.changedAt.size < MAX_MARKS ? await this.loggedAfter(seen.lastChange) : undefined;
    const lastChange = logged?.lastChange ?? Number((await this.select('Change', ['id'], LATEST))[0]?.id ?? 0);

    this.seen = { revision, commits, counters, lastChange };
    this.moment++;
    if (!logged) {
      this.forgottenAt = this.moment;
      return this.changedAt.clear();
    }
    const unlogged = TABLE_NAMES.filter((table) => rise(commitCounter(table)) !== 0).flatMap(wholeOf);
    for (const mark of [ANY_COMMIT, ...unlogged, ...logged.marks]) this.changedAt.set(mark, this.moment);
  }

  /** Undefined if the log has too much to follow. */
  private async loggedAfter(id: number): Promise<{ marks: string[]; lastChange: number } | undefined> {
    const changes = await this.select('Change', ['id', 'subject', 'restId'], sql`WHERE "id" > ${id} ${IN_ORDER}`);
    if (changes.length === MAX_CHANGES) return undefined;
    const marks = changes.length > 0 ? ['Change'] : [];
    for (const [subject, some] of groupBy(changes, ({ subject }) => subject)) {
      const table = tableOfSubject(subject);
      if (table) marks.push(...(await this.marksOf(table, [...new Set(some.map(({ restId }) => restId))])));
    }
    return { marks, lastChange: Number(changes.at(-1)?.id ?? id) };
  }

  private async marksOf(table: Table, restIds: unknown[]): Promise<string[]> {
    // Records without a restId are private, so their rows are not worth a read.
    if (!TABLES[table].hasRestId) return wholeOf(table);
    const columns = keyColumns(table);
    const rows = await this.select(
      table,
      columns,
      sql`WHERE ${this.driver.dialect.isAmong(quoted('restId'), restIds)}`,
    );
    if (rows.length < restIds.length) return wholeOf(table);
    return [table, ...rows.flatMap((row) => columns.map((column) => rowsMark(table, column, row[column])))];
  }

  /** These follow every commit, and as calls to Prisma's models they would add a quarter to a write's cost. */
  private select(table: Table, columns: string[], rest: Sql): Promise<Row[]> {
    const { dialect, reader, readDirectly } = this.driver;
    const statement = sql`SELECT ${join(columns.map(quoted))} FROM ${dialect.table(table)} ${rest}`;
    return readDirectly ? readDirectly(statement) : reader.$queryRaw<Row[]>(statement);
  }
}
