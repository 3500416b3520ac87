import type { DatabaseOptions } from '../driver.ts';
import { type Cures, withFirstTls } from '../remote/opening.ts';
import { activityProbe } from '../remote/silence.ts';
import { readLogin } from './address.ts';
import { Connection, type ConnectionConfig } from './connection.ts';
import { openSession } from './session.ts';

export const CURES: Cures = [
  [/ER_BAD_DB_ERROR/, 'Create it with CREATE DATABASE, or check its name in DATABASE_URL.'],
  [/ER_DBACCESS_DENIED_ERROR/, 'Check its name in DATABASE_URL, and GRANT ALL on it to this user.'],
  [/ER_ACCESS_DENIED/, 'Check the user and the password in DATABASE_URL.'],
];

/** Any user sees its own threads. One that waits for the network is not at work. */
const RUNNING = `SELECT id FROM information_schema.processlist
  WHERE command = 'Query' AND id <> connection_id() AND coalesce(state, '') NOT REGEXP '(to|from) (net|client)'`;

const failsWith = (error: unknown, ...codes: number[]): boolean => codes.includes(Object(error).errno);

function threadProbe(config: ConnectionConfig): ConnectionConfig['isRunning'] {
  async function ask(): Promise<number[]> {
    const connection = await Connection.open({ ...config, connectionTimeoutMillis: config.patience * 1000 });
    const threads = await connection.query(RUNNING).finally(() => void connection.close());
    return threads.map(({ id }) => Number(id));
  }
  const isRunning = activityProbe(ask, (error) => failsWith(error, 1040, 1203, 1226));
  return (thread) => isRunning((id) => id === thread);
}

/** Makes the first connection, which has no time limit on its statements, and so settles how all later ones are made. */
export async function connectFirst(
  options: DatabaseOptions,
  onError: ConnectionConfig['onError'],
): Promise<{ connection: Connection; config: ConnectionConfig }> {
  const { tlsChoices, ...login } = readLogin(options.url);
  return withFirstTls(
    tlsChoices,
    (error) => failsWith(error, 1045, 3159),
    async (ssl) => {
      const plain = { ...login, ssl, patience: options.stallTimeout, isRunning: async () => false, onError };
      const config = { ...plain, isRunning: threadProbe(plain) };
      return { connection: await openSession(config, 0), config };
    },
  );
}
