import { groupBy } from '../../db/merger.ts';
import type { ArticleAlbum, Client } from '../../db/models.ts';
import { builder } from '../../graphql/builder.ts';
import { present } from '../../graphql/node.ts';
import { Album, albumById } from '../albums/queries.ts';
import { articleConnection, articleListArgs, linkedArticles } from '../articles/lists.ts';
import { Article } from '../articles/queries.ts';
import { MAX_ALBUMS } from '../articles/rules.ts';

builder.objectField(Album.ref, 'articles', (t) =>
  t.field({
    description: 'The articles about it that the caller may see.',
    type: articleConnection.ref,
    args: articleListArgs,
    resolve: linkedArticles({
      parent: ['Album', 'id'],
      column: 'albumId',
      link: { table: 'ArticleAlbum', copies: { id: 'articleId' } },
    }),
  }),
);

async function albumLinksOf(client: Client, articleIds: number[]): Promise<Map<number, ArticleAlbum[]>> {
  const links = await client.articleAlbum.findMany({
    where: { articleId: { in: articleIds } },
    orderBy: [{ position: 'asc' }, { albumId: 'asc' }],
  });
  return groupBy(links, ({ articleId }) => articleId);
}

builder.objectField(Article.ref, 'albums', (t) =>
  t.field({
    description: 'The albums that it is about, in the order that they were given.',
    type: [Album.ref],
    extensions: { listSize: { nodes: MAX_ALBUMS } },
    async resolve({ id }, _, context) {
      const links = (await context.loader.readFor('albums', id, albumLinksOf)) ?? [];
      return present(links.map(({ albumId }) => albumById(context, String(albumId))));
    },
  }),
);
