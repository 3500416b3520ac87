import { type Call, clientCalling, perform } from './calls.ts';
import { findDeepPage, isDeepPage } from './deep-pages.ts';
import type { Driver } from './driver.ts';
import type { Client } from './models.ts';
import { Pace } from './pace.ts';
import type { Dialect } from './sql/dialect.ts';
import type { Answered, ReadSet } from './tracking/read-set.ts';

/** Reads the values of many keys in one query. Callers that pass the same function share that query. */
export type LookUp<Key, Value> = (client: Client, keys: Key[], dialect: Dialect) => Promise<Map<Key, Value>>;

/** On whose behalf a read runs. */
export interface Asker {
  /** Once nobody waits for a long statement, it may be stopped. */
  isWaiting?(): boolean;
  noted?: ReadSet | undefined;
}

interface Shared<Key, Value> {
  keys: Set<Key>;
  askers: [Asker, Key[]][];
  values: Promise<Map<Key, Value>>;
}

const MAX_KEYS = 10_000;
const MAX_PARENTS = 200;
const MAX_GATHERING_MS = 4;

const ALWAYS = (): boolean => true;

/** Runs reads outside any write, and makes one query of those that can share it. */
export class Reads {
  private readonly paces = new WeakMap<object, Pace>();
  private readonly gathering = new Map<unknown, unknown>();

  constructor(
    private readonly driver: Driver,
    private readonly isPlain = false,
  ) {}

  client({ isWaiting = ALWAYS, noted }: Asker): Client {
    return this.clientFor(isWaiting, noted && ((read) => noted.add(read)));
  }

  /** Gathers the keys of all who pass the same `query`, for one turn of the event loop or, on a busy server, a few. */
  lookUp<Key, Value>(query: LookUp<Key, Value>, key: Key, asker: Asker): Promise<Map<Key, Value>> {
    return this.share(query, query, [key], asker, MAX_KEYS, async (run) => {
      const pace = this.paces.get(query) ?? new Pace(MAX_GATHERING_MS);
      this.paces.set(query, pace);
      await pace.next();
      return pace.timed(run);
    });
  }

  /** For callers that have waited for a turn's end already. It gathers those with the same `name` that have too. */
  lookUpNow<Key, Value>(name: string, query: LookUp<Key, Value>, keys: Key[], asker: Asker): Promise<Map<Key, Value>> {
    return this.share(name, query, keys, asker, MAX_PARENTS, (run) => Promise.resolve().then(run));
  }

  /** Nothing is kept afterwards, and the query begins after all have asked, so none gets a value older than its question. */
  private share<Key, Value>(
    name: unknown,
    query: LookUp<Key, Value>,
    keys: Key[],
    asker: Asker,
    maxKeys: number,
    start: (run: () => Promise<Map<Key, Value>>) => Promise<Map<Key, Value>>,
  ): Promise<Map<Key, Value>> {
    if (this.isPlain) return query(this.client(asker), keys, this.driver.dialect);
    let shared = this.gathering.get(name) as Shared<Key, Value> | undefined;
    if (!shared || shared.keys.size >= maxKeys) {
      const values = start(() => {
        if (this.gathering.get(name) === next) this.gathering.delete(name);
        return this.run(query, next);
      });
      const next: Shared<Key, Value> = { keys: new Set(), askers: [], values };
      this.gathering.set(name, next);
      shared = next;
    }
    for (const key of keys) shared.keys.add(key);
    shared.askers.push([asker, keys]);
    return shared.values;
  }

  private async run<Key, Value>(
    query: LookUp<Key, Value>,
    { keys, askers }: Shared<Key, Value>,
  ): Promise<Map<Key, Value>> {
    const reads: Answered[] = [];
    const isWaiting = (): boolean => askers.some(([asker]) => asker.isWaiting?.() ?? true);
    const values = await query(
      this.clientFor(isWaiting, (read) => reads.push(read)),
      [...keys],
      this.driver.dialect,
    );
    const noting = askers.filter(([{ noted }]) => noted);
    const all = new Set(noting.length > 0 ? [...keys].map(String) : []);
    for (const [{ noted }, own] of noting) noted?.addShared(reads, all, own);
    return values;
  }

  private clientFor(isWaiting: () => boolean, hear: ((read: Answered) => void) | undefined): Client {
    const { reader, patiently } = this.driver;
    const read = (call: Call): Promise<unknown> =>
      patiently ? patiently(() => perform(reader, call), isWaiting) : perform(reader, call);
    return clientCalling(async (call) => {
      const result = await (!this.isPlain && isDeepPage(call) ? findDeepPage(call, read) : read(call));
      hear?.([call, result]);
      return result;
    });
  }
}
