import { isDeepStrictEqual } from 'node:util';
import type { z } from 'zod';
import type { Article } from '../../db/models.ts';
import { idColumn, TIME_COLUMNS, type TransferSpec } from '../../records/transfer-spec.ts';
import { count, perLimits, storableTime, validate } from '../../records/validation.ts';
import { importedCoverError } from '../uploads/covers.ts';
import { albumsNamed, setAlbums } from './album-links.ts';
import { categoryKey, setCategories } from './category-writes.ts';
import { datesOf, scheduleError, sortDateOf, usualState } from './dates.ts';
import { keepArticles } from './history.ts';
import { freePermalink, permalinkError } from './permalinks.ts';
import { ARTICLE_DEFAULTS, type ArticleInput, articleChanges, articleRules, foldedArticle } from './rules.ts';
import { followArticle } from './writes.ts';

const rules = perLimits((limits) =>
  articleRules(limits).extend({ views: count(0), publishedAt: storableTime.nullable() }),
);

type Stored = Article & { categories: string[]; albumIds: string[] };
type Values = z.output<ReturnType<typeof rules>> & { permalink: string };

/** As the Gin service, a database's flag, and WordPress write them. */
const STATES = {
  PUBLISHED: /^(1|t|true|publish)$/i,
  DRAFT: /^(0|f|false|pending|private|future|scheduled|auto-draft)$/i,
};

function stateOf(cell: unknown): string {
  const word = String(cell).trim().toUpperCase();
  return Object.entries(STATES).find(([, words]) => words.test(word))?.[0] ?? word;
}

export const articleTransfer: TransferSpec<Stored, Values> = {
  name: 'articles',
  table: 'Article',
  subject: articleChanges,
  columns: {
    ...idColumn('digits', 'article_id'),
    title: { type: 'text', required: true },
    permalink: { type: 'text', unique: true },
    byline: { type: 'text', aliases: ['author'], clearable: true },
    state: { type: 'text', aliases: ['status'] },
    featured: { type: 'flag' },
    views: { type: 'count' },
    categories: { type: 'names', aliases: ['category'], clearable: true },
    introduction: { type: 'text', clearable: true },
    content: { type: 'text', clearable: true },
    ...TIME_COLUMNS,
    publishedAt: { type: 'time' },
    publishAt: { type: 'time', clearable: true },
    cover: { type: 'text', clearable: true },
    albumIds: { type: 'names', clearable: true },
    metadata: { type: 'json', clearable: true },
  },
  async find(client, query) {
    const orderBy = { position: 'asc' } as const;
    const articles = await client.article.findMany({
      ...query,
      include: {
        categories: { orderBy, select: { category: true } },
        albums: { orderBy: [orderBy, { albumId: 'asc' }], select: { album: { select: { restId: true } } } },
      },
    });
    return articles.map(({ categories, albums, ...article }) => ({
      ...article,
      categories: categories.map(({ category }) => category.name),
      albumIds: albums.map(({ album }) => album.restId),
    }));
  },
  async check(input, existing, run) {
    const { client, limits, claim } = run;
    const sent: ArticleInput = input;
    const base = existing ? { ...existing, metadata: JSON.parse(existing.metadata) } : { state: usualState(sent) };
    // A file from before a publication by the clock neither takes that back, nor plans it again.
    const isOvertaken = existing?.publishedAt && sent.publishAt && sent.publishAt <= run.now;
    const present = isOvertaken && { state: existing.state, publishAt: existing.publishAt };
    const merged = { ...ARTICLE_DEFAULTS, views: 0, publishedAt: null, ...base, ...input, ...present };
    const state = stateOf(merged.state);
    const values = validate(rules(limits), { ...merged, state }, [
      await permalinkError(client, input.permalink, existing?.id),
      await importedCoverError(run, input.cover, existing?.cover),
      (await albumsNamed(client, sent.albumIds))[1],
      !isOvertaken && scheduleError(sent, state),
    ]);
    const permalink =
      values.permalink ?? (await freePermalink(client, values.title, (candidate) => claim('permalink', candidate)));
    // A category keeps its first spelling, which must not count as a change on every run.
    const keys = [...new Set(values.categories.map(categoryKey))];
    if (existing && isDeepStrictEqual(keys, existing.categories.map(categoryKey)))
      values.categories = existing.categories;
    const firstSeen = !existing && input.createdAt instanceof Date ? input.createdAt : run.now;
    return { ...values, permalink, albumIds: [...new Set(values.albumIds)], ...datesOf(values, firstSeen) };
  },
  withdrawal: () => ({ state: 'DRAFT', publishAt: null }),
  columnsFor: ({ categories: _, albumIds: __, ...values }, createdAt) => ({
    ...values,
    ...foldedArticle(values),
    ...sortDateOf(values, createdAt),
  }),
  update: (tx, id, data) => tx.article.update({ where: { id }, data }),
  beforeUpdate: (edit, articles) => keepArticles(edit, 'UPDATED', articles),
  async saveRelations({ tx }, batch) {
    for (const { id, createdAt, values, existing } of batch) {
      if (existing || values.categories.length > 0) await setCategories(tx, { id, createdAt }, values.categories);
      if (!isDeepStrictEqual(values.albumIds, existing?.albumIds ?? []))
        await setAlbums(tx, id, (await albumsNamed(tx, values.albumIds))[0]);
      await followArticle(tx, existing, { ...values, id });
    }
  },
};
