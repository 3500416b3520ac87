import type { GraphQLResolveInfo } from 'graphql';
import { countRows } from '../../db/counters.ts';
import { searchable } from '../../db/fold.ts';
import { type Article as ArticleRow, isStorable, type Prisma, rowIds } from '../../db/models.ts';
import type { Relation } from '../../db/sql/members.ts';
import { builder } from '../../graphql/builder.ts';
import { BY_AGE, BY_TITLE, connection, orderEnum, pageArgs } from '../../graphql/connection.ts';
import type { Context } from '../../graphql/context.ts';
import { type NestedList, NestedSource } from '../../graphql/nested.ts';
import { nodeType, restIdFor, type StoredRow } from '../../graphql/node.ts';
import type { Page, PageArgs, PageSource } from '../../graphql/page.ts';
import { isVisible } from '../../graphql/viewer.ts';
import { DESCRIBE, idArg, VERSION_COLUMNS, versionFields } from '../../records/fields.ts';
import { filterText, isUnfiltered, searchFilter } from '../../records/filters.ts';
import { METADATA_TEXT, metadataField } from '../../records/metadata.ts';
import { coverField } from '../uploads/covers.ts';
import { renderMarkdown, withPrefix } from './markdown.ts';
import { visibleArticles } from './rules.ts';

export const ArticleState = builder.enumType('ArticleState', {
  description: 'Who may read an article.',
  values: { DRAFT: { description: 'Editors and administrators.' }, PUBLISHED: { description: 'Everyone.' } },
});

export const Article = nodeType<ArticleRow>('Article', {
  description: 'A post on the blog.',
  visibleTo: visibleArticles,
  find: (client, restIds, omit) => client.article.findMany({ where: { restId: { in: restIds } }, omit }),
  longTexts: {
    introduction: { fields: ['introduction'], limit: 'maxDescription' },
    content: { fields: ['content', 'contentHtml'], limit: 'maxContent' },
    ...METADATA_TEXT,
  },
  fields: (t) => ({
    title: t.exposeString('title', { description: 'The title.' }),
    permalink: t.exposeString('permalink', { description: "The unique last part of the article's URL." }),
    introduction: t.string({
      description: 'A summary; may be empty.',
      resolve: (article, _, context) => context.meter.countReturned(article.introduction),
    }),
    content: t.string({
      description: 'The text, in Markdown.',
      resolve: (article, _, context) => context.meter.countReturned(article.content),
    }),
    contentHtml: t.string({
      description:
        'The text as the blog shows it: HTML that is safe to put in a page. Raw HTML in the Markdown is shown as text.',
      resolve: (article, _, { loader, meter, prefix }) =>
        loader.inTurn(async () => meter.countReturned(withPrefix(await renderMarkdown(article.content), prefix))),
    }),
    byline: t.exposeString('byline', { description: "The author's name as printed; may be empty." }),
    state: t.expose('state', { type: ArticleState, description: 'Whether it is published.' }),
    featured: t.exposeBoolean('featured', { description: 'Whether the shop highlights it.' }),
    views: t.exposeInt('views', { description: 'How often it was read. The count may lag by a second.' }),
    publishedAt: t.expose('publishedAt', {
      type: 'DateTime',
      nullable: true,
      description: 'When it was first published; null until then.',
    }),
    publishAt: t.expose('publishAt', {
      type: 'DateTime',
      nullable: true,
      description: 'When this draft will publish itself.',
    }),
    ...coverField(t),
    ...metadataField(t),
    ...versionFields(t),
  }),
});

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

export const articleAt = Article.loadBy(
  (client, permalinks, omit) => client.article.findMany({ where: { permalink: { in: permalinks } }, omit }),
  (article) => article.permalink,
);

/** The article that once had this permalink. */
export async function articleFormerlyAt(context: Context, permalink: string): Promise<ArticleRow | null> {
  if (!isStorable(permalink)) return null;
  const redirect = await context.loader.read((client) =>
    client.redirect.findUnique({ where: { permalink }, select: { article: { select: { restId: true } } } }),
  );
  return redirect && Article.load(context, redirect.article.restId);
}

builder.queryFields((t) => ({
  article: t.field({
    description: 'One article. Reading it counts no view; `articleView` does.',
    access: 'VISITOR',
    type: Article.ref,
    nullable: true,
    args: idArg,
    resolve: (_, { id }, context) => Article.load(context, Article.restIdIn(id)),
  }),
  articleByPermalink: t.field({
    description: 'One article, by its permalink or one that it had. If its `permalink` differs, redirect to that.',
    access: 'VISITOR',
    type: Article.ref,
    nullable: true,
    args: { permalink: t.arg.string({ required: true, description: "The article's `permalink`." }) },
    resolve: async (_, { permalink }, context) =>
      (await articleAt(context, permalink)) ?? articleFormerlyAt(context, permalink),
  }),
  articles: t.field({
    description: 'The published articles, and for an editor the drafts too.',
    access: 'VISITOR',
    type: articleConnection.ref,
    args: articleListArgs,
    resolve: (_, args, context, info) =>
      articleConnection.page(context, args, articleSource(context, args.filter ?? {}), info),
  }),
}));
