import { z } from 'zod';
import { searchable, sortKey } from '../../db/fold.ts';
import type { Article, Category } from '../../db/models.ts';
import { EVERYTHING, hasAccess, type Visibility } from '../../graphql/viewer.ts';
import type { Subject } from '../../records/changes/log.ts';
import { metadataRule } from '../../records/metadata.ts';
import {
  clearableText,
  filledText,
  flag,
  type Input,
  listOf,
  perLimits,
  storableTime,
} from '../../records/validation.ts';
import { coverRule } from '../uploads/covers.ts';

export const visibleArticles: Visibility<Pick<Article, 'state'>> = (viewer) =>
  hasAccess(viewer, 'EDITOR') ? EVERYTHING : { state: 'PUBLISHED' };

export const articleChanges: Subject = {
  name: 'ARTICLE',
  type: 'Article',
  description: 'Articles. A view is no change.',
  visibleTo: visibleArticles,
  scope: ['state'],
};

/** A category's name may give a draft away, so it is public only while it has a published article. */
export const visibleCategories: Visibility<Category & { isPublic?: boolean }> = (viewer) =>
  hasAccess(viewer, 'EDITOR') ? EVERYTHING : { isPublic: true };

/** `isPublic` as a filter, since it is no column. */
export const PUBLIC_CATEGORIES = { articles: { some: { article: { state: 'PUBLISHED' } } } } as const;

export const MAX_CATEGORIES = 20;
export const MAX_ALBUMS = 50;

export const permalink = filledText(200).refine((text) => !/^\.\.?$/.test(text), 'must be usable in a URL');

export const categoryName = filledText(100).trim();

export const ARTICLE_DEFAULTS = {
  introduction: '',
  content: '',
  byline: '',
  state: 'PUBLISHED',
  featured: false,
  categories: [],
  albumIds: [],
  cover: null,
  metadata: {},
  publishAt: null,
};

export const articleRules = perLimits((limits) =>
  z.object({
    title: filledText(limits.maxTitle),
    permalink: permalink.optional(),
    introduction: clearableText(limits.maxDescription),
    content: clearableText(limits.maxContent),
    byline: clearableText(limits.maxTitle),
    state: z.enum(['DRAFT', 'PUBLISHED'], 'must be DRAFT or PUBLISHED'),
    featured: flag,
    categories: listOf(categoryName, MAX_CATEGORIES),
    albumIds: listOf(z.string(), MAX_ALBUMS),
    cover: coverRule,
    metadata: metadataRule(limits),
    publishAt: storableTime.nullable(),
  }),
);

export type ArticleInput = Input<ReturnType<typeof articleRules>>;

export function foldedArticle({
  title,
  introduction,
  content,
  byline,
}: Pick<Article, 'title' | 'introduction' | 'content' | 'byline'>): Record<
  'sortTitle' | 'searchTitle' | 'searchText',
  string
> {
  return {
    sortTitle: sortKey(title),
    searchTitle: searchable(title),
    searchText: searchable(title, byline, introduction, content),
  };
}
