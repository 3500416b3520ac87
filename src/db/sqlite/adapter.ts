import { PrismaBetterSqlite3 } from '@prisma/adapter-better-sqlite3';
import type { CachedConnection } from './statements.ts';

/** SQLite's own limit. Prisma assumes 999, and would split a long `IN` list into many statements. */
const MAX_BIND_VALUES = 32_766;

/** The adapter always opens a connection, with its own version of the driver. With this binding it opens nothing. */
const NO_BINDING = {
  isInitialized: true,
  Database: class {
    defaultSafeIntegers(): void {}
  },
};

/** The adapter expects a statement's rows at once. Those from a thread come later. */
function awaitingRows<Adapter extends object>(adapter: Adapter): Adapter {
  const { performIO, onError } = Object(adapter);
  return Object.assign(adapter, {
    async performIO(query: unknown): Promise<unknown> {
      const result = await performIO.call(adapter, query);
      if (result.values instanceof Promise) result.values = await result.values.catch(onError);
      return result;
    },
  });
}

/** Prisma's adapter, on a connection of ours. It has no public way to take one, so package.json pins its version. */
export function adapterOn(
  connection: CachedConnection,
): Pick<PrismaBetterSqlite3, 'provider' | 'adapterName' | 'connect'> {
  const factory = new PrismaBetterSqlite3({ url: ':memory:', nativeBinding: Object(NO_BINDING) });
  const getConnectionInfo = () => ({ maxBindValues: MAX_BIND_VALUES, supportsRelationJoins: false });
  return {
    provider: factory.provider,
    adapterName: factory.adapterName,
    connect: async () =>
      awaitingRows(Object.assign(await factory.connect(), { client: connection, getConnectionInfo })),
  };
}
