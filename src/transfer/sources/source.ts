import { LRUCache } from 'lru-cache';
import { OperatorError } from '../../db/faults.ts';
import type { Shelf } from '../../db/shelf.ts';
import { Numeral, type Sent } from '../../http/bodies/sent.ts';

/** A spreadsheet cell that is formatted as a date, as `2026-03-01` or `2026-03-01 09:30:00.000`. */
export class DateCell {
  constructor(readonly text: string) {}
}

/** A spreadsheet's number, which its sheet may show rounded, padded or adorned. */
export class SheetNumber extends Numeral {
  constructor(
    text: string,
    readonly shown: () => string,
    /** The days to add if it is a date, since old Macs count from 1904. */
    readonly dayZero = 0,
  ) {
    super(text);
  }
}

/** An unquoted NULL in a file that may be a database's, or a person's. */
export class BareNull {
  readonly text = 'NULL';
}

/** A cell whose value is lost or wrong in the file itself. Its message ends a sentence about the cell. */
export class BadCell extends Error {}

export type Cell = Sent | DateCell | BareNull | BadCell;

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

/** What the user may say of a file's form. */
export interface FormatOptions {
  encoding?: string;
  sheet?: string;
  /** The header of a file that has none, with commas. */
  columns?: string;
  escapes?: 'backslash' | 'none';
  nulls?: 'empty' | 'text';
  /** The name or the path that the user knows the file by, if it has one. */
  fileName?: string;
  /** The most bytes that it may unpack to. */
  maxUnpacked?: number;
  /** The name of each kind of record, which JSON may have as the key of its list. */
  kinds: string[];
}

export interface ReadOptions extends FormatOptions {
  /** The kind that is being imported. */
  kind: string;
  shelf: Shelf;
  /** How many different fields these column names stand for. */
  recognise(names: string[]): number;
  /** Which program's export a file is. */
  writerOf(outline: Outline): 'this' | 'another' | undefined;
  note(text: string): void;
}

/** Reads the rows from the start each time that it is called. */
export type Source = () => AsyncGenerator<NamedLine>;

/** What a file is recognised by. */
export interface Outline {
  format: string;
  /** The header, or else the first record's fields. */
  names: string[];
  /** In JSON, where the records are. */
  list?: string;
}

/** The rows of a file that are to be imported. */
export interface Table extends Outline {
  headerLine?: number;
  rows: Source;
  /** Another list of the same file. */
  sibling?(name: string): Source;
  /** Where each row is a file, their names. A `line` is then a place in this list, from 1. */
  files?: string[];
}

/** No row is this long, unless a quote or a bracket was never closed. */
export const MAX_ROW_LENGTH = 16 * 1024 * 1024;

export const isBlank = (cell: Cell | undefined): boolean =>
  cell === undefined || cell === null || (typeof cell === 'string' && cell.trim() === '');

const keys = new LRUCache<string, string>({
  max: 1000,
  memoMethod: (name) =>
    name
      .normalize('NFKC')
      .toLowerCase()
      .replace(/[^\p{L}\p{N}]/gu, '') || name.trim(),
});

/** Letter case, spaces and punctuation do not count in a name. */
export const keyOf = (name: string): string => keys.memo(name);

export const quotedList = (names: Iterable<string>): string =>
  [...names].map((name) => JSON.stringify(name)).join(', ');

export const tooLarge = (maxUnpacked: number): OperatorError =>
  new OperatorError(
    `Unpacked, the file is larger than ${maxUnpacked} bytes (GIMLET_MAX_UNPACKED). Split it, or use "gimlet import".`,
  );
