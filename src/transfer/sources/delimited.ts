import { CsvError, parse } from 'csv-parse';
import { OperatorError } from '../../db/faults.ts';
import { unguarded } from '../formula-guard.ts';
import { isBlank, type Line, MAX_ROW_LENGTH, type ReadOptions, type Source } from './source.ts';
import { findHeader, type Header, tableSource } from './table.ts';

const DELIMITERS = [',', ';', '\t', '|'];
const LINE_BREAK = /\r\n|\r|\n/g;

const unbalanced = (line: number): OperatorError =>
  new OperatorError(
    `Line ${line}: a quote is not closed, or text follows it. Within quotes, write a quote twice ("").`,
  );

interface Dialect {
  delimiter: string;
  lineEnd: string;
  quote?: false;
}

async function* readLines(text: AsyncIterable<string>, { delimiter, lineEnd, quote }: Dialect): AsyncGenerator<Line> {
  let line = 1;
  const rows: Line[] = [];

  function take(record: string[], raw: string): void {
    const start = line++;
    const cells = record.map((cell) => {
      const breaks = cell.match(LINE_BREAK)?.length ?? 0;
      if (breaks === 0) return unguarded(cell);
      // A stray quote would otherwise swallow the rows up to the next one.
      if (!raw.includes(`"${cell.replaceAll('"', '""')}"`)) throw unbalanced(start);
      line += breaks;
      // The program that wrote the file's line ends wrote these too.
      return unguarded(cell.replaceAll(lineEnd, '\n'));
    });
    rows.push({ line: start, cells });
  }

  const parser = parse({
    delimiter,
    quote,
    record_delimiter: ['\r\n', '\n', '\r'],
    relax_column_count: true,
    relax_quotes: true,
    trim: true,
    raw: true,
    max_record_size: MAX_ROW_LENGTH,
    // Collected here, because a stream drops the rows that it holds when it fails.
    on_record: (entry) => void take(Object(entry).record, Object(entry).raw),
  }).on('error', () => {});

  async function* feed(write: (done: (error?: unknown) => void) => void): AsyncGenerator<Line> {
    const error = await new Promise(write);
    yield* rows.splice(0);
    if (error) throw error instanceof CsvError ? unbalanced(line) : error;
  }
  for await (const piece of text) yield* feed((done) => parser.write(piece, done));
  yield* feed((done) => parser.end(done));
}

/** Database dumps quote nothing. That shows when quotes do not parse, and the rows line up without them. */
async function isUnquoted(read: () => AsyncIterable<string>, dialect: Dialect, header: Header): Promise<boolean> {
  try {
    for await (const _ of readLines(read(), dialect));
    return false;
  } catch {
    for await (const { line, cells } of readLines(read(), { ...dialect, quote: false })) {
      if (line > header.line && cells.length !== header.names.length && !cells.every(isBlank)) return false;
    }
    return true;
  }
}

/** `Blue,9,99,` has one cell too many, unless every row ends in a separator. The first reading finds that out. */
function markingShifts(source: Source, header: Header | undefined): Source {
  const width = header?.names.length ?? 0;
  let someRowFits = false;
  return async function* () {
    for await (const row of source()) {
      someRowFits ||= row.cells.length <= width;
      row.isShifted = someRowFits && row.cells.length > width;
      yield row;
    }
  };
}

/** CSV or TSV. The delimiter is the one that `sep=` names, or else the one that gives the best header. */
export async function delimitedSource(
  read: () => AsyncIterable<string>,
  head: string,
  options: ReadOptions,
): Promise<Source> {
  const [, named] = /^"?sep=(.)"?[,;\t]*[\r\n]/i.exec(head) ?? [];
  const lineEnd = head.match(LINE_BREAK)?.[0] ?? '\n';
  let best: { delimiter: string; header: Header | undefined } | undefined;
  let failure: unknown;
  for (const delimiter of named ? [named] : DELIMITERS) {
    try {
      const header = await findHeader(readLines(read(), { delimiter, lineEnd }), options);
      if (!best || (header?.score ?? 0) > (best.header?.score ?? 0)) best = { delimiter, header };
    } catch (error) {
      failure ??= error;
    }
  }
  if (!best) throw failure;
  const { delimiter, header } = best;
  if (named && header) header.above--;
  const dialect: Dialect = { delimiter, lineEnd };
  if (delimiter === '\t' && header && (await isUnquoted(read, dialect, header))) {
    options.note('The quotes in this file do not pair up, so they were read as text.');
    dialect.quote = false;
  }
  return markingShifts(
    tableSource(() => readLines(read(), dialect), header, options),
    header,
  );
}
