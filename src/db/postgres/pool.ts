import pg from 'pg';
import { requestWait } from '../remote/opening.ts';
import { Connection, type ConnectionConfig } from './connection.ts';

function readOnly(message: string): Error {
  // The code that PostgreSQL itself gives a write there.
  return Object.assign(new Error(message), { code: '25006' });
}

/** A standby lags, so even a read must not go there. */
export async function refuseStandby(client: pg.ClientBase): Promise<void> {
  const { rows } = await client.query<{ standby: boolean }>('SELECT pg_is_in_recovery() AS standby');
  if (rows[0]?.standby) throw readOnly('it is a read-only standby');
}

export function openPool(config: ConnectionConfig, max: number, maxLifetimeSeconds: number): pg.Pool {
  const pool = new pg.Pool({
    ...config,
    connectionTimeoutMillis: requestWait(config.connectionTimeoutMillis),
    max,
    maxLifetimeSeconds,
    Client: Connection,
    onConnect: refuseStandby,
  });
  // Prisma releases a connection even if its ROLLBACK failed. The pool drops one that is ending.
  return pool.on('release', (_, client) => {
    if (client instanceof Connection && !client.isReusable) void client.end();
  });
}

/** Throws unless the pool's next connection leads to a database that takes writes. One that does not is dropped. */
export async function checkWritable(pool: pg.Pool): Promise<void> {
  const client = await pool.connect();
  let isWritable = false;
  try {
    const { rows } = await client.query<{ transaction_read_only: string }>('SHOW transaction_read_only');
    isWritable = rows[0]?.transaction_read_only === 'off';
  } finally {
    client.release(!isWritable);
  }
  if (!isWritable) throw readOnly('The database is read-only');
}
