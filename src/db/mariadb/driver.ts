import {
  type DatabaseOptions,
  type Driver,
  type MigrationReport,
  pollRevision,
  TRANSACTION_OPTIONS,
} from '../driver.ts';
import { readMigrations } from '../migrations.ts';
import { cannotOpen, requestWait } from '../remote/opening.ts';
import { TAKE_WRITE_LOCK } from '../remote/write-lock.ts';
import { mariaDbBulk } from './bulk.ts';
import { clientOn } from './client.ts';
import { CURES, connectFirst } from './connect.ts';
import type { Connection, ConnectionConfig } from './connection.ts';
import { mariaDbDialect } from './dialect.ts';
import { migrateMariaDb } from './migrate.ts';
import { Pool } from './pool.ts';
import { beginLocking, checkServer, endLocking, openSession, refuseReadOnly } from './session.ts';
import { lostTriggers } from './triggers.ts';

const READ_REVISION = `SELECT "value" FROM "Counter" WHERE "name" = 'revision'`;

async function prepare(
  options: DatabaseOptions,
  onError: (error: unknown) => void,
): Promise<{ config: ConnectionConfig; migration: MigrationReport }> {
  const { connection, config } = await connectFirst(options, onError);
  try {
    const doubts = await checkServer(connection);
    const migrations = readMigrations('mariadb', options.steps);
    const migration = await migrateMariaDb(connection, migrations, options);
    return {
      config: { ...config, connectionTimeoutMillis: requestWait(config.connectionTimeoutMillis) },
      migration: { ...migration, doubts, lostTriggers: await lostTriggers(connection, migrations) },
    };
  } finally {
    await connection.close();
  }
}

export async function openMariaDb(options: DatabaseOptions, onError: (error: unknown) => void): Promise<Driver> {
  const { config, migration } = await prepare(options, onError).catch((error) =>
    Promise.reject(cannotOpen('MariaDB', error, CURES)),
  );
  const poolOf = (size: number): Pool =>
    new Pool({
      size,
      lifetime: options.connectionLifetime,
      waitMs: config.connectionTimeoutMillis,
      open: () => openSession(config, options.statementTimeout),
    });
  // Writes have a pool of their own, so that a flood of reads cannot starve them.
  const [readPool, writePool] = [poolOf(options.poolSize), poolOf(1)];
  let writing: Connection;
  const reader = clientOn(readPool);
  const writer = clientOn(writePool, {
    before(connection) {
      writing = connection;
      return beginLocking(connection, options.stallTimeout);
    },
    after: endLocking,
  });
  await Promise.all([reader.$connect(), writer.$connect()]);
  const connections = { writer: () => writing, aside: () => openSession(config, 0) };
  const revision = (): Promise<number> =>
    readPool.use(async (connection) => Number((await connection.query(READ_REVISION))[0]?.value));

  return {
    reader,
    migration,
    revision,
    dialect: mariaDbDialect,
    bulk: (tx) => mariaDbBulk(connections, tx),
    watch: (wake) => pollRevision(revision, wake),
    // No index finds a part of a word.
    narrowSearch: () => undefined,

    transaction: (work) =>
      writer.$transaction(async (tx) => {
        await writing.query(TAKE_WRITE_LOCK);
        return work(tx);
      }, TRANSACTION_OPTIONS),

    snapshot: (work) =>
      reader.$transaction(
        async (tx) => {
          // Its moment is that of its first read of a table.
          await tx.$queryRawUnsafe(READ_REVISION);
          return work(tx);
        },
        // The one type for all clients names SQLite's one level.
        { ...TRANSACTION_OPTIONS, isolationLevel: 'RepeatableRead' as never },
      ),

    // A write that is under way will find out for itself.
    check: () => (writePool.inUse > 0 ? readPool : writePool).use(refuseReadOnly),

    async close() {
      await Promise.all([reader.$disconnect(), writer.$disconnect(), readPool.end(), writePool.end()]);
    },
  };
}
