import type { Database, LookUp } from '../db/database.ts';
import { wasStopped } from '../db/faults.ts';
import { endOfTurn, type Fetch, Merger } from '../db/merger.ts';
import type { Client } from '../db/models.ts';
import type { Deadline } from './deadline.ts';
import { ClientError } from './errors.ts';
import { MAX_READ, type Meter } from './meter.ts';
import type { Viewer } from './viewer.ts';

/** Keeps a promise from keeping its value. */
const forget = (): void => {};

/** So many of an operation's reads need not take turns, if each is for so few parents. */
const MAX_SHARED_READS = 8;
const MAX_SHARED_KEYS = 25;

/** One operation's reads: in turn, metered, and batched where they can be. */
export class Loader {
  private readonly turns: { last?: Promise<void> };
  private sharedReads = 0;
  private mergers: Map<unknown, unknown> | undefined;

  constructor(
    public db: Database,
    private readonly viewer: Viewer,
    private readonly deadline: Deadline,
    private readonly meter: Meter,
    parent?: Loader,
  ) {
    this.turns = parent?.turns ?? {};
  }

  /** An operation's costly steps run one at a time, so that it can be stopped and cannot crowd out others. */
  inTurn<T>(work: () => Promise<T>): Promise<T> {
    const run = (): Promise<T> => {
      this.check();
      return work();
    };
    // Waiting for the turn's end also runs all requests' queries back to back, which the processor's caches reward.
    const result = (this.turns.last?.then(endOfTurn) ?? endOfTurn()).then(run);
    this.turns.last = result.then(forget, forget);
    return result;
  }

  /** Every read of a resolver goes through this or `lookUp`, so every read is metered. */
  read<T>(query: (client: Client) => Promise<T>): Promise<T> {
    return this.inTurn(() => query(this.db.readerWhile(this.isWaiting)).then(this.meter.countRead, this.explain));
  }

  /** Reads one key, in a query that other requests share. `rowSize` is the most long text that a value can hold. */
  lookUp<Key, Value>(query: LookUp<Key, Value>, key: Key, rowSize = 0): Promise<Value | undefined> {
    if (rowSize === 0) return this.db.lookUp(query, key).then(this.meter.countRead);
    const step = Math.max(1, Math.floor(MAX_READ / rowSize));
    return this.merged(query, key, async (keys) => {
      const values = new Map<Key, Value | undefined>();
      const load = async (each: Key): Promise<unknown> => values.set(each, await this.lookUp(query, each));
      for (let start = 0; start < keys.length; start += step) {
        const some = keys.slice(start, start + step);
        await this.meter.withRoomFor(some.length * rowSize, () => this.inTurn(() => Promise.all(some.map(load))));
      }
      return values;
    });
  }

  /**
   * Reads a relation for all of this operation's parents at once. Calls with the same `name` share one query, and so
   * may the same viewer's other operations. So the query may rest on nothing else, unless it `isOwn`.
   */
  readFor<Key, Value>(name: string, parent: Key, query: LookUp<Key, Value>, isOwn = false): Promise<Value | undefined> {
    return this.merged(name, parent, async (keys) => {
      if (isOwn || keys.length > MAX_SHARED_KEYS || ++this.sharedReads > MAX_SHARED_READS)
        return this.read((client) => query(client, keys, this.db.dialect));
      this.check();
      const { viewer } = this;
      const shared = `${viewer.role} ${'id' in viewer ? viewer.id : ''} ${name}`;
      const values = await this.db.lookUpNow(shared, query, keys, this.isWaiting).catch(this.explain);
      for (const key of keys) this.meter.countRead(values.get(key));
      return values;
    });
  }

  close(): void {
    this.mergers = undefined;
  }

  private readonly isWaiting = (): boolean => !this.deadline.isAbandoned && !this.deadline.isOverdue;

  private check(): void {
    if (this.deadline.isAbandoned) throw new ClientError('UNAVAILABLE', 'The client has left.');
    this.deadline.check();
    this.meter.check();
  }

  /** A statement that was stopped does not know why. */
  private readonly explain = (error: unknown): never => {
    if (wasStopped(error)) this.check();
    throw error;
  };

  private merged<Key, Value>(name: unknown, key: Key, fetch: Fetch<Key, Value>): Promise<Value | undefined> {
    this.mergers ??= new Map();
    const merger = (this.mergers.get(name) as Merger<Key, Value> | undefined) ?? new Merger(fetch);
    this.mergers.set(name, merger);
    return merger.load(key);
  }
}
