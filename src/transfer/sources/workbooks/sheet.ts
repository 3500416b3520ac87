import { BadCell, type Cell, type Line, SheetNumber } from '../source.ts';

export const MAX_COLUMNS = 16_384;

export interface SheetLine extends Line {
  isHidden: boolean;
  /** The cells that are merged with those below them: each one's column, and its height. */
  spans: [column: number, rows: number][];
}

export interface Sheet {
  name: string;
  isHidden: boolean;
  lines(): AsyncGenerator<SheetLine>;
}

export const errorCell = (text: string): BadCell => new BadCell(`is the spreadsheet error ${text}`);

export const CLOCK_ALONE = new BadCell('is formatted as a time of day, and has no date');

export const UNCOMPUTED = new BadCell('is a formula with no stored result. Open the file in a spreadsheet and save it');

export function numberCell(number: number, shown: () => string | undefined, dayZero?: number): Cell {
  if (!(Math.abs(number) < 1e15))
    return new BadCell(
      'has more digits than a spreadsheet keeps of a number. Format the column as text, and enter it again',
    );
  // A spreadsheet shows 15 digits, and what follows them is binary noise.
  const text = String(Number(number.toPrecision(15)));
  return new SheetNumber(text, () => shown()?.trim() ?? text, dayZero);
}
