import { perform } from '../calls.ts';
import type { Driver } from '../driver.ts';
import { TABLES } from '../generated/tables.ts';
import { groupBy } from '../merger.ts';
import { type Client, type Row, TABLE_NAMES, type Table } from '../models.ts';
import { ANY_COMMIT, commitCounter, keyColumns, rowsMark, tableOfSubject, unloggedMark } from './marks.ts';

/** Past either of these, forgetting everything is cheaper. */
const MAX_CHANGES = 1000;
const MAX_MARKS = 50_000;

const COUNTERS = { name: { startsWith: 'revision' } };

const LATEST = { orderBy: { id: 'desc' }, select: { id: true } } as const;

const wholeOf = (table: Table): string[] => [table, unloggedMark(table)];

/** Follows the commits of all processes, and knows what has changed since any of its moments. */
export class Commits {
  private moment = 0;
  /** Nothing that was read before this moment holds. */
  private forgottenAt = 0;
  private readonly changedAt = new Map<string, number>();
  private seen: { revision: number; commits: number; counters: Map<string, number>; lastChange: bigint } | undefined;
  private catchingUp: Promise<unknown> = Promise.resolve();

  constructor(
    private readonly driver: Driver,
    private readonly reader: Client,
  ) {}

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
    const rows = await this.reader.counter.findMany({ where: COUNTERS });
    const counters = new Map(rows.map(({ name, value }) => [name, Number(value)]));
    const commits = noticed ?? counters.get('revision') ?? 0;
    const rise = (name: string): number => (counters.get(name) ?? 0) - (seen?.counters.get(name) ?? 0);
    const isDescribed = seen && commits >= seen.commits && commits - seen.commits <= rise(commitCounter());
    const logged = isDescribed && this.changedAt.size < MAX_MARKS ? await this.loggedAfter(seen.lastChange) : undefined;
    const lastChange = logged?.lastChange ?? (await this.reader.change.findFirst(LATEST))?.id ?? 0n;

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
  private async loggedAfter(id: bigint): Promise<{ marks: string[]; lastChange: bigint } | undefined> {
    const changes = await this.reader.change.findMany({
      where: { id: { gt: id } },
      orderBy: { id: 'asc' },
      take: MAX_CHANGES,
      select: { id: true, subject: true, restId: true },
    });
    if (changes.length === MAX_CHANGES) return undefined;
    const marks = changes.length > 0 ? ['Change'] : [];
    for (const [subject, some] of groupBy(changes, ({ subject }) => subject)) {
      const table = tableOfSubject(subject);
      if (table) marks.push(...(await this.marksOf(table, [...new Set(some.map(({ restId }) => restId))])));
    }
    return { marks, lastChange: changes.at(-1)?.id ?? id };
  }

  private async marksOf(table: Table, restIds: string[]): Promise<string[]> {
    // Records without a restId are private, so their rows are not worth a read.
    if (!TABLES[table].hasRestId) return wholeOf(table);
    const columns = keyColumns(table);
    const select = Object.fromEntries(columns.map((column) => [column, true]));
    const args = [{ where: { restId: { in: restIds } }, select }];
    const rows = (await perform(this.reader, { table, method: 'findMany', args })) as Row[];
    if (rows.length < restIds.length) return wholeOf(table);
    return [table, ...rows.flatMap((row) => columns.map((column) => rowsMark(table, column, row[column])))];
  }
}
