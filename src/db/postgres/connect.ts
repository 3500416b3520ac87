import type pg from 'pg';
import type { DatabaseOptions } from '../driver.ts';
import { hasCode } from '../faults.ts';
import { readAddress } from '../remote/address.ts';
import { type Cures, withFirstTls } from '../remote/opening.ts';
import { statementProbe } from './activity.ts';
import { Connection, type ConnectionConfig } from './connection.ts';

export const CURES: Cures = [
  [/startup parameter.*statement_timeout/, 'Behind a pooler, set GIMLET_DB_STATEMENT_TIMEOUT=0.'],
];

const refusesLogin = (error: unknown): boolean => hasCode(error, '28000');

/** Makes the first connection, and so settles how all later ones are made. */
export async function connectFirst(
  options: DatabaseOptions,
  onError: ConnectionConfig['onError'],
): Promise<{ client: pg.Client; config: ConnectionConfig }> {
  const { tlsChoices, ...address } = readAddress(options.url, Boolean(process.env.PGSSLMODE));
  const patience = options.stallTimeout;
  return withFirstTls(tlsChoices, refusesLogin, async (ssl) => {
    const plain = { ...address, ssl, keepAlive: true, statement_timeout: options.statementTimeout * 1000 || undefined };
    const config = { ...plain, patience, isRunning: statementProbe(plain, patience), onError };
    const client: pg.Client = new Connection(config);
    try {
      await client.connect();
      return { client, config };
    } catch (error) {
      await client.end();
      throw error;
    }
  });
}
