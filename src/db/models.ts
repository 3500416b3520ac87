import type * as Generated from './generated/sqlite/client.ts';
import { HIDDEN_COLUMNS, TABLES } from './generated/tables.ts';

export type { Prisma } from './generated/sqlite/client.ts';
// Each model's row without its hidden columns, each enum, and the names that the models' tags give.
export type * from './generated/tables.ts';

/** The other error formats capture a stack trace on every call. Each page number has a plan of its own. */
export const CLIENT_OPTIONS = { omit: HIDDEN_COLUMNS, errorFormat: 'minimal', queryPlanCacheMaxSize: 400 } as const;

/** Every database's client comes from the same models, so one type serves for all. */
export type RootClient = Generated.PrismaClient<never, typeof HIDDEN_COLUMNS>;
export type Client = Omit<RootClient, '$connect' | '$disconnect' | '$on' | '$transaction' | '$extends'>;

export type Table = Generated.Prisma.ModelName;

/** Parents first. */
export const TABLE_NAMES = Object.keys(TABLES) as Table[];

/** A row of any table. */
export type Row = Record<string, unknown>;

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
