import type { Article } from '../../db/models.ts';
import type { Edit } from '../../records/edit.ts';
import type { Restorer } from '../../records/revisions.ts';
import { coverError } from '../uploads/covers.ts';
import { categoryKey } from './category-writes.ts';
import type { KeptArticle } from './history.ts';
import type { ArticleInput } from './rules.ts';
import { changeArticle, insertArticle } from './writes.ts';

async function inputOf(
  { tx, now }: Edit,
  { fields, links }: KeptArticle,
  cover?: string | null,
): Promise<ArticleInput> {
  const keys = (fields.categories ?? []).map(categoryKey);
  const categories = await tx.category.findMany({
    where: { OR: [{ id: { in: links.categoryIds } }, { key: { in: keys } }] },
  });
  const albums = await tx.album.findMany({ where: { id: { in: links.albumIds } }, select: { id: true, restId: true } });
  const publishAt = fields.publishAt === null ? null : new Date(fields.publishAt);
  return {
    ...fields,
    // A category may have been renamed, or deleted and made again.
    categories: links.categoryIds.flatMap(
      (wanted, index) =>
        (categories.find(({ id }) => id === wanted) ?? categories.find(({ key }) => key === keys[index]))?.name ?? [],
    ),
    albumIds: links.albumIds.flatMap((wanted) => albums.find(({ id }) => id === wanted)?.restId ?? []),
    cover: (await coverError(tx, fields.cover, cover)) ? null : fields.cover,
    // A time that has passed would publish the draft again at once.
    publishAt: publishAt && publishAt > now ? publishAt : null,
  };
}

export const articleRestorer: Restorer<Article, KeptArticle> = {
  type: 'Article',
  find: ({ tx }, where) => tx.article.findUnique({ where }),
  update: async (edit, article, kept) => changeArticle(edit, article, await inputOf(edit, kept, article.cover)),
  async revive(edit, identity, kept, last) {
    const [{ views, publishedAt }, { authorId, redirects }] = [last.fields, last.links];
    const { tx } = edit;
    const author = authorId === null ? null : await tx.user.findUnique({ where: { id: authorId } });
    const own = {
      ...identity,
      views,
      authorId: author?.id ?? null,
      publishedAt: publishedAt ? new Date(publishedAt) : null,
    };
    const article = await insertArticle(edit, await inputOf(edit, kept), own);
    for (const permalink of [...redirects, String(last.fields.permalink)]) {
      const where = { permalink };
      const isTaken = (await tx.article.count({ where })) + (await tx.redirect.count({ where })) > 0;
      if (!isTaken) await tx.redirect.create({ data: { permalink, articleId: article.id } });
    }
    return article;
  },
};
