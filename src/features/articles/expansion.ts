import { encodeId } from '../../graphql/ids.ts';
import { expansion } from '../../rest/expansion.ts';
import { boolean, list, noted, nullable, object, text, time } from '../../rest/shape.ts';

export const ARTICLE_EXPANSION = expansion({
  type: 'Article',
  selection: `permalink author: byline categories { name } featured
    albums { restId } cover metadata published_at: publishedAt publish_at: publishAt`,
  gives: {
    permalink: text,
    author: text,
    categories: list(text),
    featured: boolean,
    album_ids: list(text),
    cover: nullable(text),
    metadata: object,
    published_at: time,
    publish_at: time,
  },
  show: (article) => ({
    ...article,
    categories: article.categories.map(({ name }) => name),
    album_ids: article.albums.map(({ restId }) => restId),
  }),
  takes: {
    album_ids: noted(list(text), { about: 'As a list or separated by commas.' }),
    cover: noted(text, { about: "An upload's URL, or any other. Empty text clears it." }),
    metadata: object,
    publish_at: noted(time, { about: 'When a draft is to publish itself. Empty text clears it.' }),
  },
  input: ({ album_ids, cover, metadata, publish_at: publishAt }) => ({
    albumIds: album_ids?.map((id) => encodeId('Album', id)),
    cover,
    metadata,
    publishAt,
  }),
});
