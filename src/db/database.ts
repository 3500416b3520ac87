import type { Bulk } from './bulk.ts';
import type { DatabaseOptions, Driver, MigrationReport } from './driver.ts';
import { Damage, hasCode, OperatorError } from './faults.ts';
import { Merger } from './merger.ts';
import { runStepsAfter } from './migrations.ts';
import type { Client, SearchedTable } from './models.ts';
import type { Dialect } from './sql/dialect.ts';
import { serverOf, sqliteFile } from './url.ts';
import { type GroupWrite, WriteQueue } from './write-queue.ts';

/** Reads the values of many keys in one query. Callers that pass the same function share that query. */
export type LookUp<Key, Value> = (client: Client, keys: Key[]) => Promise<Map<Key, Value>>;

function lacksMariaDb(error: unknown): never {
  if (!hasCode(error, 'ERR_MODULE_NOT_FOUND')) throw error;
  throw new OperatorError(
    'The packages for MariaDB are missing. Run: npm install @prisma/adapter-mariadb@7.10 mariadb@3',
  );
}

async function openDriver(options: DatabaseOptions, onError: (error: unknown) => void): Promise<Driver> {
  switch (serverOf(options.url)) {
    case 'PostgreSQL':
      return (await import('./postgres/driver.ts')).openPostgres(options, onError);
    case 'MariaDB':
      return (await import('./mariadb/driver.ts').catch(lacksMariaDb)).openMariaDb(options, onError);
    default:
      return (await import('./sqlite/driver.ts')).openSqlite(sqliteFile(options.url), options, onError);
  }
}

/** Opens and migrates a database. */
export async function openDatabase(options: DatabaseOptions): Promise<Database> {
  const damage = new Damage(options.onDamage);
  return new Database(await openDriver(options, damage.notice), options, damage);
}

export class Database {
  /** Sees committed rows only. All writes go through `write`. */
  readonly reader: Client;
  readonly migration: MigrationReport;
  readonly dialect: Dialect;
  private readonly queue: WriteQueue;
  private readonly mergers = new Map<unknown, unknown>();
  private readonly watchers = new Set<() => void>();
  private readonly revisions: Merger<'revision', number>;
  private checking: Promise<unknown> | undefined;

  constructor(
    private readonly driver: Driver,
    private readonly options: DatabaseOptions,
    readonly damage: Damage,
  ) {
    this.reader = driver.reader;
    this.migration = driver.migration;
    this.dialect = driver.dialect;
    this.revisions = new Merger(async () => new Map([['revision', await driver.revision()]]));
    this.queue = new WriteQueue(driver, options, () => {
      for (const wake of this.watchers) wake();
    });
  }

  get waitingWrites(): number {
    return this.queue.length;
  }

  /** In seconds, for this process's oldest unanswered write. */
  get longestWait(): number {
    return this.queue.longestWait;
  }

  /**
   * Runs `work` alone and atomically, and resolves once it is durable. If it throws, it is undone.
   * It may run more than once, so it touches only `tx`.
   */
  write<T>(work: (tx: Client) => Promise<T>): Promise<T> {
    return this.queue.add(async (tx) => [await work(tx)], undefined);
  }

  /** Like `write`, but waiting neighbours that pass the same `apply` are handed to it together. */
  writeGrouped<Item, Result>(apply: GroupWrite<Item, Result>, item: Item): Promise<Result> {
    return this.queue.add(apply, item);
  }

  /** Runs `work` on the database as it is at one moment, without holding up writers. */
  snapshot<T>(work: (client: Client) => Promise<T>): Promise<T> {
    return this.driver.snapshot(work);
  }

  bulk(tx: Client): Bulk {
    return this.driver.bulk(tx);
  }

  /** Brings up to date the rows that were stored when `migration` was the last. */
  upgradeRows(tx: Client, migration: string): Promise<void> {
    return runStepsAfter(migration, this.options.steps, this.bulk(tx).query, this.options.onProgress);
  }

  /** Reads one key, in a query shared with all the requests of this event-loop turn. */
  lookUp<Key, Value>(query: LookUp<Key, Value>, key: Key): Promise<Value | undefined> {
    if (this.options.plain) return query(this.reader, [key]).then((values) => values.get(key));
    let merger = this.mergers.get(query) as Merger<Key, Value> | undefined;
    if (!merger) {
      merger = new Merger((keys) => query(this.reader, keys));
      this.mergers.set(query, merger);
    }
    return merger.load(key);
  }

  /** A number that differs after any commit by any process. */
  revision(): Promise<number | undefined> {
    return this.options.plain ? this.driver.revision() : this.revisions.load('revision');
  }

  /** Throws unless the database can serve both reads and writes. Callers that overlap share one check. */
  async checkReady(): Promise<void> {
    this.checking ??= Promise.all([this.revision(), this.driver.check()]).finally(() => {
      this.checking = undefined;
    });
    await this.checking;
    this.damage.throwIfFound();
  }

  /** Calls `wake` soon after any process commits, until the returned function is called. */
  watch(wake: () => void): () => void {
    this.watchers.add(wake);
    const stop = this.driver.watch(wake);
    return () => {
      this.watchers.delete(wake);
      stop();
    };
  }

  /** A Prisma filter for the rows that hold every one of the folded words. */
  matching(
    table: SearchedTable,
    words: string[],
    useIndex: boolean,
  ): { id?: { in: number[] }; AND: { searchText: { contains: string } }[] } {
    const ids = useIndex ? this.driver.narrowSearch(table, words) : undefined;
    return { ...(ids && { id: { in: ids } }), AND: words.map((word) => ({ searchText: { contains: word } })) };
  }

  async close(): Promise<void> {
    await this.queue.idle();
    await this.driver.close();
  }
}
