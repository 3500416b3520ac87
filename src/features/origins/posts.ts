import { type Fed, from, type OriginRow, type Target } from '../../records/origin.ts';
import { MAX_CATEGORIES } from '../articles/rules.ts';

// What the exports of blogs have in common.

export type Standing = 'published' | 'scheduled' | 'draft' | 'restricted';

/** An article's state and its times, from the columns that say how a post stands and the ones that date it. */
export function standingFields(
  columns: { standing: string[]; dates: string[] },
  standingOf: (row: OriginRow) => Standing,
  dateOf: (row: OriginRow) => string,
): Target['fields'] {
  const dateIf =
    (wanted: Standing) =>
    (row: OriginRow): Fed =>
      standingOf(row) === wanted ? dateOf(row) : '';
  return {
    state: from(columns.standing, (row) => {
      const standing = standingOf(row);
      if (standing === 'restricted') row.note('Posts that were private, or for members only, became drafts.');
      return standing === 'published' ? 'PUBLISHED' : 'DRAFT';
    }),
    publishedAt: from(columns.dates, dateIf('published')),
    publishAt: from(columns.dates, dateIf('scheduled')),
  };
}

export function categoriesOf(row: OriginRow, names: string[]): string[] {
  if (names.length > MAX_CATEGORIES)
    row.note(`An article has ${MAX_CATEGORIES} categories at most, so the first were kept.`);
  return names.filter(Boolean).slice(0, MAX_CATEGORIES);
}

/** For a time that its program keeps in UTC, and writes without saying so. */
export const inUtc = (time: string): string => time.replace(/^\d{4}-\d\d-\d\d[ T][\d:.]+$/, '$&Z');

export const UNTITLED = '(no title)';
