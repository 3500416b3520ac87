import type { Bulk } from './bulk.ts';
import type { DatabaseOptions, Driver, MigrationReport } from './driver.ts';
import { Damage, hasCode, OperatorError } from './faults.ts';
import { Merger } from './merger.ts';
import { runStepsAfter } from './migrations.ts';
import type { Client, SearchedTable } from './models.ts';
import { type Asker, type LookUp, Reads } from './reads.ts';
import type { Dialect } from './sql/dialect.ts';
import { Commits } from './tracking/commits.ts';
import type { ReadSet } from './tracking/read-set.ts';
import { serverOf, sqliteFile } from './url.ts';
import { type GroupWrite, WriteQueue } from './write-queue.ts';
import { bulkOfWrite } from './writes.ts';

export type { LookUp } from './reads.ts';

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
  readonly migration: MigrationReport;
  readonly dialect: Dialect;
  readonly commits: Commits;
  private readonly queue: WriteQueue;
  private readonly reads: Reads;
  private readonly watchers = new Set<() => void>();
  private readonly moments: Merger<'now', number>;
  private readonly asker: Asker = {};
  private checking: Promise<unknown> | undefined;

  constructor(
    private readonly driver: Driver,
    private readonly options: DatabaseOptions,
    readonly damage: Damage,
  ) {
    this.migration = driver.migration;
    this.dialect = driver.dialect;
    this.reads = new Reads(driver, options.plain);
    this.commits = new Commits(driver);
    this.moments = new Merger(async () => new Map([['now', await this.commits.now()]]));
    this.queue = new WriteQueue(driver, options, () => {
      for (const wake of this.watchers) wake();
    });
  }

  /** Sees committed rows only. All writes go through `write`. */
  get reader(): Client {
    return this.reads.client(this.asker);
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
    return bulkOfWrite(tx) ?? this.driver.bulk(tx);
  }

  /** Brings up to date the rows that were stored when `migration` was the last. */
  upgradeRows(tx: Client, migration: string): Promise<void> {
    return runStepsAfter(migration, this.options.steps, this.bulk(tx).query, this.options.onProgress);
  }

  /** The same database, with all that is read through it added to `noted`. */
  noting(noted: ReadSet): Database {
    return Object.assign(Object.create(this), { asker: { noted } });
  }

  /** A reader whose long statements may be stopped, once `isWaiting` says no. */
  readerWhile(isWaiting: () => boolean): Client {
    return this.reads.client({ ...this.asker, isWaiting });
  }

  /** Reads one key, in a query that other requests share. */
  lookUp<Key, Value>(query: LookUp<Key, Value>, key: Key): Promise<Value | undefined> {
    return this.reads.lookUp(query, key, this.asker).then((values) => values.get(key));
  }

  /** Reads a few keys at a turn's end, in one query with the other requests that pass this name then. */
  lookUpNow<Key, Value>(
    name: string,
    query: LookUp<Key, Value>,
    keys: Key[],
    isWaiting: () => boolean,
  ): Promise<Map<Key, Value>> {
    return this.reads.lookUpNow(name, query, keys, { ...this.asker, isWaiting });
  }

  /** `commits.now`, asked once for all the requests of this turn. */
  moment(): Promise<number | undefined> {
    return this.moments.load('now');
  }

  /** Throws unless the database can serve both reads and writes. Callers that overlap share one check. */
  async checkReady(): Promise<void> {
    this.checking ??= Promise.all([this.driver.revision(), this.driver.check()]).finally(() => {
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
    this.asker.noted?.addTable(table);
    const ids = useIndex ? this.driver.narrowSearch(table, words) : undefined;
    return { ...(ids && { id: { in: ids } }), AND: words.map((word) => ({ searchText: { contains: word } })) };
  }

  async close(): Promise<void> {
    await this.queue.idle();
    await this.driver.close();
  }
}
