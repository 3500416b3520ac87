import type { Client, NumberedTable, Row } from '../db/models.ts';
import type { Limits } from '../graphql/limits.ts';
import type { Subject } from './changes/log.ts';

export interface Column {
  type: 'text' | 'id' | 'digits' | 'money' | 'count' | 'flag' | 'time' | 'names' | 'deletion';
  /** Its other names in a file, the preferred one first. Letter case, spaces and underscores do not count. */
  aliases?: string[];
  /** A new record cannot do without it. */
  required?: boolean;
  /** An empty cell clears the field. Otherwise it is as if the column were not there. */
  clearable?: boolean;
  /** No two rows may have the same value. */
  unique?: boolean;
}

export type StoredRecord = Row & { id: number; restId: string };

/** What a check can ask of the import that it is part of. */
export interface ImportRun {
  client: Client;
  limits: Limits;
  ownerId: number;
  /** Reserves a value of a unique column. False if the file already has it. */
  claim(field: string, value: string): boolean;
  /** Tells the user something, once. */
  note(text: string): void;
}

/** How one type of record is imported and exported. The id and the times are handled for all types alike. */
export interface TransferSpec<Stored extends StoredRecord = StoredRecord, Values extends Row = Row> {
  /** On the command line. */
  name: string;
  table: NumberedTable;
  subject: Subject;
  /** Whether each record belongs to one user. */
  owned?: boolean;
  /** By the field's GraphQL name, in the order of an export. */
  columns: Record<string, Column>;
  find(client: Client, query: { where: object; orderBy?: { id: 'asc' }; take?: number }): Promise<Stored[]>;
  /** The record's fields once `input` is applied, by the rules of the mutations. It refuses as they do. */
  check(input: Row, existing: Stored | undefined, run: ImportRun): Values | Promise<Values>;
  /** The table's columns for these fields. */
  columnsFor(values: Values): Row;
  update(tx: Client, id: number, data: object): Promise<StoredRecord>;
  /** Saves what lives in other tables. */
  saveRelations?(tx: Client, restId: string, values: Values): Promise<void>;
}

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
