// Prisma's engine cannot draft for MariaDB without a server. So each of its migrations keeps the models that it leads
// to, and a draft is the difference between those and today's.
import { existsSync, readFileSync } from 'node:fs';
import { COLLATE } from '../../src/db/mariadb/session.ts';
import { readMigrations } from '../../src/db/migrations.ts';
import { readModels } from '../models/read.ts';
import { mariaDbParts, mariaDbTables, type TableLayout } from './mariadb-tables.ts';
import { countersOf, joined, type Parts, upkeep } from './upkeep.ts';

export const KEPT_MODELS = 'models.txt';

/** A migration that changes no table need keep none. */
export function migratedModels(): string {
  const kept = readMigrations('mariadb')
    .map(({ name }) => new URL(`../../prisma/migrations/mariadb/${name}/${KEPT_MODELS}`, import.meta.url))
    .findLast((file) => existsSync(file));
  return kept ? readFileSync(kept, 'utf8') : '';
}

/** The parts of `these` that `those` lack, or have in another form. */
const differing = (these: Parts, those?: Parts): [string, string][] =>
  [...these].filter(([name, sql]) => those?.get(name) !== sql);

/** One statement, which takes effect whole or not at all. */
const alter = (table: string, changes: string[]): string[] =>
  changes.length > 0 ? [`ALTER TABLE "${table}" ${changes.join(',\n    ')};`] : [];

function create(table: string, { columns, indexes, foreignKeys }: TableLayout): string {
  const lines = [columns, indexes, foreignKeys].flatMap((parts) => [...parts.values()]);
  return `CREATE TABLE "${table}" (\n    ${lines.join(',\n    ')}\n) ENGINE = InnoDB ROW_FORMAT = DYNAMIC\n  CHARACTER SET utf8mb4 ${COLLATE};\n`;
}

function change(table: string, was: TableLayout, is: TableLayout): string[] {
  return alter(table, [
    ...differing(was.indexes, is.indexes).map(([name]) => `DROP INDEX "${name}"`),
    ...[...was.columns.keys()].flatMap((name) => (is.columns.has(name) ? [] : `DROP COLUMN "${name}"`)),
    ...differing(is.columns, was.columns).map(
      ([name, sql]) => `${was.columns.has(name) ? 'MODIFY' : 'ADD'} COLUMN ${sql}`,
    ),
    ...[...differing(is.indexes, was.indexes), ...differing(is.foreignKeys, was.foreignKeys)].map(
      ([, sql]) => `ADD ${sql}`,
    ),
  ]);
}

/** The SQL that takes a database from one set of models to another. */
export function draftMariaDb(from: string, to: string): string {
  const [old, tables] = [mariaDbTables(from), mariaDbTables(to)];
  const oldModels = readModels(from);
  const triggers = oldModels.flatMap((model) => [...mariaDbParts(model).keys()]);
  const present = {
    parts: new Map(triggers.map((name) => [name, `DROP TRIGGER "${name}";`])),
    counters: oldModels.flatMap((model) => countersOf(model).map(([name]) => name)),
  };
  const { before, after } = upkeep(readModels(to), mariaDbParts, present, 'CHAR');
  const unlinked = [...old].flatMap(([table, { foreignKeys }]) =>
    alter(
      table,
      differing(foreignKeys, tables.get(table)?.foreignKeys).map(([name]) => `DROP FOREIGN KEY "${name}"`),
    ),
  );
  const changed = [...tables].flatMap(([table, layout]) => {
    const was = old.get(table);
    return was ? change(table, was, layout) : create(table, layout);
  });
  const dropped = [...old.keys()].flatMap((table) => (tables.has(table) ? [] : `DROP TABLE "${table}";`));
  return joined(before, unlinked, changed, dropped, after);
}
