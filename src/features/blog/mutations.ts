import { sortKey } from '../../db/fold.ts';
import { type Article as ArticleRow, isStorable } from '../../db/models.ts';
import { builder } from '../../graphql/builder.ts';
import type { Context } from '../../graphql/context.ts';
import { payloadOf } from '../../graphql/payload.ts';
import { ArticlePayload, viewed } from '../articles/mutations.ts';
import { Article, articleAt, articleFormerlyAt } from '../articles/queries.ts';

async function publishedArticle(context: Context, name: string): Promise<ArticleRow | null> {
  if (!isStorable(name)) return null;
  const article = await articleAt(context, name);
  if (article?.state === 'PUBLISHED') return article;
  // The sort key has an index, and the title has none.
  const where = { sortTitle: sortKey(name), title: name, state: 'PUBLISHED' } as const;
  const titled = await context.loader.read((client) =>
    client.article.findFirst({ where, orderBy: { id: 'asc' }, select: { restId: true } }),
  );
  return titled && Article.load(context, titled.restId);
}

async function viewedByName(context: Context, name: string): Promise<ArticleRow> {
  const article = await publishedArticle(context, name);
  const moved = article ? null : await articleFormerlyAt(context, name);
  return moved?.state === 'PUBLISHED' ? moved : viewed(context, article);
}

builder.mutationFields((t) => ({
  articleViewByName: t.field({
    description:
      'Like `articleView`, for a published article that a URL names. A former permalink finds it too, but counts no view: redirect to its `permalink`.',
    access: 'VISITOR',
    repeatable: true,
    type: ArticlePayload,
    args: { name: t.arg.string({ required: true, description: 'A permalink, or else an exact title.' }) },
    resolve: (_, { name }, context) => payloadOf(viewedByName(context, name)),
  }),
}));
