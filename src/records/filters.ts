import { searchWords } from '../db/fold.ts';
import { isStorable, type SearchedTable } from '../db/models.ts';
import type { Store } from '../graphql/environment.ts';
import { badInput, tooComplex } from '../graphql/errors.ts';
import { MONEY_RULE, toCents } from '../graphql/money.ts';
import { fitsIn, STORABLE_RULE } from './validation.ts';

const MAX_FILTER_TEXT = 600;

/** A filter's text, or undefined, which Prisma reads as no condition. */
export function filterText(
  name: string,
  value: string | null | undefined,
  transform = (text: string): string => text,
): string | undefined {
  if (value == null) return undefined;
  if (!fitsIn(MAX_FILTER_TEXT, value)) throw badInput(`${name} must be at most ${MAX_FILTER_TEXT} characters.`);
  if (!isStorable(value)) throw badInput(`${name} ${STORABLE_RULE}.`);
  return transform(value);
}

export function filterMoney(name: string, value: string | null | undefined): bigint | undefined {
  if (value == null) return undefined;
  const cents = toCents(value);
  if (cents === undefined) throw badInput(`${name} ${MONEY_RULE}.`);
  return cents;
}

/** A write must do without the index, which knows only committed rows. */
export function searchFilter(
  { db, limits }: Store,
  table: SearchedTable,
  search: string | null | undefined,
  useIndex = true,
): object {
  const words = searchWords(filterText('search', search) ?? '');
  if (words.length > limits.maxSearchWords)
    throw tooComplex(`search may have ${limits.maxSearchWords} different words (GIMLET_MAX_SEARCH_WORDS).`);
  return words.length > 0 ? db.matching(table, words, useIndex) : {};
}

export function isUnfiltered(filter: object | null | undefined): boolean {
  return Object.values(filter ?? {}).every((condition) => condition == null);
}
