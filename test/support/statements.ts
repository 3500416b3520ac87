import pg from 'pg';
import { vi } from 'vitest';
import { Sqlite } from '../../src/db/sqlite/library.ts';
import { POSTGRES } from './place.ts';

const spyOnDriver = () =>
  POSTGRES
    ? vi.spyOn(pg.Client.prototype, 'query')
    : vi.spyOn(Object.getPrototypeOf(new Sqlite(':memory:').prepare('SELECT 1')), 'all');

/** How many rows the real driver returns while `work` runs. */
export async function countRowsRead(work) {
  // A pool asks its clients with callbacks, so PostgreSQL's rows are counted as they arrive.
  const spy = POSTGRES ? vi.spyOn(pg.Query.prototype, 'handleDataRow') : spyOnDriver();
  try {
    await work();
    return POSTGRES ? spy.mock.calls.length : spy.mock.results.reduce((sum, { value }) => sum + value.length, 0);
  } finally {
    spy.mockRestore();
  }
}

/** How many statements reach the real driver while `work` runs; by default those about the catalogue. */
export async function countStatements(work, pattern = /[`"](Album|Article|Category|Artist|Genre|Sku)/) {
  const spy = spyOnDriver();
  try {
    await work();
    const statements = POSTGRES
      ? spy.mock.calls.map(([query]) => query.text)
      : spy.mock.contexts.map(({ source }) => source);
    return statements.filter((sql) => pattern.test(sql)).length;
  } finally {
    spy.mockRestore();
  }
}
