import type { Database } from '../database.ts';
import { type Client, type Row, TABLE_NAMES, type Table } from '../models.ts';
import type { Storage } from '../storage/storage.ts';
import { readTable } from './tables.ts';

/** Where a table's rows are not simply copied out and back. */
export interface TableRule {
  /** Whether each store makes this row for itself, so that no restore brings it. */
  isBuiltIn?(row: Row): boolean;
  /** Its rows are no data of the shop's: a store that has only these is empty, and a restore replaces them. */
  isIncidental?: boolean;
  /** The row to insert, where triggers will change it. */
  toInsert?(row: Row): Row;
  /** The uploaded file that a row stands for, and what to do if it is lost. */
  fileOf?(row: Row): { name: string; size: number; cure: string };
}

export type BackupRules = Partial<Record<Table, TableRule>>;

/** What is backed up, or restored into. */
export interface BackupStore {
  db: Database;
  uploads: Storage;
  uploadFolder: string;
  rules: BackupRules;
}

export function holdsData(rules: BackupRules, table: Table, rows: Row[]): boolean {
  const { isIncidental, isBuiltIn } = rules[table] ?? {};
  return table !== 'Counter' && !isIncidental && !rows.every((row) => isBuiltIn?.(row));
}

/** Undefined for an empty store. */
export async function firstFilledTable(rules: BackupRules, client: Client): Promise<Table | undefined> {
  for (const table of TABLE_NAMES)
    for await (const rows of readTable(client, table)) if (holdsData(rules, table, rows)) return table;
  return undefined;
}
