import type { GraphQLResolveInfo } from 'graphql';
import { countRows } from '../../db/counters.ts';
import type { Album as AlbumRow, Client } from '../../db/models.ts';
import type { Narrowing, Relation } from '../../db/sql/members.ts';
import { allOf } from '../../db/where.ts';
import { builder } from '../../graphql/builder.ts';
import { BY_AGE, BY_TITLE, connection, orderEnum, pageArgs } from '../../graphql/connection.ts';
import type { Context } from '../../graphql/context.ts';
import { type NestedList, NestedSource } from '../../graphql/nested.ts';
import type { Page, PageArgs, PageSource } from '../../graphql/page.ts';
import { DESCRIBE } from '../../records/fields.ts';
import { isUnfiltered, searchFilter } from '../../records/filters.ts';
import { nextSaleEdge } from '../skus/status.ts';
import { AlbumFilter, albumsMatching, type Filter, keyIn, wholeFilter } from './filter.ts';
import { Album } from './queries.ts';
import { visibleAlbums } from './rules.ts';

const ORDERS = {
  ...BY_AGE,
  ...BY_TITLE,
  PRICE_ASC: { column: 'price', kind: 'money', description: 'Cheapest first.' },
  PRICE_DESC: { column: 'price', kind: 'money', descending: true, description: 'Dearest first.' },
} as const;

export const albumConnection = connection(Album, ORDERS);
const AlbumOrder = orderEnum('Album', ORDERS);

export const albumListArgs = builder.args((t) => ({
  ...pageArgs,
  filter: t.field({ type: AlbumFilter, description: DESCRIBE.filter }),
  orderBy: t.field({ type: AlbumOrder, description: DESCRIBE.orderBy }),
}));

type ListArgs = PageArgs & { filter?: Filter | null; orderBy?: keyof typeof ORDERS | null };

export const BY_ARTIST: Relation = { parent: ['Artist', 'restId'], column: 'sortArtist' };

export const BY_GENRE: Relation = {
  parent: ['Genre', 'restId'],
  column: 'genre',
  link: { table: 'AlbumGenre', copies: { id: 'albumId', createdAt: 'createdAt' } },
};

/** All of each page's matches, for what is asked about them beside the page. */
export const matchesOf = new WeakMap<Page<AlbumRow>, NestedSource<AlbumRow>>();

/** The albums that a filter keeps: one artist's or genre's, or without a relation all of them. */
export function albumPage(
  context: Context,
  args: ListArgs,
  info: GraphQLResolveInfo,
  relation?: Relation,
  key = '',
): Page<AlbumRow> {
  const filter = args.filter ?? {};
  let known: Narrowing | undefined;
  async function narrowing(client: Client): Promise<Narrowing> {
    if (known) return known;
    const now = context.now();
    const edge = filter.inStock == null ? undefined : await nextSaleEdge(client, now);
    if (edge) context.freshness.endAt(edge);
    known = { where: albumsMatching(context, filter, now), costly: searchFilter(context, 'Album', filter.search) };
    return known;
  }
  const matching = async (client: Client): Promise<object> => allOf(...Object.values(await narrowing(client)));

  const list: NestedList<AlbumRow> = {
    table: 'Album',
    relation,
    narrowing,
    find: (client, ids, omit) =>
      client.album.findMany({ where: { id: { in: ids }, ...visibleAlbums(context.viewer) }, omit }),
  };
  const matches = new NestedSource(context, info, list, key);
  const whole: PageSource<AlbumRow> = {
    find: (slice) => context.loader.read(async (client) => client.album.findMany(slice(await matching(client)))),
    count: () =>
      isUnfiltered(filter)
        ? countRows(context.db, 'rows:Album')
        : context.loader.read(async (client) => client.album.count({ where: await matching(client) })),
  };
  const page = albumConnection.page(context, args, relation ? matches : whole, info);
  matchesOf.set(page, matches);
  return page;
}

builder.queryField('albums', (t) =>
  t.field({
    description: 'The catalogue.',
    access: 'VISITOR',
    type: albumConnection.ref,
    args: albumListArgs,
    resolve(_, args, context, info) {
      const { genre, ...filter } = args.filter ?? {};
      // So that a bad filter is this field's error. It searches nothing yet.
      if (args.filter) wholeFilter(context, filter);
      // From the genre's own index, or a rare one's page would walk the whole catalogue.
      return genre == null
        ? albumPage(context, args, info)
        : albumPage(context, { ...args, filter }, info, BY_GENRE, keyIn('Genre', genre));
    },
  }),
);
