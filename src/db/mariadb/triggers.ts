import type { Migration } from '../migrations.ts';
import type { Connection } from './connection.ts';

/** The triggers that the migrations have made, and the database lacks. Many a tool leaves them out of a dump. */
export async function lostTriggers(connection: Connection, migrations: Migration[]): Promise<string[]> {
  const wanted = new Set<string>();
  for (const { sql } of migrations)
    for (const [, verb, name = ''] of sql.matchAll(/^(CREATE|DROP) TRIGGER "(\w+)"/gm))
      wanted[verb === 'CREATE' ? 'add' : 'delete'](name);
  const rows = await connection.query(
    'SELECT trigger_name AS name FROM information_schema.triggers WHERE trigger_schema = database()',
  );
  if (rows.length === 0 && !connection.version.includes('MariaDB')) {
    // MySQL shows none to a user who may not change them.
    const grants = JSON.stringify(await connection.query('SHOW GRANTS'));
    if (!/ALL PRIVILEGES|TRIGGER/.test(grants)) return [];
  }
  return [...wanted].filter((name) => !rows.some((row) => row.name === name));
}
