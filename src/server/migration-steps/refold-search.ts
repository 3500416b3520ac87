import type { RawQuery } from '../../db/bulk.ts';
import { loosened } from '../../db/fold.ts';

/** With how many rows to hold at once. */
const COLUMNS: [table: string, column: string, batch: number][] = [
  ['Album', 'searchText', 1000],
  ['Article', 'searchTitle', 1000],
  ['Article', 'searchText', 10],
  ['Sku', 'searchText', 1000],
  ['Todo', 'searchText', 500],
];

/** No record changes, so neither do versions nor the change log. */
export async function refoldSearch(query: RawQuery): Promise<void> {
  for (const [table, column, batch] of COLUMNS) {
    const next = `SELECT "id", "${column}" AS "text" FROM "${table}" WHERE "id" > ? ORDER BY "id" LIMIT ${batch}`;
    for (let rows = await query(next, -1); rows.length > 0; rows = await query(next, rows.at(-1)?.id)) {
      for (const { id, text } of rows) {
        const refolded = loosened(String(text));
        if (refolded !== text) await query(`UPDATE "${table}" SET "${column}" = ? WHERE "id" = ?`, refolded, id);
      }
    }
  }
}
