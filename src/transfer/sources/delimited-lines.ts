import { CsvError, type Options, parse } from 'csv-parse';
import { parse as parseNow } from 'csv-parse/sync';
import { OperatorError } from '../../db/faults.ts';
import { unguarded } from '../formula-guard.ts';
import { mapped, masked, unescaped } from './backslashes.ts';
import { BareNull, type Cell, type Line, MAX_ROW_LENGTH } from './source.ts';

export const LINE_BREAK = /\r\n|\r|\n/g;

export interface Dialect {
  delimiter: string;
  lineEnd: string;
  /** Its quotes are text. */
  isUnquoted?: boolean;
  /** A quote may stand only around a cell, or doubled within such a cell. */
  isStrict?: boolean;
  hasEscapes?: boolean;
  /** What an unquoted `NULL` or `\N` is. Text, unless given. */
  nulls?: 'empty' | 'text' | 'likely empty';
}

const unbalanced = (line: number): OperatorError =>
  new OperatorError(
    `Line ${line}: a quote is not closed, or text follows it. Within quotes, write a quote twice (""). If the file writes \\", use --escapes backslash.`,
  );

function parserOptions({ delimiter, lineEnd, isUnquoted, isStrict, hasEscapes }: Dialect): Options {
  return {
    delimiter,
    quote: isUnquoted ? false : '"',
    // MySQL escapes only the line end that it uses.
    record_delimiter: hasEscapes ? [lineEnd] : ['\r\n', '\n', '\r'],
    relax_column_count: true,
    relax_quotes: !isStrict,
    trim: !hasEscapes,
    max_record_size: MAX_ROW_LENGTH,
  };
}

/** Asking the parser about every cell would make it several times slower. */
function isQuoted(cell: string, index: number, raw: string, dialect: Dialect): boolean {
  if (!raw.includes(`"${cell}"`)) return false;
  const [quotings] = parseNow(raw, { ...parserOptions(dialect), cast: (_, { quoting }) => quoting });
  return Boolean(quotings?.[index]);
}

/** The rows of CSV or TSV. */
export async function* readLines(text: AsyncIterable<string>, dialect: Dialect): AsyncGenerator<Line> {
  const { lineEnd, hasEscapes, isUnquoted, nulls = 'text' } = dialect;
  let line = 1;
  const rows: Line[] = [];

  function take(record: string[], raw: string): void {
    const start = line++;
    const cells = record.map((cell, index): Cell => {
      if ((cell === 'NULL' || cell === '\\N') && nulls !== 'text' && !isQuoted(cell, index, raw, dialect))
        return cell === 'NULL' && nulls === 'likely empty' ? new BareNull() : null;
      if (hasEscapes) {
        line += cell.match(/\n|\\x0a/g)?.length ?? 0;
        return unescaped(cell);
      }
      const breaks = cell.match(LINE_BREAK)?.length ?? 0;
      if (breaks === 0) return unguarded(cell);
      // A stray quote would otherwise swallow the rows up to the next one.
      if (!isUnquoted && !raw.includes(`"${cell.replaceAll('"', '""')}"`)) throw unbalanced(start);
      line += breaks;
      // The program that wrote the file's line ends wrote these too.
      return unguarded(cell.replaceAll(lineEnd, '\n'));
    });
    // How psql ends a table, and COPY its data.
    if (record.length > 1 || !/^(\(\d+ rows?\)|\\\.)$/.test(record[0] ?? '')) rows.push({ line: start, cells });
  }

  const parser = parse({
    ...parserOptions(dialect),
    raw: true,
    // Collected here, because a stream drops the rows that it holds when it fails.
    on_record: (entry) => void take(Object(entry).record, Object(entry).raw),
  }).on('error', () => {});

  async function* feed(write: (done: (error?: unknown) => void) => void): AsyncGenerator<Line> {
    const error = await new Promise(write);
    yield* rows.splice(0);
    if (error) throw error instanceof CsvError ? unbalanced(line) : error;
  }
  for await (const piece of hasEscapes ? mapped(text, masked) : text) yield* feed((done) => parser.write(piece, done));
  yield* feed((done) => parser.end(done));
}
