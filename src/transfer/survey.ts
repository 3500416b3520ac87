import { isReservable } from '../db/counters.ts';
import type { SeenKeys } from '../db/seen-keys.ts';
import { Numeral } from '../http/bodies/sent.ts';
import { MADE_ID } from './known-columns.ts';
import type { Reading } from './reading.ts';
import type { Report } from './report.ts';
import { reasonToSkip, tryRead } from './rows.ts';
import { BareNull, type NamedLine, quotedList, tooLarge } from './sources/source.ts';

export interface Survey {
  total: number;
  /** The highest id in the file that new ids must continue after. */
  highestId: number;
}

/** What a row counts for beside its text, so that a flood of tiny ones meets the limit too. */
const ROW_SIZE = 100;

/** A workbook can repeat one row, or one long text, without end. */
function sizeGuard(maxUnpacked = Number.POSITIVE_INFINITY): (line: NamedLine) => void {
  let size = 0;
  return ({ cells }) => {
    size += ROW_SIZE;
    for (const cell of cells) size += typeof cell === 'string' ? cell.length : cell instanceof Numeral ? 10 : 1;
    if (size > maxUnpacked) throw tooLarge(maxUnpacked);
  };
}

/** The first of two readings. It learns the columns' habits, and finds values that must be unique and are not. */
export async function survey(
  reading: Reading,
  { seen, report, maxUnpacked }: { seen: SeenKeys; report: Report; maxUnpacked: number | undefined },
  progress: (rows: number) => void,
): Promise<Survey> {
  const { table, columns, cells, known } = reading;
  const found: Survey = { total: 0, highestId: 0 };
  await known?.reader.index(table, sizeGuard(maxUnpacked));
  const count = sizeGuard(maxUnpacked);
  for await (const named of table.rows()) {
    const { line } = named;
    const layout = columns.layoutOf(named.names);
    count(named);
    progress(++found.total);
    const isSkipped = reasonToSkip(reading, named, layout) !== undefined;
    const nulls = named.cells.filter((cell) => cell instanceof BareNull);
    if (nulls.length > 0)
      cells.hasNulls ||= nulls.some(
        (cell) => !layout.some((placed) => placed.column.required && placed.cell(named) === cell),
      );
    for (const placed of layout) {
      const { field, column, name } = placed;
      const value = column.unique && tryRead(cells, field, column, placed.cell(named));
      // Even a deleted row's id must not be given out again.
      if (field === 'restId' && typeof value === 'string' && isReservable(value))
        found.highestId = Math.max(found.highestId, Number(value));
      if (isSkipped) continue;
      if (column.type !== 'text') cells.observe(field, column, placed.cell(named), () => report.at(line), name);
      const earlier = typeof value === 'string' ? seen.add(`${field}:${value}`, line) : undefined;
      if (earlier === undefined) continue;
      const isMade = name === MADE_ID;
      const cause = `${isMade ? 'is the same record' : `is ${JSON.stringify(value)},`} as ${report.at(earlier)}`;
      report.fault({ line, row: found.total, column: isMade ? undefined : name, cause });
    }
  }
  columns.checkMappings();
  const ignored = [...columns.seen].flatMap(([name, fields]) => (fields.length > 0 ? [] : name));
  // An export has dozens, so only those are named that a plain table would have read.
  const isTelling = (name: string): boolean => (columns.fieldNamed(name)?.field ?? 'restId') !== 'restId';
  const named = known ? ignored.filter((name) => !known.reader.origin.format && isTelling(name)) : ignored;
  if (named.length > 0) report.note(`Ignored columns: ${quotedList(named)}. Use --map "Column=field" to import one.`);
  cells.settle();
  return found;
}
