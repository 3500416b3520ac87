import { type Article as ArticleRow, isStorable } from '../../db/models.ts';
import { builder } from '../../graphql/builder.ts';
import type { Context } from '../../graphql/context.ts';
import { nodeType } from '../../graphql/node.ts';
import { idArg, versionFields } from '../../records/fields.ts';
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
}));
