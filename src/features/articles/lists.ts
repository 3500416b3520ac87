import type { GraphQLResolveInfo } from 'graphql';
import { countRows } from '../../db/counters.ts';
import { searchable } from '../../db/fold.ts';
import { type Article as ArticleRow, type Prisma, rowIds } from '../../db/models.ts';
import type { Relation } from '../../db/sql/members.ts';
import { builder } from '../../graphql/builder.ts';
import { BY_AGE, BY_TITLE, connection, orderEnum, pageArgs } from '../../graphql/connection.ts';
import type { Context } from '../../graphql/context.ts';
import { type NestedList, NestedSource } from '../../graphql/nested.ts';
import { restIdFor, type StoredRow } from '../../graphql/node.ts';
import type { Page, PageArgs, PageSource } from '../../graphql/page.ts';
import { isVisible } from '../../graphql/viewer.ts';
import { DESCRIBE, VERSION_COLUMNS } from '../../records/fields.ts';
import { filterText, isUnfiltered, searchFilter } from '../../records/filters.ts';
import { Article, ArticleState } from './queries.ts';
import { visibleArticles } from './rules.ts';

const ORDERS = {
  ...BY_AGE,
  ...BY_TITLE,
  MOST_VIEWED: { column: 'views', kind: 'count', descending: true, description: 'Most views first.' },
  LATEST_PUBLISHED: {
    column: 'sortDate',
    kind: 'time',
    descending: true,
    description: 'By first publication, latest first. A draft that has had none stands by its creation.',
  },
} as const;

export const articleConnection = connection(Article, ORDERS, { ...VERSION_COLUMNS, sortDate: [] });

const ArticleOrder = orderEnum('Article', ORDERS);

const ArticleFilter = builder.inputType('ArticleFilter', {
  description: 'Conditions on articles.',
  fields: (t) => ({
    search: t.string({ description: DESCRIBE.search('title, byline, introduction or content') }),
    titleContains: t.string({ description: 'A part of the title. Case and accents are ignored.' }),
    state: t.field({ type: ArticleState, description: 'Only drafts, or only published articles.' }),
    featured: t.boolean({ description: 'Only featured articles, or only the others.' }),
    category: t.id({ description: "A category's `id` or `restId`." }),
  }),
});

type Filter = typeof ArticleFilter.$inferInput;
type ListArgs = PageArgs & { filter?: Filter | null; orderBy?: keyof typeof ORDERS | null };

export const articleListArgs = builder.args((t) => ({
  ...pageArgs,
  filter: t.field({ type: ArticleFilter, description: DESCRIBE.filter }),
  orderBy: t.field({ type: ArticleOrder, description: DESCRIBE.orderBy }),
}));

function textsMatching(context: Context, { search, titleContains }: Filter): Prisma.ArticleWhereInput {
  return {
    AND: [searchFilter(context, 'Article', search)],
    searchTitle: { contains: filterText('titleContains', titleContains, searchable) },
  };
}

function othersMatching(context: Context, { category, state, featured }: Filter): Prisma.ArticleWhereInput {
  const categoryIds = category == null ? undefined : rowIds([restIdFor('Category', category)]);
  return {
    AND: [visibleArticles(context.viewer)],
    state: state ?? undefined,
    featured: featured ?? undefined,
    categories: categoryIds && { some: { categoryId: { in: categoryIds } } },
  };
}

/** The resolver of a field that lists the articles which link to its parent. */
export function linkedArticles(
  relation: Relation,
): (parent: StoredRow, args: ListArgs, context: Context, info: GraphQLResolveInfo) => Page<ArticleRow> {
  return (parent, args, context, info) => {
    const filter = args.filter ?? {};
    const list: NestedList<ArticleRow> = {
      table: 'Article',
      relation,
      narrowing: () => ({ where: othersMatching(context, filter), costly: textsMatching(context, filter) }),
      find: (client, ids, omit) =>
        client.article.findMany({ where: { id: { in: ids }, ...visibleArticles(context.viewer) }, omit }),
    };
    return articleConnection.page(context, args, new NestedSource(context, info, list, parent.id), info);
  };
}

function articleSource(context: Context, { state, ...others }: Filter): PageSource<ArticleRow> {
  const where = { AND: [textsMatching(context, others), othersMatching(context, { state, ...others })] };
  const states = (state ? [state] : (['DRAFT', 'PUBLISHED'] as const)).filter((state) =>
    isVisible({ state }, visibleArticles(context.viewer)),
  );
  return {
    find: (slice) => context.loader.read((client) => client.article.findMany(slice(where))),
    count: () =>
      isUnfiltered(others)
        ? countRows(context.db, ...states.map((state) => `rows:Article:${state}` as const))
        : context.loader.read((client) => client.article.count({ where })),
  };
}

builder.queryFields((t) => ({
  articles: t.field({
    description: 'The published articles, and for an editor the drafts too.',
    access: 'VISITOR',
    type: articleConnection.ref,
    args: articleListArgs,
    resolve: (_, args, context, info) =>
      articleConnection.page(context, args, articleSource(context, args.filter ?? {}), info),
  }),
}));
