import type { Sent } from '../../http/bodies/sent.ts';

/** A spreadsheet cell that is formatted as a date, as `2026-03-01 09:30:00.000`. */
export class DateCell {
  constructor(readonly text: string) {}
}

/** A cell whose value is lost or wrong in the file itself. Its message ends a sentence about the cell. */
export class BadCell extends Error {}

export type Cell = Sent | DateCell | BadCell;

export interface Line {
  /** Where the row starts in the file, from 1. */
  line: number;
  cells: Cell[];
}

export interface NamedLine extends Line {
  names: string[];
  /** Whether a stray separator seems to have moved its cells, though the extra ones are empty. */
  isShifted?: boolean;
}

export interface ReadOptions {
  encoding?: string;
  sheet?: string;
  /** The name of each kind of record, which JSON may have as the key of its list. */
  kinds: string[];
  /** How many different fields these column names stand for. */
  recognise(names: string[]): number;
  note(text: string): void;
}

/** Reads the rows from the start each time that it is called. */
export type Source = () => AsyncGenerator<NamedLine>;

/** No row is this long, unless a quote or a bracket was never closed. */
export const MAX_ROW_LENGTH = 16 * 1024 * 1024;

export const isBlank = (cell: Cell | undefined): boolean =>
  cell === undefined || cell === null || (typeof cell === 'string' && cell.trim() === '');
