import { OperatorError } from '../db/faults.ts';
import type { Row } from '../db/models.ts';
import type { Column } from '../records/transfer-spec.ts';
import type { CellReader } from './cells.ts';
import type { Placed } from './column-map.ts';
import { asCell } from './known-columns.ts';
import type { Reading } from './reading.ts';
import type { Report } from './report.ts';
import { BadCell, type Cell, isBlank, type NamedLine } from './sources/source.ts';

/** A row of the file, as the input of a mutation. It is plain data, so that it can wait on disk. */
export interface InputRow {
  line: number;
  row: number;
  input: Row;
  /** The file's name for each field that has a column. */
  names: Record<string, string>;
  /** Roughly how much memory it takes. */
  size: number;
  /** The fields whose cells could not be read. They have been reported, and are not in `input`. */
  unreadable?: string[];
  /** More input for a new record. Its `metadata` joins an old one's too. */
  starts?: Row;
  /** What the row counts as, unless its record is there already. */
  withdrawn?: string;
}

/** Parsed JSON takes several times its text's size. */
const JSON_SIZE = 10_000;

const DELETED = 'deleted';

/** Undefined for a cell that is not there, and a `BadCell` for one that is wrong. */
export function tryRead(cells: CellReader, field: string, column: Column, cell: Cell | undefined): unknown {
  try {
    return cell === undefined ? undefined : cells.read(field, column, cell);
  } catch (error) {
    if (error instanceof BadCell) return error;
    throw error;
  }
}

/** What a row is, if its cells are not to be read. */
export function reasonToSkip(
  { cells, known }: Reading,
  named: NamedLine,
  layout: Placed[],
): { what: string; isWithdrawn?: boolean } | undefined {
  const isDeleted = ({ field, column, cell }: Placed): boolean =>
    column.type === 'deletion' && tryRead(cells, field, column, cell(named)) === true;
  if (layout.some(isDeleted)) return { what: DELETED };
  if (!known) return undefined;
  const [{ origin }, row] = [known.reader, known.reader.rowOf(named)];
  const skipped = origin.skipped?.(row);
  const what = skipped ?? origin.withdrawn?.(row);
  return what === undefined ? undefined : { what, isWithdrawn: skipped === undefined };
}

function fill(
  result: InputRow,
  { cells, defaults }: Reading,
  named: NamedLine,
  layout: Placed[],
  report: Report,
): void {
  const { line, row, input } = result;
  for (const { field, column, name, cell } of layout) {
    const value = tryRead(cells, field, column, cell(named));
    if (value instanceof BadCell) {
      // In an export, one column may fill several fields.
      const isTold = layout.some((other) => other.name === name && result.unreadable?.includes(other.field));
      result.unreadable = [...(result.unreadable ?? []), field];
      if (!isTold) report.fault({ line, row, column: name, cause: value.message });
    } else if (field in defaults.values && String(value ?? '').trim() === '') {
      // An empty cell in any other column says nothing, like a column that is missing.
      if (column.clearable) input[field] = defaults.values[field];
    } else if (value === null ? column.clearable || column.required : value !== undefined) input[field] = value;
    if (typeof value === 'string') result.size += value.length;
    if (column.type === 'json') result.size += JSON_SIZE;
  }
}

function startsOf({ input }: InputRow, { cells, fields, defaults, known }: Reading, named: NamedLine): Row | undefined {
  if (!known) return undefined;
  const starts: Row = {};
  for (const [field, start] of Object.entries(known.target.starts ?? {})) {
    const column = fields[field];
    if (!column || [field, column.standIn ?? field].some((name) => name in input || name in defaults.values)) continue;
    const value = cells.read(field, column, asCell(start(known.reader.rowOf(named))));
    if (value !== null) starts[field] = value;
  }
  return starts;
}

/** The second of two readings, for the values. */
export async function* inputRows(reading: Reading, total: number, report: Report): AsyncGenerator<InputRow> {
  const namesIn = new WeakMap<Placed[], InputRow['names']>();
  let row = 0;
  for await (const named of reading.table.rows()) {
    const { line, cells } = named;
    const layout = reading.columns.layoutOf(named.names);
    const skip = reasonToSkip(reading, named, layout);
    row++;
    if (skip?.what === DELETED) report.deleted++;
    else if (named.isShifted || !cells.slice(named.names.length).every(isBlank))
      report.fault({
        line,
        row,
        cause: 'has more cells than the header has names. Is a separator within a value not quoted?',
      });
    else if (skip && !skip.isWithdrawn) report.skip(skip.what);
    else {
      const names = namesIn.get(layout) ?? Object.fromEntries(layout.map(({ field, name }) => [field, name]));
      namesIn.set(layout, names);
      const result: InputRow = { line, row, input: {}, names, size: 0 };
      fill(result, reading, named, skip ? layout.filter(({ field }) => field === 'restId') : layout, report);
      if (skip) result.withdrawn = skip.what;
      else if (reading.known) result.starts = startsOf(result, reading, named);
      yield result;
    }
  }
  if (row !== total) throw new OperatorError('The file changed while it was being read. Nothing was imported.');
}
