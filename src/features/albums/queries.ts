import { countRows } from '../../db/counters.ts';
import { sortKey } from '../../db/fold.ts';
import { type Album as AlbumRow, isStorable, type Prisma } from '../../db/models.ts';
import { builder } from '../../graphql/builder.ts';
import { BY_AGE, BY_TITLE, connection, orderEnum, pageArgs } from '../../graphql/connection.ts';
import type { Context } from '../../graphql/context.ts';
import { badInput } from '../../graphql/errors.ts';
import { nodeType } from '../../graphql/node.ts';
import { DESCRIBE, idArg, VERSION_COLUMNS, versionFields } from '../../records/fields.ts';
import { filterMoney, filterText, isUnfiltered, searchFilter } from '../../records/filters.ts';
import { visibleAlbums } from './rules.ts';

export const Album = nodeType<AlbumRow>('Album', {
  description: 'A record in the catalogue.',
  visibleTo: visibleAlbums,
  find: (client, restIds) => client.album.findMany({ where: { restId: { in: restIds } } }),
  fields: (t) => ({
    title: t.exposeString('title', { description: 'The title.' }),
    artist: t.exposeString('artist', { description: 'Who recorded it; may be empty.' }),
    price: t.expose('price', { type: 'Money', description: 'What it costs.' }),
    ...versionFields(t),
  }),
});

const ORDERS = {
  ...BY_AGE,
  ...BY_TITLE,
  PRICE_ASC: { column: 'price', kind: 'money', description: 'Cheapest first.' },
  PRICE_DESC: { column: 'price', kind: 'money', descending: true, description: 'Dearest first.' },
} as const;

// A page leaves these columns out unless it sorts by them, or one of the listed fields is selected.
export const albumConnection = connection(Album, ORDERS, { ...VERSION_COLUMNS, sortTitle: [] });

const AlbumOrder = orderEnum('Album', ORDERS);

const AlbumFilter = builder.inputType('AlbumFilter', {
  description: 'Conditions on albums.',
  fields: (t) => ({
    search: t.string({ description: DESCRIBE.search('title or the artist') }),
    artist: t.string({ description: "The artist's whole name. Case and accents are ignored." }),
    minPrice: t.field({ type: 'Money', description: 'This price or more.' }),
    maxPrice: t.field({ type: 'Money', description: 'This price or less.' }),
    restIds: t.stringList({ description: 'Any of these ids.' }),
  }),
});

function albumsMatching(context: Context, filter: typeof AlbumFilter.$inferInput): Prisma.AlbumWhereInput {
  const { maxNodes } = context.limits;
  if (filter.restIds && filter.restIds.length > maxNodes)
    throw badInput(`restIds may list ${maxNodes} ids at most (GIMLET_MAX_NODES).`);
  return {
    AND: [visibleAlbums(context.viewer), searchFilter(context, 'Album', filter.search)],
    sortArtist: filterText('artist', filter.artist, sortKey),
    price: { gte: filterMoney('minPrice', filter.minPrice), lte: filterMoney('maxPrice', filter.maxPrice) },
    restId: { in: filter.restIds?.filter(isStorable) },
  };
}

builder.queryFields((t) => ({
  album: t.field({
    description: 'One album.',
    access: 'VISITOR',
    type: Album.ref,
    nullable: true,
    args: idArg,
    resolve: (_, { id }, context) => Album.load(context, Album.restIdIn(id)),
  }),
  albums: t.field({
    description: 'The catalogue.',
    access: 'VISITOR',
    type: albumConnection.ref,
    args: {
      ...pageArgs,
      filter: t.arg({ type: AlbumFilter, description: DESCRIBE.filter }),
      orderBy: t.arg({ type: AlbumOrder, description: DESCRIBE.orderBy }),
    },
    resolve(_, args, context) {
      const where = albumsMatching(context, args.filter ?? {});
      return albumConnection.page(context, args, {
        find: (slice) => context.loader.read((client) => client.album.findMany(slice(where))),
        count: () =>
          isUnfiltered(args.filter)
            ? countRows(context.db, 'rows:Album')
            : context.loader.read((client) => client.album.count({ where })),
      });
    },
  }),
}));
