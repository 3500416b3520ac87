import { isReservable } from '../db/counters.ts';
import { OperatorError } from '../db/faults.ts';
import type { Row } from '../db/models.ts';
import type { SeenKeys } from '../db/seen-keys.ts';
import { DELETION_COLUMNS, TIME_COLUMNS, type TransferSpec } from '../records/transfer-spec.ts';
import { type CellOptions, CellReader } from './cells.ts';
import { ColumnMap, type Placed } from './column-map.ts';
import type { Report } from './report.ts';
import { openSource } from './sources/open.ts';
import { BadCell, isBlank, type NamedLine, type ReadOptions, type Source } from './sources/source.ts';

export interface FileOptions extends Omit<CellOptions, 'note'>, Pick<ReadOptions, 'encoding' | 'sheet' | 'kinds'> {
  /** Each is "Column name=field". */
  map: string[];
}

/** A row of the file, as the input of a mutation. */
export interface InputRow {
  line: number;
  row: number;
  input: Row;
  layout: Placed[];
  /** The fields whose cells could not be read. They have been reported, and are not in `input`. */
  unreadable: string[];
  /** Roughly how much memory it takes. */
  size: number;
}

/** Parsed JSON takes several times its text's size. */
const JSON_SIZE = 10_000;

/** Reads a file twice: first to learn its columns' habits, then for its values. */
export class RowReader {
  total = 0;
  /** The highest id in the file that new ids must continue after. */
  highestId = 0;

  private constructor(
    private readonly source: Source,
    private readonly columns: ColumnMap,
    private readonly cells: CellReader,
    private readonly report: Report,
  ) {}

  static async open(file: string, spec: TransferSpec, options: FileOptions, report: Report): Promise<RowReader> {
    const { note } = report;
    const columns = new ColumnMap({ ...spec.columns, ...TIME_COLUMNS, ...DELETION_COLUMNS }, options.map);
    const source = await openSource(file, { ...options, recognise: columns.recognise, note });
    return new RowReader(source, columns, new CellReader({ ...options, note }), report);
  }

  async survey(seen: SeenKeys, progress: (rows: number) => void): Promise<void> {
    for await (const named of this.source()) {
      const { line, names, cells } = named;
      const layout = this.columns.layoutOf(names);
      progress(++this.total);
      const isDeleted = this.isDeleted(named, layout);
      for (const placed of layout) {
        const { field, column, name, index } = placed;
        const value = column.unique && this.tryRead(named, placed);
        // Even a deleted row's id must not be given out again.
        if (field === 'restId' && typeof value === 'string' && isReservable(value))
          this.highestId = Math.max(this.highestId, Number(value));
        if (isDeleted) continue;
        this.cells.observe(field, column, cells[index] ?? null, line, name);
        const earlier = typeof value === 'string' ? seen.add(`${field}:${value}`, line) : undefined;
        if (earlier !== undefined)
          this.report.fault({
            line,
            row: this.total,
            column: name,
            cause: `is ${JSON.stringify(value)}, as on line ${earlier}`,
          });
      }
    }
    this.columns.checkMappings();
    const ignored = [...this.columns.ignored].map((name) => JSON.stringify(name));
    if (ignored.length > 0)
      this.report.note(`Ignored columns: ${ignored.join(', ')}. Use --map "Column=field" to import one.`);
    this.cells.settle();
  }

  async *rows(): AsyncGenerator<InputRow> {
    let row = 0;
    for await (const named of this.source()) {
      const layout = this.columns.layoutOf(named.names);
      row++;
      if (this.isDeleted(named, layout)) this.report.deleted++;
      else if (!named.isShifted && named.cells.slice(named.names.length).every(isBlank))
        yield this.inputOf(named, layout, row);
      else
        this.report.fault({
          line: named.line,
          row,
          cause: 'has more cells than the header has names. Is a separator within a value not quoted?',
        });
    }
    if (row !== this.total) throw new OperatorError('The file changed while it was being read. Nothing was imported.');
  }

  private isDeleted(named: NamedLine, layout: Placed[]): boolean {
    return layout.some((placed) => placed.column.type === 'deletion' && this.tryRead(named, placed) === true);
  }

  private tryRead({ cells }: NamedLine, { field, column, index }: Placed): unknown {
    const cell = cells[index];
    try {
      return cell === undefined ? undefined : this.cells.read(field, column, cell);
    } catch (error) {
      if (error instanceof BadCell) return error;
      throw error;
    }
  }

  private inputOf(named: NamedLine, layout: Placed[], row: number): InputRow {
    const result: InputRow = { line: named.line, row, input: {}, layout, unreadable: [], size: 0 };
    for (const placed of layout) {
      const { field, column, name } = placed;
      const value = this.tryRead(named, placed);
      if (value instanceof BadCell) {
        result.unreadable.push(field);
        this.report.fault({ line: named.line, row, column: name, cause: value.message });
      } else if (value === null ? column.clearable || column.required : value !== undefined)
        result.input[field] = value;
      if (typeof value === 'string') result.size += value.length;
      if (column.type === 'json') result.size += JSON_SIZE;
    }
    return result;
  }
}
