import { argumentError, UserErrors } from '../graphql/user-errors.ts';

/** The record that a write is aimed at. */
export interface Target {
  restId: string;
  ifVersion?: number | null;
}

export function notFound(noun: string, field = ['id']): UserErrors {
  return new UserErrors({ code: 'NOT_FOUND', field, message: `There is no such ${noun}` });
}

/** The row that a write found, if it exists and has the version that the caller expects. */
export function requireTarget<Row extends { version: number }>(
  row: Row | null,
  noun: string,
  { ifVersion }: Target,
): Row {
  if (!row) throw notFound(noun);
  if (ifVersion == null || ifVersion === row.version) return row;
  throw new UserErrors(
    argumentError('ifVersion', `is ${ifVersion}, but the ${noun} is now at version ${row.version}`, 'STALE_VERSION'),
  );
}

export function createdNow(now: Date): { createdAt: Date; updatedAt: Date } {
  return { createdAt: now, updatedAt: now };
}

export const NEXT_VERSION = { version: { increment: 1 } } as const;

export function revisedNow(now: Date): { version: { increment: 1 }; updatedAt: Date } {
  return { ...NEXT_VERSION, updatedAt: now };
}
