import { PrismaBetterSqlite3 } from '@prisma/adapter-better-sqlite3';
import type { CachedConnection } from './statements.ts';

type Adapter = Awaited<ReturnType<PrismaBetterSqlite3['connect']>>;

/** SQLite's own limit. Prisma assumes 999, and would split a long `IN` list into many statements. */
const MAX_BIND_VALUES = 32_766;

/** The adapter always opens a connection, with its own version of the driver. With this binding it opens nothing. */
const NO_BINDING = {
  isInitialized: true,
  Database: class {
    defaultSafeIntegers(): void {}
  },
};

const done = async (): Promise<void> => {};

function adapt(adapter: Adapter, connection: CachedConnection): Adapter {
  const { performIO, onError, startTransaction } = Object(adapter);
  return Object.assign(adapter, {
    client: connection,
    getConnectionInfo: () => ({ maxBindValues: MAX_BIND_VALUES, supportsRelationJoins: false }),
    // It expects a statement's rows at once, but those from a thread come later.
    async performIO(query: unknown): Promise<unknown> {
      const result = await performIO.call(adapter, query);
      if (result.values instanceof Promise) result.values = await result.values.catch(onError);
      return result;
    },
    // Prisma wraps a call of several statements in a transaction. Within a write it is in one already.
    async startTransaction(level: unknown): Promise<unknown> {
      if (!connection.inTransaction()) return startTransaction.call(adapter, level);
      return Object.assign(Object.create(adapter), {
        options: { usePhantomQuery: true },
        commit: done,
        rollback: done,
      });
    },
  });
}

/** Prisma's adapter, on a connection of ours. It has no public way to take one, so package.json pins its version. */
export function adapterOn(
  connection: CachedConnection,
): Pick<PrismaBetterSqlite3, 'provider' | 'adapterName' | 'connect'> {
  const factory = new PrismaBetterSqlite3({ url: ':memory:', nativeBinding: Object(NO_BINDING) });
  return {
    provider: factory.provider,
    adapterName: factory.adapterName,
    connect: async () => adapt(await factory.connect(), connection),
  };
}
