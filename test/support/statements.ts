import pg from 'pg';
import { vi } from 'vitest';
import { Connection } from '../../src/db/mariadb/connection.ts';
import { Sqlite } from '../../src/db/sqlite/library.ts';
import { PROVIDER } from './place.ts';

const sumOfLengths = (results) => results.reduce((sum, { value }) => sum + (value?.length ?? 0), 0);
const sqliteStatement = () => Object.getPrototypeOf(new Sqlite(':memory:').prepare('SELECT 1'));

/** For each driver: the method to watch, and what its calls show. */
const { statements, rows } = {
  sqlite: {
    statements: [sqliteStatement, 'all', ({ contexts }) => contexts.map(({ source }) => source)],
    rows: [sqliteStatement, 'all', ({ results }) => sumOfLengths(results)],
  },
  postgresql: {
    statements: [() => pg.Client.prototype, 'query', ({ calls }) => calls.map(([query]) => query.text)],
    // A pool asks its clients with callbacks, so the rows are counted as they arrive.
    rows: [() => pg.Query.prototype, 'handleDataRow', ({ calls }) => calls.length],
  },
  mariadb: {
    statements: [() => Connection.prototype, 'query', ({ calls }) => calls.map(([query]) => query.sql)],
    rows: [() => Connection.prototype, 'query', ({ settledResults }) => sumOfLengths(settledResults)],
  },
}[PROVIDER];

async function watching([ownerOf, method, read], work) {
  const spy = vi.spyOn(ownerOf(), method);
  try {
    await work();
    return read(spy.mock);
  } finally {
    spy.mockRestore();
  }
}

/** How many rows the real driver returns while `work` runs. */
export const countRowsRead = (work) => watching(rows, work);

/** How many statements reach the real driver while `work` runs; by default those about the catalogue. */
export async function countStatements(work, pattern = /[`"](Album|Article|Category|Artist|Genre|Sku)/) {
  return (await watching(statements, work)).filter((sql) => pattern.test(sql)).length;
}
