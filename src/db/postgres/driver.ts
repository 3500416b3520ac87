import { PrismaPg } from '@prisma/adapter-pg';
import pg from 'pg';
import { type DatabaseOptions, type Driver, type MigrationReport, TRANSACTION_OPTIONS } from '../driver.ts';
import { messageOf, OperatorError } from '../faults.ts';
import { PrismaClient } from '../generated/postgresql/client.ts';
import { readMigrations } from '../migrations.ts';
import { CLIENT_OPTIONS, type RootClient } from '../models.ts';
import { postgresBulk } from './bulk.ts';
import { CHANNEL, listenForCommits } from './listen.ts';
import { migratePostgres } from './migrate.ts';

const CONNECT_TIMEOUT_MS = 3000;

/**
 * Every writer, on every instance, locks this one row first. Writes are therefore serial, as on SQLite:
 * a check made in a transaction still holds at its commit, and change-log ids commit in order.
 * The time-outs keep a stalled instance from holding the others up.
 */
const TAKE_WRITE_LOCK = `
  UPDATE "Counter" SET "value" = "value" + 1
  WHERE "name" = 'revision' AND (
    SELECT set_config('lock_timeout', '1s', true) || set_config('idle_in_transaction_session_timeout', '30s', true)
  ) IS NOT NULL
  RETURNING pg_notify('${CHANNEL}', '')::text`;

async function prepareDatabase(config: pg.ClientConfig): Promise<MigrationReport> {
  const client = new pg.Client(config).on('error', () => {});
  try {
    await client.connect();
    const { rows } = await client.query<{ server_encoding: string }>('SHOW server_encoding');
    if (rows[0]?.server_encoding !== 'UTF8') throw new Error('its encoding must be UTF8');
    return await migratePostgres(client, readMigrations('postgresql'));
  } catch (error) {
    if (error instanceof OperatorError) throw error;
    const cause = messageOf(error);
    const cure = cause.includes('statement_timeout')
      ? 'Behind a pooler, set GIMLET_DB_STATEMENT_TIMEOUT=0.'
      : 'Check DATABASE_URL.';
    throw new OperatorError(`Cannot open the PostgreSQL database: ${cause}. ${cure}`);
  } finally {
    await client.end();
  }
}

export async function openPostgres(options: DatabaseOptions): Promise<Driver> {
  const timeout = options.statementTimeout * 1000;
  const config = {
    connectionString: options.url,
    connectionTimeoutMillis: CONNECT_TIMEOUT_MS,
    keepAlive: true,
    statement_timeout: timeout || undefined,
  };
  const migration = await prepareDatabase(config);

  const openPool = (max: number): pg.Pool =>
    new pg.Pool({
      ...config,
      max,
      maxLifetimeSeconds: options.connectionLifetime,
      // The client's own time-out, for a server that has gone silent.
      ...(timeout > 0 && { query_timeout: timeout + 1000 }),
    });
  const connect = (pool: pg.Pool): RootClient =>
    // The two generated clients differ only in the isolation levels that they accept.
    new PrismaClient({
      adapter: new PrismaPg(pool, { disposeExternalPool: true }),
      ...CLIENT_OPTIONS,
    }) as unknown as RootClient;

  const readPool = openPool(options.poolSize);
  const reader = connect(readPool);
  // A pool of its own, so that a flood of reads cannot starve the writes.
  const writer = connect(openPool(1));
  await Promise.all([reader.$connect(), writer.$connect()]);

  return {
    reader,
    migration,
    bulk: postgresBulk,
    watch: (wake) => listenForCommits(config, wake),
    // The planner uses the pg_trgm indexes by itself.
    narrowSearch: () => undefined,

    transaction: (work) =>
      writer.$transaction(async (tx) => {
        await tx.$executeRawUnsafe(TAKE_WRITE_LOCK);
        return work(tx);
      }, TRANSACTION_OPTIONS),

    snapshot: (work) =>
      reader.$transaction(async (tx) => {
        await tx.$executeRaw`SET TRANSACTION ISOLATION LEVEL REPEATABLE READ, READ ONLY`;
        return work(tx);
      }, TRANSACTION_OPTIONS),

    async revision() {
      const { rows } = await readPool.query<{ value: string }>(
        `SELECT "value" FROM "Counter" WHERE "name" = 'revision'`,
      );
      return Number(rows[0]?.value);
    },

    async close() {
      await Promise.all([reader.$disconnect(), writer.$disconnect()]);
    },
  };
}
