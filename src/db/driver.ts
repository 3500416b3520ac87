import type { Bulk } from './bulk.ts';
import type { Demands, MigrationProgress, Steps } from './migrations.ts';
import type { Client, Row, SearchedTable } from './models.ts';
import type { Dialect, Sql } from './sql/dialect.ts';

export interface DatabaseOptions extends Demands {
  /** `file:…`, `postgresql://…`, `mysql://…` or `mariadb://…` */
  url: string;
  steps: Steps;
  /** It hears nothing of a new database. */
  onProgress: MigrationProgress;
  poolSize: number;
  /** In seconds, as are the three below. */
  connectionLifetime: number;
  statementTimeout: number;
  stallTimeout: number;
  writeWait: number;
  writeQueue: number;
  /** Merges no look-ups and keeps no statements, as the reference that tests compare with. */
  plain?: boolean;
  /** Hears, once, that the database is damaged. */
  onDamage?(message: string): void;
}

export interface MigrationReport {
  /** Whether the database held nothing of Gimlet's before. */
  created: boolean;
  applied: string[];
  /** Where the SQLite file was copied first. */
  copy?: string;
  /** What is probably wrong with the database's set-up, each with its cure. */
  doubts?: string[];
  /** Without these, nothing keeps the stock or the counts. A backup can still be made. */
  lostTriggers?: string[];
}

/** All that differs between databases. */
export interface Driver {
  readonly reader: Client;
  readonly migration: MigrationReport;
  /** Runs `work` while holding the write lock, and resolves once the commit is durable. */
  transaction<T>(work: (tx: Client) => Promise<T>): Promise<T>;
  /** Runs `work` on the database as it is at one moment, without holding up writers. */
  snapshot<T>(work: (client: Client) => Promise<T>): Promise<T>;
  readonly dialect: Dialect;
  bulk(tx: Client): Bulk;
  /** A number that differs after any commit by any process. */
  revision(): Promise<number>;
  /** At least so many commits have been made. It is for a database whose `revision` counter does not count them all. */
  commitsNoticed?(): number;
  /** A short read of numbers and text, for a database that needs no Prisma call for one. */
  readDirectly?(statement: Sql): Promise<Row[]>;
  /** Makes a call on `reader`, for a database whose long statements would hold up this process. */
  patiently?<T>(call: () => Promise<T>, isWaiting: () => boolean): Promise<T>;
  /** Throws if a write could not be saved now. */
  check(): Promise<void>;
  /** Calls `wake` soon after other processes commit, until the returned function is called. */
  watch(wake: () => void): () => void;
  /** The ids of a few rows that include every match, if an index can tell. */
  narrowSearch(table: SearchedTable, words: string[]): number[] | undefined;
  close(): Promise<void>;
}

const DAY_MS = 24 * 60 * 60 * 1000;

/** The drivers have their own time-outs. Prisma's would end an import, or the wait for a database to wake. */
export const TRANSACTION_OPTIONS = { maxWait: DAY_MS, timeout: DAY_MS };

const POLL_MS = 50;

/** A `watch` for a database that tells nobody of its commits. */
export function pollRevision(revision: Driver['revision'], wake: () => void): () => void {
  let seen: number | undefined;
  let isAsking = false;
  const timer = setInterval(async () => {
    if (isAsking) return;
    isAsking = true;
    const current = await revision().catch(() => seen);
    isAsking = false;
    if (current !== seen) wake();
    seen = current;
  }, POLL_MS);
  return () => clearInterval(timer);
}
