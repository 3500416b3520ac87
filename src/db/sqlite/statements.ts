import type Sqlite from 'better-sqlite3';
import { LRUCache } from 'lru-cache';

/** In characters of SQL. An `IN` list of each length is a statement of its own. */
const CAPACITY = 300_000;
const MAX_KEPT = 5000;
const OVERHEAD = 500;

/** The part of a statement that Prisma's adapter uses. A real one can be bound only once. */
interface Rebindable {
  bind(values: unknown[]): Pick<Sqlite.Statement, 'reader' | 'columns' | 'run'> & { raw(): { all(): unknown } };
  run(): Sqlite.RunResult;
}

export interface CachedConnection {
  prepare(sql: string): Rebindable;
  exec(sql: string): void;
  inTransaction(): boolean;
  close(): void;
}

export interface Read {
  sql: string;
  isSearch: boolean;
}

/** What may run a connection's reads elsewhere. */
export interface Detour {
  attach(connection: Sqlite.Database): void;
  rewrite(sql: string): string;
  read(read: Read, values: unknown[], here: () => unknown[]): unknown[] | Promise<unknown[]>;
}

export interface StatementOptions {
  detour?: Detour;
  /** Hears of each statement that fails. */
  onError?(error: unknown): void;
  /** Keeps none. */
  plain?: boolean;
}

function rebindable(statement: Sqlite.Statement, { onError, detour }: StatementOptions): Rebindable {
  function watched<T>(run: () => T): T {
    try {
      return run();
    } catch (error) {
      onError?.(error);
      throw error;
    }
  }
  const { reader, source } = statement;
  const read = { sql: source, isSearch: source.includes(' LIKE ') };
  const columns = reader ? statement.raw().columns() : [];
  // Only a column without a type needs a BigInt, to show that it is whole. No stored number is too large for a float.
  if (reader && columns.every(({ type }) => type)) statement.safeIntegers(false);
  function all(values: unknown[]): unknown {
    const here = (): unknown[] => watched(() => statement.all(values));
    const rows = detour ? detour.read(read, values, here) : here();
    if (rows instanceof Promise) rows.catch(onError);
    return rows;
  }
  return {
    run: () => statement.run(),
    bind: (values) => ({
      reader,
      columns: () => columns,
      run: () => watched(() => statement.run(values)),
      raw: () => ({ all: () => all(values) }),
    }),
  };
}

/** SQLite compiles a statement anew for each value of a bare `LIMIT ?`. */
const withSteadyPlan = (sql: string): string => sql.replaceAll('LIMIT ?', 'LIMIT +?');

/** Stands in for the connection of Prisma's adapter, which would compile every statement anew. */
export function withStatementCache(connection: Sqlite.Database, options: StatementOptions = {}): CachedConnection {
  options.detour?.attach(connection);
  const prepare = (sql: string): Rebindable =>
    rebindable(connection.prepare(withSteadyPlan(options.detour?.rewrite(sql) ?? sql)), options);
  const statements = new LRUCache<string, Rebindable>({
    maxSize: CAPACITY,
    maxEntrySize: MAX_KEPT,
    sizeCalculation: (_, sql) => sql.length + OVERHEAD,
    memoMethod: prepare,
  });
  return {
    prepare: options.plain ? prepare : (sql: string) => statements.memo(sql),
    exec: (sql: string) => connection.exec(sql),
    inTransaction: () => connection.inTransaction,
    close: () => connection.close(),
  };
}
