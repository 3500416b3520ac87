import type { Article } from '../../db/models.ts';
import { inputError, type UserError } from '../../graphql/user-errors.ts';
import type { ArticleInput } from './rules.ts';

/** The timer of a draft that will publish itself. Its key is the article's row id. */
export const PUBLICATION = { kind: 'publishArticle' };

type Dates = Pick<Article, 'state' | 'publishAt' | 'publishedAt'>;

/** A new article is published, unless it has a time for that. */
export function usualState({ publishAt }: Pick<ArticleInput, 'publishAt'>): Article['state'] {
  return publishAt ? 'DRAFT' : 'PUBLISHED';
}

export function scheduleError({ publishAt }: Pick<ArticleInput, 'publishAt'>, state: unknown): UserError | undefined {
  return publishAt && state === 'PUBLISHED' ? inputError('publishAt', 'is only for a draft') : undefined;
}

/** The first publication dates an article for good, and any publication ends its wait. */
export function datesOf({ state, publishAt, publishedAt }: Dates, at: Date): Omit<Dates, 'state'> {
  return state === 'PUBLISHED' ? { publishAt: null, publishedAt: publishedAt ?? at } : { publishAt, publishedAt };
}

export function sortDateOf({ publishedAt }: Pick<Article, 'publishedAt'>, createdAt: Date): { sortDate: Date } {
  return { sortDate: publishedAt ?? createdAt };
}
