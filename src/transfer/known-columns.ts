import type { Fed, Feed, Target } from '../records/origin.ts';
import type { Column } from '../records/transfer-spec.ts';
import type { Known, Placed } from './column-map.ts';
import type { OriginReader } from './origins.ts';
import { BadCell, type Cell } from './sources/source.ts';

export const asCell = (value: Fed): Cell => (value instanceof Error ? new BadCell(value.message) : (value ?? null));

/** In the place of a column's name. */
export const MADE_ID = '(made id)';

/** Where a recognised export has each field. */
export function knownColumns(reader: OriginReader, { fields }: Target, columns: Record<string, Column>): Known {
  function place(field: string, feed: Feed, names: string[]): Pick<Placed, 'name' | 'cell'> | undefined {
    const wanted = typeof feed === 'string' ? [feed] : feed.columns;
    const indexes = wanted.map((column) => reader.indexIn(names, column)).filter((index) => index >= 0);
    const [first = -1] = indexes;
    if (wanted.length > 0 && first < 0) return undefined;
    return {
      name: names[first] ?? `(${field})`,
      cell(line) {
        if (typeof feed === 'string') return line.cells[first];
        const spoiled = indexes.map((index) => line.cells[index]).find((cell) => cell instanceof BadCell);
        return spoiled ?? asCell(feed.value(reader.rowOf(line)));
      },
    };
  }
  return {
    cell: (line, index) => reader.inherited(line, index),
    placed: (names) =>
      Object.entries(columns).flatMap(([field, column]): Placed | [] => {
        const feed = fields[field];
        if (field === 'restId')
          return { field, column, rank: 0, name: MADE_ID, cell: (line) => reader.idOf(line, column) };
        const found = feed && place(field, feed, names);
        return found ? { field, column, rank: 0, ...found } : [];
      }),
  };
}
