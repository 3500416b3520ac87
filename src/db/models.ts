import type * as Generated from './generated/sqlite/client.ts';

export type {
  ApiKey,
  ArticleState,
  Category,
  Change,
  ChangeSubject,
  Order,
  Prisma,
  Role,
  Upload,
  User,
} from './generated/sqlite/client.ts';

/** Columns that exist only to be filtered on. No read returns them. */
export const HIDDEN_COLUMNS = {
  album: { searchText: true, sortArtist: true },
  article: { searchText: true, searchTitle: true },
  sku: { searchText: true },
  todo: { searchText: true },
} as const;

/** The other error formats capture a stack trace on every call. */
export const CLIENT_OPTIONS = { omit: HIDDEN_COLUMNS, errorFormat: 'minimal' } as const;

type Hidden = typeof HIDDEN_COLUMNS;

export type Album = Omit<Generated.Album, keyof Hidden['album']>;
export type Article = Omit<Generated.Article, keyof Hidden['article']>;
export type Sku = Omit<Generated.Sku, keyof Hidden['sku']>;
export type Todo = Omit<Generated.Todo, keyof Hidden['todo']>;

/** Both databases' clients come from the same models, so one type serves for both. */
export type RootClient = Generated.PrismaClient<never, Hidden>;
export type Client = Omit<RootClient, '$connect' | '$disconnect' | '$on' | '$transaction' | '$extends'>;

export type Table = Generated.Prisma.ModelName;

/** A row of any table. */
export type Row = Record<string, unknown>;

/** The tables whose records clients create, search, import and export. */
export type RecordTable = 'Album' | 'Article' | 'Sku' | 'Todo';

export const MAX_INT = 2 ** 31 - 1;

/** The user that callers without credentials act as while the server is open. */
export const LOCAL_OWNER_ID = 0;

/** The row ids among `restIds`. An absurd id names no row, and must not reach a 32-bit column. */
export function rowIds(restIds: readonly string[]): number[] {
  return restIds
    .filter((restId) => /^(0|[1-9]\d{0,9})$/.test(restId))
    .map(Number)
    .filter((id) => id <= MAX_INT);
}

/** PostgreSQL rejects NUL, and half a surrogate pair would be stored as another character. */
export function isStorable(text: string): boolean {
  return !text.includes('\0') && text.isWellFormed();
}
