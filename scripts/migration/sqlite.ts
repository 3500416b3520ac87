import { OperatorError } from '../../src/db/faults.ts';
import { adapterOn } from '../../src/db/sqlite/adapter.ts';
import { type Connection, Sqlite } from '../../src/db/sqlite/library.ts';
import { withStatementCache } from '../../src/db/sqlite/statements.ts';
import { readModels } from '../models/read.ts';
import { sqlToReach } from './engine.ts';
import { replay, tryDraft, type Written } from './replay.ts';
import { sqliteParts } from './sqlite-parts.ts';
import { rebuiltTables, withChecksAndIds } from './sqlite-rebuild.ts';
import { IS_UPKEEP, joined, READ_COUNTERS, upkeep } from './upkeep.ts';

interface Stored {
  type: string;
  name: string;
  sql: string;
}

const OWN_TABLES = `pragma_table_list t WHERE t.schema = 'main' AND t.type = 'table' AND t.name NOT GLOB 'sqlite_*'`;

/** Each `Table.column`, and whether a row must be given a value for it. */
function columnsIn(connection: Connection): Map<string, boolean> {
  const query = `SELECT t.name || '.' || c.name, c."notnull" AND c.dflt_value IS NULL
    FROM (SELECT t.name FROM ${OWN_TABLES}) t, pragma_table_info(t.name) c`;
  const rows = connection.prepare<[], [string, bigint]>(query).raw().all();
  return new Map(rows.map(([name, isRequired]) => [name, Boolean(isRequired)]));
}

/** An empty database takes any column, but a shop's does not. */
function requireFillable(before: Map<string, boolean>, after: Map<string, boolean>): void {
  const tables = new Set([...before.keys()].map((column) => column.split('.')[0]));
  const [column] =
    [...after].find(([name, isRequired]) => isRequired && !before.get(name) && tables.has(name.split('.')[0])) ?? [];
  if (!column) return;
  throw new OperatorError(
    `Existing rows and older backups may have no value for ${column}. Make it optional, or give it a @default.`,
  );
}

async function draftOn(connection: Connection, models: string): Promise<string> {
  const namesFrom = (query: string): string[] => connection.prepare<[], string>(query).pluck().all();
  const stored = connection.prepare<[], Stored>('SELECT type, name, sql FROM sqlite_master').all();
  const searchTables = namesFrom(`SELECT name FROM pragma_table_list WHERE type = 'virtual'`);
  const changes = await sqlToReach('sqlite', models, {
    adapter: adapterOn(withStatementCache(connection)),
    otherTables: [...searchTables, ...namesFrom(`SELECT name FROM pragma_table_list WHERE type = 'shadow'`)],
  });

  // A trigger goes with its table, and one that names a missing table stops the copy from taking its place.
  const rebuilt = rebuiltTables(changes);
  const triggers = stored.filter(({ type }) => type === 'trigger');
  const displaced = triggers.filter(({ sql }) => rebuilt.some((table) => sql.includes(`"${table}"`)));
  const drop = (type: string, name: string): [string, string] => [name, `DROP ${type} "${name}";`];
  const parts = [
    ...triggers.filter((trigger) => !displaced.includes(trigger)).map(({ name }) => drop('TRIGGER', name)),
    ...searchTables.map((name) => drop('TABLE', name)),
  ];
  const { before, after } = upkeep(readModels(models), sqliteParts, {
    parts: new Map(parts.filter(([name]) => IS_UPKEEP.test(name))),
    counters: namesFrom(READ_COUNTERS),
  });
  return joined(
    [...displaced.map(({ name }) => `DROP TRIGGER "${name}";`), ...before],
    [withChecksAndIds(changes, (table) => stored.find(({ name }) => name === table)?.sql ?? '')],
    [...displaced.flatMap(({ name, sql }) => (IS_UPKEEP.test(name) ? [] : `${sql};`)), ...after],
  );
}

/** The SQL that takes these migrations' database to the models, and the columns whose data it drops. */
export async function draftSqlite(migrations: Written[], models: string): Promise<{ sql: string; dropped: string[] }> {
  const connection = new Sqlite(':memory:').defaultSafeIntegers();
  const run = (sql: string): unknown => connection.exec(`PRAGMA foreign_keys = OFF; BEGIN;\n${sql}\nCOMMIT`);
  try {
    await replay('SQLite', migrations, run);
    const before = columnsIn(connection);
    const sql = await draftOn(connection, models);
    await tryDraft('SQLite', sql, run);
    const after = columnsIn(connection);
    requireFillable(before, after);
    return { sql, dropped: [...before.keys()].filter((column) => !after.has(column)) };
  } finally {
    connection.close();
  }
}
