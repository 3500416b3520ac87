import type { Model } from '../models/read.ts';
import type { Parts } from './upkeep.ts';

type Part = [name: string, sql: string];

function trigger(name: string, event: string, ...statements: string[]): Part {
  return [
    name,
    `CREATE TRIGGER "${name}" AFTER ${event} BEGIN\n${statements.map((sql) => `    ${sql};\n`).join('')}END;`,
  ];
}

function countParts(table: string, column: string | undefined): Part[] {
  const move = (sign: string, row: string): string =>
    `UPDATE "Counter" SET "value" = "value" ${sign} 1 WHERE "name" = 'rows:${table}${column ? `:' || ${row}."${column}"` : "'"}`;
  const [add, subtract] = [move('+', 'NEW'), move('-', 'OLD')];
  return [
    trigger(`${table}_insert_count`, `INSERT ON "${table}"`, add),
    ...(column ? [trigger(`${table}_update_count`, `UPDATE OF "${column}" ON "${table}"`, subtract, add)] : []),
    trigger(`${table}_delete_count`, `DELETE ON "${table}"`, subtract),
  ];
}

/** The text is already folded, so the index need not fold it again. */
function searchParts(table: string): Part[] {
  const index = `"${table}Search"`;
  const create = `CREATE VIRTUAL TABLE ${index} USING fts5(
    "searchText", content='${table}', content_rowid='id', tokenize='trigram case_sensitive 1', detail=none, columnsize=0
);
INSERT INTO ${index} (${index}) VALUES ('rebuild');`;
  const add = `INSERT INTO ${index} (rowid, "searchText") VALUES (NEW."id", NEW."searchText")`;
  const remove = `INSERT INTO ${index} (${index}, rowid, "searchText") VALUES ('delete', OLD."id", OLD."searchText")`;
  const change = `UPDATE OF "searchText" ON "${table}" WHEN OLD."searchText" <> NEW."searchText"`;
  return [
    [`${table}Search`, create],
    trigger(`${table}_insert_search`, `INSERT ON "${table}"`, add),
    trigger(`${table}_update_search`, change, remove, add),
    trigger(`${table}_delete_search`, `DELETE ON "${table}"`, remove),
  ];
}

export function sqliteParts({ name, counted, isSearched }: Model): Parts {
  return new Map([...(counted ? countParts(name, counted.column) : []), ...(isSearched ? searchParts(name) : [])]);
}
