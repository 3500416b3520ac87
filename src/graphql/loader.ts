import type { Database, LookUp } from '../db/database.ts';
import { endOfTurn, type Fetch, Merger } from '../db/merger.ts';
import type { Client } from '../db/models.ts';
import type { Deadline } from './deadline.ts';
import { ClientError } from './errors.ts';
import { MAX_READ, type Meter } from './meter.ts';

/** Keeps a promise from keeping its value. */
const forget = (): void => {};

/** One operation's reads: in turn, metered, and batched where they can be. */
export class Loader {
  private readonly turns: { last?: Promise<void> };
  private mergers: Map<unknown, unknown> | undefined;

  constructor(
    private readonly db: Database,
    private readonly deadline: Deadline,
    private readonly meter: Meter,
    parent?: Loader,
  ) {
    this.turns = parent?.turns ?? {};
  }

  /** An operation's costly steps run one at a time, so that it can be stopped and cannot crowd out others. */
  inTurn<T>(work: () => Promise<T>): Promise<T> {
    const run = (): Promise<T> => {
      if (this.deadline.isAbandoned) throw new ClientError('UNAVAILABLE', 'The client has left.');
      this.deadline.check();
      this.meter.check();
      return work();
    };
    // Waiting for the turn's end also runs all requests' queries back to back, which the processor's caches reward.
    const result = (this.turns.last?.then(endOfTurn) ?? endOfTurn()).then(run);
    this.turns.last = result.then(forget, forget);
    return result;
  }

  /** Every read of a resolver goes through this or `lookUp`, so every read is metered. */
  read<T>(query: (client: Client) => Promise<T>): Promise<T> {
    return this.inTurn(() => query(this.db.reader).then(this.meter.countRead));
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

  /** Reads a relation for all of this operation's parents at once. Calls with the same `name` share one query. */
  readFor<Key, Value>(name: string, parent: Key, query: LookUp<Key, Value>): Promise<Value | undefined> {
    return this.merged(name, parent, (keys) => this.read((client) => query(client, keys)));
  }

  close(): void {
    this.mergers = undefined;
  }

  private merged<Key, Value>(name: unknown, key: Key, fetch: Fetch<Key, Value>): Promise<Value | undefined> {
    this.mergers ??= new Map();
    const merger = (this.mergers.get(name) as Merger<Key, Value> | undefined) ?? new Merger(fetch);
    this.mergers.set(name, merger);
    return merger.load(key);
  }
}
