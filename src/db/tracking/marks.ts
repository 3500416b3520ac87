import { TABLES } from '../generated/tables.ts';
import { TABLE_NAMES, type Table } from '../models.ts';

// A mark names something that a result may rest on, and that a commit may change. A table's name is the mark of any
// change to that table.

export const ANY_COMMIT = '*';

/** Changes to rows of a table that the change log does not name. */
export const unloggedMark = (table: Table): string => `${table}?`;

/** The rows that have this value in one of their table's `keyColumns`. */
export const rowsMark = (table: Table, column: string, value: unknown): string => `${table}.${column}=${value}`;

const KEY_COLUMNS = new Map(
  TABLE_NAMES.map((table) => {
    const { key, hasRestId, links } = TABLES[table];
    return [table, key.join() === 'id' ? ['id', ...(hasRestId ? ['restId'] : []), ...Object.keys(links)] : []];
  }),
);

/** The columns by which single rows are followed. Of these, only a link ever changes. */
export const keyColumns = (table: Table): string[] => KEY_COLUMNS.get(table) ?? [];

/** The table of a subject in the change log, such as `GiftCard` for `GIFT_CARD`. */
export function tableOfSubject(subject: unknown): Table | undefined {
  const name = String(subject).replaceAll('_', '');
  return TABLE_NAMES.find((table) => table.toUpperCase() === name);
}

/** The counter of the commits that said what they changed. With a table, of those that changed it past the log. */
export const commitCounter = (table?: Table): string => `revision:${table ?? 'described'}`;
