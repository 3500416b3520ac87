import { OperatorError } from '../../db/faults.ts';
import { Numeral } from '../../http/bodies/sent.ts';
import { isBlank, type Line, type ReadOptions, type Table } from './source.ts';

const SEARCHED_ROWS = 30;

export interface Header {
  /** 0 for one that the user gave. */
  line: number;
  names: string[];
  /** How many fields it names. */
  score: number;
  /** How many rows with text stand above it. */
  above: number;
}

const namesIn = ({ cells }: Line): string[] =>
  cells.map((cell) => (cell instanceof Numeral ? cell.text : typeof cell === 'string' ? cell.trim() : ''));

export function givenHeader({ columns, recognise }: ReadOptions): Header | undefined {
  const names = columns?.split(',').map((name) => name.trim());
  return names && { line: 0, names, score: recognise(names), above: 0 };
}

/** The row near the top that names the most fields. A title may stand above it. */
export async function findHeader(lines: AsyncIterable<Line>, options: ReadOptions): Promise<Header | undefined> {
  let best: Header | undefined;
  let above = 0;
  try {
    for await (const row of lines) {
      if (row.cells.every(isBlank)) continue;
      if (options.columns !== undefined) return givenHeader(options);
      const names = namesIn(row);
      const score = options.recognise(names);
      if (!best || score > best.score) best = { line: row.line, names, score, above };
      if (++above === SEARCHED_ROWS) break;
    }
  } catch (error) {
    // A fault below the header is reported when the rows are read.
    if (!best) throw error;
  }
  return best;
}

/** The rows below the header, without the empty ones. */
export function tableOf(
  format: string,
  read: () => AsyncIterable<Line>,
  header: Header | undefined,
  { note }: ReadOptions,
): Table {
  if (!header) throw new OperatorError('The file is empty.');
  if (header.above > 0) note(`The header is on line ${header.line}. The lines above it were not imported.`);
  const names = header.line === 0 ? header.names : header.names.slice(0, header.names.findLastIndex(Boolean) + 1);
  return {
    format,
    names,
    headerLine: header.line,
    async *rows() {
      for await (const { line, cells } of read()) {
        // Files that were joined end to end repeat their header.
        const isHeader = names.length > 1 && names.every((name, index) => cells[index] === name);
        if (line > header.line && !isHeader && !cells.every(isBlank)) yield { line, names, cells };
      }
    },
  };
}
