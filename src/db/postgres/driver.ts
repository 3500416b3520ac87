import { PrismaPg } from '@prisma/adapter-pg';
import pg from 'pg';
import { type DatabaseOptions, type Driver, type MigrationReport, TRANSACTION_OPTIONS } from '../driver.ts';
import { PrismaClient } from '../generated/postgresql/client.ts';
import { readMigrations } from '../migrations.ts';
import { CLIENT_OPTIONS, type RootClient } from '../models.ts';
import { cannotOpen } from '../remote/opening.ts';
import { TAKE_WRITE_LOCK } from '../remote/write-lock.ts';
import { postgresBulk } from './bulk.ts';
import { CURES, connectFirst } from './connect.ts';
import type { ConnectionConfig } from './connection.ts';
import { postgresDialect } from './dialect.ts';
import { doubtsAboutGrants } from './grants.ts';
import { CHANNEL, listenForCommits } from './listen.ts';
import { migratePostgres } from './migrate.ts';
import { checkWritable, openPool } from './pool.ts';
import { checkSession, schemaFirst, schemaOf, writerSettings } from './session.ts';

interface Prepared {
  config: ConnectionConfig;
  schema: string;
  migration: MigrationReport;
}

async function prepare(options: DatabaseOptions, onError: (error: unknown) => void): Promise<Prepared> {
  const { client, config } = await connectFirst(options, onError);
  try {
    await checkSession(client);
    const schema = await schemaOf(client);
    const migration = await migratePostgres(client, schema, readMigrations('postgresql', options.steps), options);
    return { config, schema, migration: { ...migration, doubts: await doubtsAboutGrants(client, schema) } };
  } finally {
    await client.end();
  }
}

export async function openPostgres(options: DatabaseOptions, onError: (error: unknown) => void): Promise<Driver> {
  const { config, schema, migration } = await prepare(options, onError).catch((error) =>
    Promise.reject(cannotOpen('PostgreSQL', error, CURES)),
  );
  const connect = (pool: pg.Pool): RootClient =>
    // The two generated clients differ only in the isolation levels that they accept.
    new PrismaClient({
      adapter: new PrismaPg(pool, { schema, disposeExternalPool: true }),
      ...CLIENT_OPTIONS,
    }) as unknown as RootClient;

  const readPool = openPool(config, options.poolSize, options.connectionLifetime);
  // A pool of its own, so that a flood of reads cannot starve the writes.
  const writePool = openPool(config, 1, options.connectionLifetime);
  const [reader, writer] = [connect(readPool), connect(writePool)];
  await Promise.all([reader.$connect(), writer.$connect()]);
  const beginWrite = `${writerSettings(schema, options.stallTimeout)}; SET LOCAL lock_timeout = '1s';
    ${TAKE_WRITE_LOCK} RETURNING pg_notify('${CHANNEL}', '')::text`;
  const readRevision = `SELECT "value" FROM ${pg.escapeIdentifier(schema)}."Counter" WHERE "name" = 'revision'`;

  return {
    reader,
    migration,
    dialect: postgresDialect(schema),
    bulk: postgresBulk,
    watch: (wake) => listenForCommits(config, wake),
    // The planner uses the pg_trgm indexes by itself.
    narrowSearch: () => undefined,

    transaction: (work) =>
      writer.$transaction(async (tx) => {
        await tx.$executeRawUnsafe(beginWrite);
        return work(tx);
      }, TRANSACTION_OPTIONS),

    snapshot: (work) =>
      reader.$transaction(async (tx) => {
        await tx.$executeRawUnsafe(
          `SET TRANSACTION ISOLATION LEVEL REPEATABLE READ, READ ONLY; ${schemaFirst(schema)}`,
        );
        return work(tx);
      }, TRANSACTION_OPTIONS),

    async revision() {
      const { rows } = await readPool.query<{ value: string }>(readRevision);
      return Number(rows[0]?.value);
    },

    async check() {
      // A write that is under way will find out for itself.
      const isWriting = writePool.totalCount > writePool.idleCount;
      await checkWritable(isWriting ? readPool : writePool);
    },

    async close() {
      await Promise.all([reader.$disconnect(), writer.$disconnect()]);
    },
  };
}
