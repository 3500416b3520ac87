import { PrismaMariaDb } from '@prisma/adapter-mariadb';
import { PrismaClient } from '../generated/mysql/client.ts';
import { CLIENT_OPTIONS, type RootClient } from '../models.ts';
import type { Connection } from './connection.ts';
import type { Pool } from './pool.ts';

/** What to do with a connection around each of Prisma's transactions. */
export interface AroundTransaction {
  before(connection: Connection): Promise<unknown>;
  after(connection: Connection): Promise<unknown>;
}

/** A Prisma client on one of Gimlet's pools. */
export function clientOn(pool: Pool, around?: AroundTransaction): RootClient {
  const query: Connection['query'] = (...args) => pool.use((connection) => connection.query(...args));

  async function getConnection(): Promise<object> {
    const connection = await pool.take();
    const drop = (): Promise<void> => connection.close();
    // Neither is waited for: statements run in the order sent.
    around?.before(connection).catch(drop);
    return {
      query: connection.query.bind(connection),
      release: () => void Promise.resolve(around?.after(connection).catch(drop)).then(() => pool.giveBack(connection)),
      // Whoever waits for a statement is told of an error.
      on() {},
      off() {},
    };
  }

  // The adapter uses no more of a pool than this. As text a statement takes one round trip, and the server keeps nothing.
  const adapter = new PrismaMariaDb({ query, getConnection } as never, { useTextProtocol: true });
  return new PrismaClient({ adapter, ...CLIENT_OPTIONS }) as unknown as RootClient;
}
