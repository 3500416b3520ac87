import pg from 'pg';
import { OperatorError } from '../faults.ts';
import { refuseStandby } from './pool.ts';

/** The settings that Gimlet needs, and cannot always set for itself. */
const NEEDED: [name: string, value: RegExp, cure: string][] = [
  ['server_encoding', /^UTF8$/, 'Create the database with the encoding UTF8.'],
  ['client_encoding', /^UTF8$/, "Run: ALTER ROLE CURRENT_USER SET client_encoding = 'UTF8'"],
  ['DateStyle', /^ISO/, "Run: ALTER ROLE CURRENT_USER SET DateStyle = 'ISO'"],
  ['session_replication_role', /^(origin|local)$/, 'That turns off the triggers that keep the stock. Reset it.'],
];

export async function checkSession(client: pg.Client): Promise<void> {
  await refuseStandby(client);
  const { rows } = await client.query<Record<string, string>>(
    `SELECT ${NEEDED.map(([name]) => `current_setting('${name}') AS "${name}"`)}`,
  );
  for (const [name, value, cure] of NEEDED) {
    const found = rows[0]?.[name] ?? '';
    if (!value.test(found)) throw new OperatorError(`The PostgreSQL database's ${name} is ${found}. ${cure}`);
  }
}

/** Where the tables are; for a new shop `public`, unless the role may create them only in a schema of its own. */
export async function schemaOf(client: pg.Client): Promise<string> {
  const { rows } = await client.query<{ name: string }>(`
    SELECT nspname AS name FROM pg_namespace n
    WHERE nspname = 'public' OR nspname = ANY (current_schemas(false))
    ORDER BY ARRAY(SELECT relname FROM pg_class WHERE relnamespace = n.oid) @> '{_prisma_migrations,Counter,Change}' DESC,
      has_schema_privilege(oid, 'CREATE') DESC, nspname = 'public' DESC, array_position(current_schemas(false), nspname)`);
  return rows[0]?.name ?? 'public';
}

/**
 * The first statements of every transaction that writes. `LOCAL` settings hold behind a pooler too.
 * The time-outs keep a stalled instance from holding the others up.
 */
export function writerSettings(schema: string, stallTimeout: number): string {
  const stallMs = Math.ceil(stallTimeout * 1000);
  return `SET TRANSACTION ISOLATION LEVEL READ COMMITTED;
    SET LOCAL idle_in_transaction_session_timeout = ${stallMs};
    SET LOCAL tcp_user_timeout = ${stallMs};
    SELECT set_config('synchronous_commit', 'on', true) WHERE current_setting('synchronous_commit') = 'off';
    ${schemaFirst(schema)}`;
}

/** The rest of the path stays, since `pg_trgm` may be installed anywhere on it. */
export function schemaFirst(schema: string): string {
  const first = pg.escapeLiteral(pg.escapeIdentifier(schema));
  return `SELECT set_config('search_path', concat_ws(', ', ${first}, nullif(current_setting('search_path'), '')), true)`;
}
