import { OperatorError } from '../db/faults.ts';
import type { Shelf } from '../db/shelf.ts';
import type { Origin, Target } from '../records/origin.ts';
import { type Column, DELETION_COLUMNS, TIME_COLUMNS, type TransferSpec } from '../records/transfer-spec.ts';
import { type CellOptions, CellReader } from './cells.ts';
import { ColumnMap, shownField } from './column-map.ts';
import { type Defaults, readDefaults } from './defaults.ts';
import { knownColumns } from './known-columns.ts';
import { OriginReader, originOf } from './origins.ts';
import type { Report } from './report.ts';
import { openTable } from './sources/open.ts';
import type { FormatOptions, Table } from './sources/source.ts';

export interface FileOptions extends Omit<CellOptions, 'note' | 'isOwn'>, FormatOptions {
  /** Each is "Column name=field". */
  map?: string[];
  /** Each is "field=value". */
  default?: string[];
  origins: Origin[];
}

/** An open file, and all that is settled about it before its rows are read. */
export interface Reading {
  table: Table;
  fields: Record<string, Column>;
  columns: ColumnMap;
  cells: CellReader;
  defaults: Defaults;
  /** For a recognised export. */
  known?: { reader: OriginReader; target: Target };
}

/** More than the fields of any header. */
const EXPORT_SCORE = 100;

/** Whether a header is this program's own, of any version. New columns have only ever been added at the end. */
function isOwnHeader(names: string[], { columns }: TransferSpec): boolean {
  const own = Object.keys({ ...columns, ...TIME_COLUMNS }).map(shownField);
  return names.includes('updatedAt') && names.every((name, index) => name === own[index]);
}

export async function startReading(
  file: string,
  spec: TransferSpec,
  options: FileOptions,
  report: Report,
  shelf: Shelf,
): Promise<Reading> {
  const { note } = report;
  const fields = { ...spec.columns, ...TIME_COLUMNS, ...DELETION_COLUMNS };
  const columns = new ColumnMap(fields, options.map ?? []);
  report.columns = columns.seen;
  const defaults = readDefaults(options.default ?? [], columns, { ...options, note });
  const table = await openTable(file, {
    ...options,
    kind: spec.name,
    shelf,
    note,
    recognise: (names) =>
      columns.recognise(names) + (originOf(options.origins, { names, format: 'CSV' }) ? EXPORT_SCORE : 0),
    writerOf: (outline) =>
      originOf(options.origins, outline) ? 'another' : isOwnHeader(outline.names, spec) ? 'this' : undefined,
  });
  const { names, format, headerLine } = table;
  Object.assign(report, { format, files: table.files });
  const cells = new CellReader({ ...options, note, isOwn: isOwnHeader(names, spec) });
  const reading: Reading = { table, fields, columns, cells, defaults };

  const origin = originOf(options.origins, table);
  const target = origin?.into[spec.name];
  if (origin && target) {
    const reader = new OriginReader(origin, shelf, note);
    report.recognised = origin.name;
    note(`Recognised ${origin.name}.`);
    columns.known = knownColumns(reader, target, fields);
    return { ...reading, known: { reader, target } };
  }
  const misplaced = origin && `The file is ${origin.name}, which imports as ${Object.keys(origin.into).join(' or ')}`;
  if (origin && (origin.format || !columns.layoutOf(names).some(({ column }) => column.required)))
    throw new OperatorError(`${misplaced}.`);
  if (origin) note(`${misplaced}. For ${spec.name} it was read as any other table.`);
  if (headerLine !== undefined && columns.layoutOf(names).length === 0) {
    const listed = `${headerLine > 0 ? `Line ${headerLine}` : '--columns'} has: ${names.slice(0, 12).join(', ').slice(0, 200)}`;
    throw new OperatorError(
      `No row names a known column. ${listed}\nName the columns with --map "Record name=title", or, if there is no header, with --columns id,title,….`,
    );
  }
  return reading;
}
