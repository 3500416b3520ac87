import { sortKey } from '../../db/fold.ts';
import { type Article as ArticleRow, isStorable } from '../../db/models.ts';
import { builder } from '../../graphql/builder.ts';
import type { Context } from '../../graphql/context.ts';
import { payloadOf } from '../../graphql/payload.ts';
import { ArticlePayload, viewed } from '../articles/mutations.ts';
import { Article, articleAt, articleFormerlyAt } from '../articles/queries.ts';

async function articleTitled(context: Context, title: string): Promise<ArticleRow | null> {
  if (!isStorable(title)) return null;
  // The sort key has an index, and the title has none.
  const where = { sortTitle: sortKey(title), title, state: 'PUBLISHED' } as const;
  const titled = await context.loader.read((client) =>
    client.article.findFirst({ where, orderBy: { id: 'asc' }, select: { restId: true } }),
  );
  return titled && Article.load(context, titled.restId);
}

async function viewedByName(context: Context, name: string): Promise<ArticleRow & { hasMoved?: true }> {
  const article = await articleAt(context, name);
  if (article?.state === 'PUBLISHED') return viewed(context, article);
  const moved = await articleFormerlyAt(context, name);
  if (moved?.state === 'PUBLISHED') return { ...moved, hasMoved: true };
  return viewed(context, await articleTitled(context, name));
}

builder.objectField(ArticlePayload, 'hasMoved', (t) =>
  t.boolean({
    description:
      'Whether `articleViewByName` was given a former permalink. Redirect to the present one; no view was counted.',
    resolve: ({ value }) => value !== null && 'hasMoved' in value,
  }),
);

builder.mutationFields((t) => ({
  articleViewByName: t.field({
    description: 'Like `articleView`, for a published article that a URL names.',
    access: 'VISITOR',
    repeatable: true,
    type: ArticlePayload,
    args: { name: t.arg.string({ required: true, description: 'A permalink, a former one, or else an exact title.' }) },
    resolve: (_, { name }, context) => payloadOf(viewedByName(context, name)),
  }),
}));
