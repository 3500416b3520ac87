import type { Client, NumberedTable, Row } from '../db/models.ts';
import type { Limits } from '../graphql/limits.ts';
import type { Access } from '../graphql/viewer.ts';
import type { Subject } from './changes/log.ts';
import type { Edit } from './edit.ts';

export interface Column {
  type: 'text' | 'id' | 'digits' | 'money' | 'count' | 'flag' | 'time' | 'names' | 'json' | 'deletion';
  /** Its other names in a file, the preferred one first. Letter case, spaces and underscores do not count. */
  aliases?: string[];
  /** What a message calls it, where the file has no name for it. */
  usualName?: string;
  /** A name that it takes only where the field that usually has it found a better column. */
  spareAlias?: string;
  /** An alias that means something else, unless it is spelt as in a database or stands `beside` that table's column. */
  falseFriend?: { alias: string; meaning: string; beside: string };
  /** The field whose value it takes when it has none, and whose column is then to blame for a mistake. */
  standIn?: string;
  /** A new record cannot do without it. */
  required?: boolean;
  /** An empty cell clears the field. Otherwise it is as if the column were not there. */
  clearable?: boolean;
  /** No two rows may have the same value. */
  unique?: boolean;
  /** A date with no time means the end of that day. */
  isEnd?: boolean;
}

export type StoredRecord = Row & { id: number; restId: string; createdAt: Date };

/** What a check can ask of the import that it is part of. */
export interface ImportRun {
  client: Client;
  limits: Limits;
  ownerId: number;
  now: Date;
  /** Reserves a value of a unique column. False if the file already has it. */
  claim(field: string, value: string): boolean;
  /** Tells the user something, once. */
  note(text: string): void;
}

/** A record that an import has created or changed. */
export interface Saved<Stored = StoredRecord, Values = Row> {
  id: number;
  createdAt: Date;
  values: Values;
  existing: Stored | undefined;
}

/** How one type of record is imported and exported. The id and the times are handled for all types alike. */
export interface TransferSpec<Stored extends StoredRecord = StoredRecord, Values extends Row = Row> {
  /** On the command line. */
  name: string;
  table: NumberedTable;
  subject: Subject;
  /** Whether each record belongs to one user. */
  owned?: boolean;
  /** The least role that may export it through the API, unless that is an editor. */
  access?: Access;
  /** The rows of the table that an export holds, unless that is all of them. */
  exported?: object;
  /** By the field's GraphQL name, in the order of an export. A new one goes after `TIME_COLUMNS`, which stand last. */
  columns: Record<string, Column>;
  find(client: Client, query: { where: object; orderBy?: { id: 'asc' }; take?: number }): Promise<Stored[]>;
  /** The record's fields once `input` is applied, by the rules of the mutations. It refuses as they do. */
  check(input: Row, existing: Stored | undefined, run: ImportRun): Values | Promise<Values>;
  /** The input that takes a record off offer, once the shop or blog that it came from has done so. */
  withdrawal?(existing: Stored): Row;
  /** Whether a field that is not empty has yet never been given a value, so that a default may fill it. */
  lacks?(existing: Stored, field: string): boolean;
  /** The table's columns for these fields. */
  columnsFor(values: Values, createdAt: Date): Row;
  update(tx: Client, id: number, data: object): Promise<StoredRecord>;
  /** Keeps the revisions of the records that are about to change. */
  beforeUpdate?(edit: Edit, records: Stored[]): Promise<void>;
  /** Saves what lives in other tables. */
  saveRelations?(edit: Edit, batch: Saved<Stored, Values>[]): Promise<void>;
}

export type ExportSpec = Pick<TransferSpec, 'name' | 'owned' | 'access' | 'exported' | 'columns' | 'find'>;

export const TIME_COLUMNS: Record<string, Column> = {
  createdAt: { type: 'time', aliases: ['create_time', 'created_on', 'created'] },
  updatedAt: { type: 'time', aliases: ['update_time', 'modified_on', 'updated'] },
};

/** Two, because a table may have both, and either can mark a row. */
export const DELETION_COLUMNS: Record<string, Column> = {
  deletedAt: { type: 'deletion', aliases: ['deleted_on'] },
  isDeleted: { type: 'deletion', aliases: ['is_del', 'deleted'] },
};

export function idColumn(type: 'id' | 'digits', ...aliases: string[]): Record<string, Column> {
  return { restId: { type, aliases: [...aliases, 'id'], unique: true } };
}

export const namesOf = (specs: { name: string }[]): string[] => specs.map(({ name }) => name).sort();

export function specNamed<Spec extends { name: string }>(kind: string, specs: Spec[]): Spec {
  const spec = specs.find(({ name }) => name === kind);
  if (!spec) throw new Error(`No feature imports or exports ${kind}`);
  return spec;
}
