import { isDeepStrictEqual } from 'node:util';
import type { z } from 'zod';
import type { Article } from '../../db/models.ts';
import { idColumn, type TransferSpec } from '../../records/transfer-spec.ts';
import { count, perLimits, validate } from '../../records/validation.ts';
import { categoryKey, setCategories } from './category-writes.ts';
import { freePermalink, permalinkError } from './permalinks.ts';
import { ARTICLE_DEFAULTS, articleChanges, articleRules, foldedArticle } from './rules.ts';

const rules = perLimits((limits) => articleRules(limits).extend({ views: count(0) }));

const REST_STATES: Record<string, string> = { 0: 'DRAFT', 1: 'PUBLISHED' };

function stateOf(cell: unknown): string {
  const word = String(cell).trim().toUpperCase();
  return REST_STATES[word] ?? word;
}

export const articleTransfer: TransferSpec<Article & { categories: string[] }, z.output<ReturnType<typeof rules>>> = {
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
  },
  async find(client, query) {
    const articles = await client.article.findMany({
      ...query,
      include: { categories: { orderBy: { position: 'asc' }, select: { category: true } } },
    });
    return articles.map((article) => ({
      ...article,
      categories: article.categories.map(({ category }) => category.name),
    }));
  },
  async check(input, existing, { client, limits, claim }) {
    const merged = { ...ARTICLE_DEFAULTS, views: 0, ...existing, ...input };
    const values = validate(rules(limits), { ...merged, state: stateOf(merged.state) }, [
      await permalinkError(client, input.permalink, existing?.id),
    ]);
    values.permalink ??= await freePermalink(client, values.title, (candidate) => claim('permalink', candidate));
    // A category keeps its first spelling, which must not count as a change on every run.
    const keys = [...new Set(values.categories.map(categoryKey))];
    if (existing && isDeepStrictEqual(keys, existing.categories.map(categoryKey)))
      values.categories = existing.categories;
    return values;
  },
  columnsFor: ({ categories: _, ...values }) => ({ ...values, ...foldedArticle(values) }),
  update: (tx, id, data) => tx.article.update({ where: { id }, data }),
  async saveRelations(tx, restId, { categories }) {
    const article = await tx.article.findUniqueOrThrow({ where: { restId }, select: { id: true, createdAt: true } });
    await setCategories(tx, article, categories);
  },
};
