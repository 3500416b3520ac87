/** What a field gets: a cell's text, a list, nothing, or an `Error` whose message ends a sentence about the cell. */
export type Fed = string | string[] | undefined | Error;

/** A row of another program's export. */
export interface OriginRow {
  /** Trimmed, and empty if there is no such column. */
  text(column: string): string;
  list(column: string): string[];
  has(column: string): boolean;
  /** The rows that one of the origin's `indexes` has under this key, in the file's order. */
  related(index: string, key: string): Iterable<OriginRow>;
  /** How many of those come before this row. */
  earlier(index: string, key: string): number;
  /** Tells the user something, once. */
  note(text: string): void;
}

/** A column as it stands, or a value that is worked out. That needs one of its `columns`, if it names any. */
export type Feed = string | { columns: string[]; value(row: OriginRow): Fed };

export const from = (columns: string | string[], value: (row: OriginRow) => Fed): Feed => ({
  columns: [columns].flat(),
  value,
});

/** How an export becomes one kind of record. */
export interface Target {
  fields: Record<string, Feed>;
  /** For a new record, where neither the file nor `--default` has a value. `metadata` also joins an old one's. */
  starts?: Record<string, (row: OriginRow) => Fed>;
}

/** The shape of another program's export. */
export interface Origin {
  /** As in "The file is …". */
  name: string;
  /** It starts the ids of its records, so it never changes. */
  prefix: string;
  /** Any table, unless given. */
  format?: 'JSON' | 'WXR' | 'Markdown';
  /** In JSON, the key of its records. */
  list?: string;
  /** A file is this export if it has all the columns of one of these, by these very names. */
  signs: string[][];
  /** A column's names in other versions and languages. */
  synonyms?: Record<string, string[]>;
  /** Rows that others refer to: of the records' own list, or of another `list` of the file. */
  indexes?: Record<string, { list?: string; keys(row: OriginRow): string[] }>;
  /** The row whose cells stand for this one's empty ones, in a column that the user maps. */
  parent?(row: OriginRow): OriginRow | undefined;
  /** What tells a record from all others, in this export and in a later one. It never changes. */
  key(row: OriginRow): string;
  /** What a row is, in the plural, if it is no record. */
  skipped?(row: OriginRow): string | undefined;
  /** The same for one that is not on offer. It adds no record, but takes one that is there off offer. */
  withdrawn?(row: OriginRow): string | undefined;
  /** By the kind's name. */
  into: Record<string, Target>;
}
