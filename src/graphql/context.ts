import type { Logger } from 'pino';
import type { Database, LookUp } from '../db/database.ts';
import { endOfTurn, type Fetch, Merger } from '../db/merger.ts';
import type { Client } from '../db/models.ts';
import type { Allowance } from './allowance.ts';
import type { Environment, Services } from './environment.ts';
import { ClientError } from './errors.ts';
import type { Limits } from './limits.ts';
import { MAX_READ, Meter } from './meter.ts';
import type { Caller, Viewer } from './viewer.ts';

/** Keeps a promise from keeping its value. */
const forget = (): void => {};

/** One operation's view of the server. */
export class Context implements Environment {
  readonly db: Database;
  readonly limits: Limits;
  readonly uploadFolder: string;
  readonly now: () => Date;
  readonly log: Logger;
  readonly services: Services;
  /** When the clock alone may change this result, in epoch milliseconds. */
  freshUntil = Number.POSITIVE_INFINITY;
  /** The names of the fields that the operation selects anywhere, if that is known. */
  fieldNames: Set<string> | undefined;
  /** The response keys of the mutation fields that have been saved. */
  readonly saved: string[] = [];
  readonly meter: Meter;
  private readonly startedAt = performance.now();
  private lastTurn: Promise<void> | undefined;
  private mergers: Map<unknown, unknown> | undefined;
  private isFinished = false;

  constructor(
    environment: Environment,
    readonly caller: Caller,
    readonly viewer: Viewer,
    readonly allowance: Allowance,
  ) {
    this.db = environment.db;
    this.limits = environment.limits;
    this.uploadFolder = environment.uploadFolder;
    this.now = environment.now;
    this.log = environment.log;
    this.services = environment.services;
    this.meter = new Meter(this.limits, allowance);
  }

  /** The same caller with a new deadline and meter, for the next page or event of a stream. */
  renewed(): Context {
    return new Context(this, this.caller, this.viewer, this.allowance);
  }

  /** Whether nobody waits for this operation any more. */
  get abandoned(): boolean {
    return this.isFinished || this.caller.hasLeft();
  }

  /** Stops whatever is left of the operation, and gives its memory back to the caller. */
  finish(): void {
    this.isFinished = true;
    this.mergers = undefined;
    this.meter.close();
  }

  expireAt(time: Date): void {
    this.freshUntil = Math.min(this.freshUntil, time.getTime());
  }

  /** Stops an operation that is out of time. Work that has begun is never cut short, so an answer is always true. */
  checkTime(): void {
    const { handleTimeout } = this.limits;
    if (performance.now() - this.startedAt <= handleTimeout * 1000) return;
    throw new ClientError('UNAVAILABLE', `The request took more than ${handleTimeout} s (GIMLET_HANDLE_TIMEOUT).`);
  }

  /** An operation's costly steps run one at a time, so that it can be stopped and cannot crowd out others. */
  inTurn<T>(work: () => Promise<T>): Promise<T> {
    const run = (): Promise<T> => {
      if (this.abandoned) throw new ClientError('UNAVAILABLE', 'The client has left.');
      this.checkTime();
      this.meter.check();
      return work();
    };
    // Waiting for the turn's end also runs all requests' queries back to back, which the processor's caches reward.
    const result = (this.lastTurn?.then(endOfTurn) ?? endOfTurn()).then(run);
    this.lastTurn = result.then(forget, forget);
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
  readFor<Value>(
    name: string,
    parentId: number,
    query: (client: Client, parentIds: number[]) => Promise<Map<number, Value>>,
  ): Promise<Value | undefined> {
    return this.merged(name, parentId, (ids) => this.read((client) => query(client, ids)));
  }

  private merged<Key, Value>(name: unknown, key: Key, fetch: Fetch<Key, Value>): Promise<Value | undefined> {
    this.mergers ??= new Map();
    const merger = (this.mergers.get(name) as Merger<Key, Value> | undefined) ?? new Merger(fetch);
    this.mergers.set(name, merger);
    return merger.load(key);
  }
}
