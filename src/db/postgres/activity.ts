import pg from 'pg';
import { hasCode } from '../faults.ts';
import { activityProbe } from '../remote/silence.ts';

/** Behind a pooler a connection does not know its own process, so a statement is known by its text and its age. */
const RUNNING = `
  SELECT query FROM pg_catalog.pg_stat_activity
  WHERE datname = current_database() AND usename = session_user AND pid <> pg_backend_pid() AND (
    state = 'disabled' OR
    state = 'active' AND wait_event_type IS DISTINCT FROM 'Client' AND query_start < now() - make_interval(secs => $1)
  )`;

const TOO_MANY_CONNECTIONS = '53300';

export function statementProbe(config: pg.ClientConfig, patience: number): (statement: string) => Promise<boolean> {
  /** The starts of the running statements. */
  async function ask(): Promise<string[]> {
    const client = new pg.Client(config).on('error', () => {});
    const timer = setTimeout(() => client.connection.stream.destroy(), patience * 1000).unref();
    try {
      await client.connect();
      return (await client.query<{ query: string }>(RUNNING, [patience / 4])).rows.map(({ query }) => query);
    } finally {
      void client.end().then(() => clearTimeout(timer));
    }
  }
  const isRunning = activityProbe(ask, (error) => hasCode(error, TOO_MANY_CONNECTIONS));
  return (statement) => isRunning((start) => statement.startsWith(start));
}
