import { inspect } from 'node:util';
import { indexBy } from '../../db/merger.ts';
import type { Article, Client, Prisma } from '../../db/models.ts';
import type { Context } from '../../graphql/context.ts';
import type { PageQuery, PageSource } from '../../graphql/page.ts';
import { articlesMatching, type Filter, filterKey } from './queries.ts';

/** Fewer than a statement may have parameters. */
const IDS_AT_ONCE = 10_000;

/** The articles that a filter keeps. In a join, a search would run again for each link, so it gives ids instead. */
interface Kept {
  where: Prisma.ArticleWhereInput;
  ids?: Set<number>;
}

const searches = new WeakMap<Context, Map<string, Kept>>();

async function keptBy(client: Client, context: Context, filter: Filter): Promise<Kept> {
  if (!filter.search && !filter.titleContains) return { where: articlesMatching(context, filter) };
  const known = searches.get(context) ?? new Map<string, Kept>();
  searches.set(context, known);
  let kept = known.get(filterKey(filter));
  if (!kept) {
    const found = await client.article.findMany({ where: articlesMatching(context, filter), select: { id: true } });
    const where = articlesMatching(context, { ...filter, search: null, titleContains: null });
    kept = { where, ids: new Set(found.map(({ id }) => id)) };
    known.set(filterKey(filter), kept);
  }
  return kept;
}

/** The same page of each of several categories, in a fixed number of statements. */
async function pagesOf(
  client: Client,
  categoryIds: number[],
  { where, orderBy, omit, take, skip = 0 }: PageQuery<object>,
  ids: Kept['ids'],
): Promise<Map<number, Article[]>> {
  const links = await client.articleCategory.findMany({
    where: { categoryId: { in: categoryIds }, article: where },
    orderBy: orderBy.map((article) => ({ article })),
    select: { categoryId: true, articleId: true },
  });
  const members = new Map<number, number[]>(categoryIds.map((id) => [id, []]));
  for (const { categoryId, articleId } of links)
    if (ids?.has(articleId) ?? true) members.get(categoryId)?.push(articleId);
  const pages = [...members].map(([categoryId, all]) => ({ categoryId, page: all.slice(skip, skip + take) }));
  const shown = [...new Set(pages.flatMap(({ page }) => page))];
  // Filtered again, in case an article was unpublished between the two reads.
  const articles = indexBy(
    await client.article.findMany({ where: { AND: [where, { id: { in: shown } }] }, omit }),
    ({ id }) => id,
  );
  return new Map(pages.map(({ categoryId, page }) => [categoryId, page.flatMap((id) => articles.get(id) ?? [])]));
}

async function countsOf(client: Client, categoryIds: number[], { where, ids }: Kept): Promise<Map<number, number>> {
  const all = [...(ids ?? [])];
  const parts = ids
    ? Array.from({ length: Math.ceil(all.length / IDS_AT_ONCE) }, (_, part) => ({
        articleId: { in: all.slice(part * IDS_AT_ONCE, (part + 1) * IDS_AT_ONCE) },
      }))
    : [{ article: where }];
  const counts = new Map<number, number>();
  for (const part of parts) {
    const groups = await client.articleCategory.groupBy({
      by: 'categoryId',
      where: { categoryId: { in: categoryIds }, ...part },
      _count: true,
    });
    for (const { categoryId, _count } of groups) counts.set(categoryId, (counts.get(categoryId) ?? 0) + _count);
  }
  return counts;
}

/** One category's articles. The categories of one operation share their statements. */
export function articlesIn(context: Context, categoryId: number, filter: Filter): PageSource<Article> {
  const name = filterKey(filter);
  // A lone category needs no more than its own page.
  const within = (id: number): Prisma.ArticleWhereInput => ({
    AND: [articlesMatching(context, filter), { categories: { some: { categoryId: id } } }],
  });
  return {
    isNested: true,
    async find(slice) {
      const pageName = `articles ${name} ${inspect(slice({}), { depth: null })}`;
      const page = await context.loader.readFor(pageName, categoryId, async (client, ids) => {
        const [only, another] = ids;
        if (only !== undefined && another === undefined)
          return new Map([[only, await client.article.findMany(slice(within(only)))]]);
        const kept = await keptBy(client, context, filter);
        return pagesOf(client, ids, slice(kept.where), kept.ids);
      });
      return page ?? [];
    },
    async count() {
      const count = await context.loader.readFor(`count ${name}`, categoryId, async (client, ids) =>
        countsOf(
          client,
          ids,
          ids.length === 1 ? { where: articlesMatching(context, filter) } : await keptBy(client, context, filter),
        ),
      );
      return count ?? 0;
    },
  };
}
