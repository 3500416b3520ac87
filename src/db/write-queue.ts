import { setTimeout as sleep } from 'node:timers/promises';
import type { DatabaseOptions, Driver } from './driver.ts';
import { asError, asUnavailable, faultOf, Unavailable, UncertainCommit } from './faults.ts';
import type { Client } from './models.ts';
import { Pace } from './pace.ts';
import { CommitCounters } from './tracking/commit-counters.ts';
import { type Write, Writes } from './writes.ts';

/**
 * Applies several writes of one kind at once, and gives each its result, in order.
 * An `Error` among the results refuses that write alone. It may run more than once, so it touches only `tx`.
 */
export type GroupWrite<Item, Result> = (tx: Client, items: Item[]) => Promise<(Result | Error)[]>;

interface Job extends Write {
  giveUpAt: number;
  settle(outcome: unknown): void;
}

const MAX_GROUP = 1000;
/** PostgreSQL slows down past 64 savepoints in a transaction, and SQLite holds up the event loop. */
const MAX_GROUPS = 60;
const MAX_GATHERING_MS = 20;
const MAX_RETRY_PAUSE_MS = 20;

/** Rolls back a batch in which every write was refused, which spares a sync and keeps caches warm. */
const NOTHING_TO_COMMIT = new Error('nothing to commit');

/** Runs all of a process's writes in arrival order, and commits the waiting ones together. */
export class WriteQueue {
  private waiting: Job[] = [];
  /** The first of the writes that are being tried. */
  private committing: Job | undefined;
  private readonly counters = new CommitCounters();
  private readonly pace = new Pace(MAX_GATHERING_MS);
  private draining: Promise<void> | undefined;

  constructor(
    private readonly driver: Driver,
    private readonly options: DatabaseOptions,
    private readonly onCommit: () => void,
  ) {}

  get length(): number {
    return this.waiting.length;
  }

  /** In seconds, for the oldest write that is not yet answered. */
  get longestWait(): number {
    const oldest = this.committing ?? this.waiting[0];
    return oldest ? this.options.writeWait - (oldest.giveUpAt - performance.now()) / 1000 : 0;
  }

  add<Item, Result>(apply: GroupWrite<Item, Result>, item: Item): Promise<Result> {
    const { writeQueue, writeWait } = this.options;
    if (this.waiting.length >= writeQueue) {
      const message = `${writeQueue} writes are already waiting (GIMLET_WRITE_QUEUE), so nothing was saved. Try again shortly.`;
      return Promise.reject(new Unavailable(message));
    }
    return new Promise((resolve, reject) => {
      const settle = (outcome: Result | Error): void => (outcome instanceof Error ? reject(outcome) : resolve(outcome));
      this.waiting.push({ apply, item, settle, giveUpAt: performance.now() + writeWait * 1000 });
      this.draining ??= this.drain();
    });
  }

  async idle(): Promise<void> {
    await this.draining;
  }

  private async drain(): Promise<void> {
    do {
      await this.pace.next();
      this.dropOverdue();
      this.committing = this.waiting[0];
      if (this.committing) await this.pace.timed(() => this.commit(this.takeBatch()));
      this.committing = undefined;
    } while (this.waiting.length > 0);
    this.draining = undefined;
  }

  private dropOverdue(): void {
    const now = performance.now();
    const firstInTime = this.waiting.findIndex((job) => job.giveUpAt > now);
    for (const job of this.waiting.splice(0, firstInTime < 0 ? this.waiting.length : firstInTime)) {
      const wait = `${this.options.writeWait} s (GIMLET_WRITE_WAIT)`;
      job.settle(new Unavailable(`The database was busy for ${wait}, so nothing was saved. Try again shortly.`));
    }
  }

  /** The next writes, with neighbours of one kind in one group. */
  private takeBatch(): Job[][] {
    const groups: Job[][] = [];
    for (const job of this.waiting) {
      const last = groups.at(-1);
      if (last && last[0]?.apply === job.apply && last.length < MAX_GROUP) last.push(job);
      else if (groups.length < MAX_GROUPS) groups.push([job]);
      else break;
    }
    this.waiting.splice(0, groups.flat().length);
    return groups;
  }

  private async commit(groups: Job[][]): Promise<void> {
    const jobs = groups.flat();
    const outcomes: unknown[] = [];
    let committing = false;
    try {
      await this.driver.transaction(async (tx) => {
        const writes = new Writes(tx, this.driver.bulk(tx));
        for (const group of groups) outcomes.push(...(await writes.attempt(group, jobs.length === 1)));
        if (outcomes.every((outcome) => outcome instanceof Error)) throw NOTHING_TO_COMMIT;
        await this.counters.count(writes.bulk, writes.unlogged);
        committing = true;
      });
      this.onCommit();
    } catch (error) {
      if (faultOf(error) === 'busy') {
        this.waiting = [...jobs, ...this.waiting];
        await sleep(Math.random() * MAX_RETRY_PAUSE_MS);
        return;
      }
      if (error !== NOTHING_TO_COMMIT) {
        for (const job of jobs) job.settle(explain(error, committing));
        return;
      }
    }
    for (const [index, job] of jobs.entries()) job.settle(outcomes[index]);
  }
}

function explain(error: unknown, committing: boolean): Error {
  // A commit that found no room was not written. After any other failure it may have been.
  if (committing && faultOf(error) !== 'full') {
    const message = 'The database was lost during the commit, so this write may or may not have been saved.';
    return new UncertainCommit(message, { cause: error });
  }
  return asUnavailable(error) ?? asError(error);
}
