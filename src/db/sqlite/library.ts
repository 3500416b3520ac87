import { createRequire } from 'node:module';
import type Library from 'better-sqlite3';
import { hasCode } from '../faults.ts';

export type Connection = Library.Database;

/**
 * Version 13 crashes on Node 20. Version 12 aborts in garbage collection if it was compiled for Node 24.19 or later.
 * So 13 is an optional dependency, which npm installs wherever it can run.
 */
function load(): typeof Library {
  const require = createRequire(import.meta.url);
  try {
    if (Number.parseInt(process.versions.node, 10) >= 22) return require('better-sqlite3-13');
  } catch (error) {
    if (!hasCode(error, 'MODULE_NOT_FOUND')) throw error;
  }
  return require('better-sqlite3');
}

/** Open every connection with this: two copies of SQLite in one process would undo each other's file locks. */
export const Sqlite: typeof Library = load();
