import { OperatorError } from '../../db/faults.ts';
import { type Dialect, LINE_BREAK, readLines } from './delimited-lines.ts';
import { dialectOf } from './dialect.ts';
import { refuseHeadless } from './other-formats.ts';
import { isBlank, type ReadOptions, type Source, type Table } from './source.ts';
import { findHeader, givenHeader, type Header, tableOf } from './table.ts';
import type { TextFile } from './text-file.ts';

const DELIMITERS = [',', ';', '\t', '|'];

type Choice = { dialect: Dialect; header: Header | undefined };

/** `Blue,9,99,` has one cell too many, unless every row ends in a separator. The first reading finds that out. */
function markingShifts(source: Source, width: number): Source {
  let someRowFits = false;
  return async function* () {
    for await (const row of source()) {
      someRowFits ||= row.cells.length <= width;
      row.isShifted = someRowFits && row.cells.length > width;
      yield row;
    }
  };
}

async function byBestHeader({ read }: TextFile, dialects: Dialect[], options: ReadOptions): Promise<Choice> {
  // Among headers that name no field, the widest lists the columns best.
  const worth = (header: Header | undefined): number => header?.score || -1 / (header?.names.length ?? 0);
  let best: Choice | undefined;
  let failure: unknown;
  for (const dialect of dialects) {
    try {
      const header = await findHeader(readLines(read(), dialect), options);
      if (!best || worth(header) > worth(best.header)) best = { dialect, header };
    } catch (error) {
      failure ??= error;
    }
  }
  if (!best) throw failure;
  return best;
}

async function widthOfFirstRow({ read }: TextFile, dialect: Dialect): Promise<number> {
  for await (const { cells } of readLines(read(), dialect)) if (!cells.every(isBlank)) return cells.length;
  return 0;
}

/** Without a header, only the first row's width shows the delimiter. */
async function byWidth(file: TextFile, dialects: Dialect[], header: Header): Promise<Choice> {
  const widths = [0];
  for (const dialect of dialects.toSorted((a, b) => Number(b.delimiter === '\t') - Number(a.delimiter === '\t'))) {
    for (const way of [{}, { hasEscapes: true }, { hasEscapes: true, isUnquoted: true }]) {
      widths.push(await widthOfFirstRow(file, { ...dialect, ...way }).catch(() => 0));
      if (widths.at(-1) === header.names.length) return { dialect, header };
    }
  }
  throw new OperatorError(
    `--columns names ${header.names.length} columns, but the first row has ${Math.max(...widths)}. Leave a name empty to ignore its column.`,
  );
}

/** CSV or TSV. The delimiter is the one that `sep=` names, or else the one that suits the header best. */
export async function delimitedTable(file: TextFile, options: ReadOptions): Promise<Table> {
  const { read, head } = file;
  const [, named] = /^"?sep=(.)"?[,;\t]*[\r\n]/i.exec(head) ?? [];
  const given = givenHeader(options);
  // Without a header, the first line may hold a text's own CR.
  const lineEnd = head.match(given && head.includes('\n') ? /\r?\n/ : LINE_BREAK)?.[0] ?? '\n';
  const dialects = (named ? [named] : DELIMITERS).map((delimiter) => ({ delimiter, lineEnd }));
  const { dialect: basic, header } = await (given
    ? byWidth(file, dialects, given)
    : byBestHeader(file, dialects, options));
  if (named && header?.above) header.above--;
  if (header?.score === 0) refuseHeadless(head);

  // A known program's export has no nulls and no escapes. This one's starts with a mark.
  const writer = header && options.writerOf({ format: 'CSV', names: header.names });
  const isLiteral = writer === 'another' || (writer === 'this' && file.hasByteOrderMark);
  const told = isLiteral ? { ...options, escapes: options.escapes ?? 'none', nulls: options.nulls ?? 'text' } : options;
  const dialect = header?.score ? await dialectOf(read, basic, header, head.startsWith('"'), told) : basic;
  const table = tableOf(basic.delimiter === '\t' ? 'TSV' : 'CSV', () => readLines(read(), dialect), header, options);
  return { ...table, rows: markingShifts(table.rows, header?.names.length ?? 0) };
}
