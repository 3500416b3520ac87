import { OperatorError } from '../../db/faults.ts';
import { Numeral } from '../../http/bodies/sent.ts';
import { isBlank, type Line, type ReadOptions, type Source } from './source.ts';

const SEARCHED_ROWS = 30;

export interface Header {
  line: number;
  names: string[];
  /** How many fields it names. */
  score: number;
  /** How many rows with text stand above it. */
  above: number;
}

const namesIn = ({ cells }: Line): string[] =>
  cells.map((cell) => (cell instanceof Numeral ? cell.text : typeof cell === 'string' ? cell.trim() : ''));

/** The row near the top that names the most fields. A title may stand above it. */
export async function findHeader(lines: AsyncIterable<Line>, { recognise }: ReadOptions): Promise<Header | undefined> {
  let best: Header | undefined;
  let above = 0;
  try {
    for await (const row of lines) {
      if (row.cells.every(isBlank)) continue;
      const names = namesIn(row);
      const score = recognise(names);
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
export function tableSource(
  read: () => AsyncIterable<Line>,
  header: Header | undefined,
  { note }: ReadOptions,
): Source {
  if (!header) throw new OperatorError('The file is empty.');
  if (header.score === 0) {
    throw new OperatorError(
      `No row names a known column. Line ${header.line} has: ${header.names.slice(0, 12).join(', ').slice(0, 200)}\nAdd a header, or name the columns with --map "Record name=title".`,
    );
  }
  if (header.above > 0) note(`The header is on line ${header.line}. The lines above it were not imported.`);
  const names = header.names.slice(0, header.names.findLastIndex(Boolean) + 1);
  return async function* () {
    for await (const { line, cells } of read()) {
      // Files that were joined end to end repeat their header.
      const isHeader = names.length > 1 && names.every((name, index) => cells[index] === name);
      if (line > header.line && !isHeader && !cells.every(isBlank)) yield { line, names, cells };
    }
  };
}
