import type { RevisionAction } from '../../db/models.ts';
import type { Edit } from '../../records/edit.ts';
import { keepRevisions, type Snapshot } from '../../records/revisions.ts';
import type { ArticleInput } from './rules.ts';

/** Their texts are long. */
const AT_ONCE = 20;

type Fields = Omit<ArticleInput, 'publishAt'> & { publishAt: string | null; publishedAt: string | null; views: number };

export type KeptArticle = Snapshot<
  Fields,
  { authorId: number | null; categoryIds: number[]; albumIds: number[]; redirects: string[] }
>;

export async function keepArticles(edit: Edit, action: RevisionAction, records: { id: number }[]): Promise<void> {
  const orderBy = { position: 'asc' } as const;
  for (let start = 0; start < records.length; start += AT_ONCE) {
    const articles = await edit.tx.article.findMany({
      where: { id: { in: records.slice(start, start + AT_ONCE).map(({ id }) => id) } },
      orderBy: { id: 'asc' },
      include: {
        categories: { orderBy, select: { category: true } },
        albums: { orderBy: [orderBy, { albumId: 'asc' }], select: { album: { select: { id: true, restId: true } } } },
        redirects: true,
      },
    });
    await keepRevisions(edit, 'Article', action, articles, (article) => {
      const { title, permalink, introduction, content, byline, state, featured, views, cover } = article;
      const { publishAt, publishedAt, authorId, categories, albums, redirects } = article;
      return {
        fields: {
          ...{ title, permalink, introduction, content, byline, state, featured, views, cover, publishAt, publishedAt },
          categories: categories.map(({ category }) => category.name),
          albumIds: albums.map(({ album }) => album.restId),
          metadata: JSON.parse(article.metadata),
        },
        links: {
          authorId,
          categoryIds: categories.map(({ category }) => category.id),
          albumIds: albums.map(({ album }) => album.id),
          redirects: redirects.map(({ permalink }) => permalink),
        },
      };
    });
  }
}
