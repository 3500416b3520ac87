import { sortKey } from '../../db/fold.ts';
import { isStorable, type Prisma } from '../../db/models.ts';
import { builder } from '../../graphql/builder.ts';
import type { Context } from '../../graphql/context.ts';
import { badInput } from '../../graphql/errors.ts';
import { restIdFor } from '../../graphql/node.ts';
import { NOTHING } from '../../graphql/viewer.ts';
import { DESCRIBE } from '../../records/fields.ts';
import { filterMoney, filterText, searchFilter } from '../../records/filters.ts';
import { skusWithStatus } from '../skus/status.ts';
import { isBlankKey, visibleAlbums } from './rules.ts';

export const AlbumFilter = builder.inputType('AlbumFilter', {
  description: 'Conditions on albums.',
  fields: (t) => ({
    search: t.string({ description: DESCRIBE.search('title or the artist') }),
    artist: t.string({ description: "The artist's whole name. Case and accents are ignored." }),
    minPrice: t.field({ type: 'Money', description: 'This `price` or more. Sales do not count.' }),
    maxPrice: t.field({ type: 'Money', description: 'This `price` or less. Sales do not count.' }),
    restIds: t.stringList({ description: 'Any of these ids.' }),
    genre: t.id({ description: "A genre's `id`, or its name." }),
    recordedBy: t.id({ description: "An artist's `id`, or their name." }),
    inStock: t.boolean({ description: 'Only the albums that have an `offer`, or only the others.' }),
    maxStock: t.int({ description: 'This `stock` or less. One that has never had a stock is left out.' }),
  }),
});

export type Filter = typeof AlbumFilter.$inferInput;

/** The restId in an argument that has an artist's or a genre's id, or any spelling of its name. */
export function keyIn(type: 'Artist' | 'Genre', id: string): string {
  const restId = restIdFor(type, id);
  return restId === id ? sortKey(id) : restId;
}

function recordedBy(id: string): Prisma.AlbumWhereInput {
  const sortArtist = keyIn('Artist', id);
  return isBlankKey(sortArtist) ? NOTHING : { sortArtist };
}

/** All of a filter but its search. */
export function albumsMatching(context: Context, filter: Filter, now: Date): Prisma.AlbumWhereInput {
  const { maxNodes } = context.limits;
  const { restIds, genre, inStock, maxStock } = filter;
  if (restIds && restIds.length > maxNodes)
    throw badInput(`restIds may list ${maxNodes} ids at most (GIMLET_MAX_NODES).`);
  return {
    AND: [
      visibleAlbums(context.viewer),
      filter.recordedBy == null ? {} : recordedBy(filter.recordedBy),
      maxStock == null ? {} : { skus: { some: { kind: 'REGULAR', remainingStock: { lte: maxStock } } } },
    ],
    sortArtist: filterText('artist', filter.artist, sortKey),
    price: { gte: filterMoney('minPrice', filter.minPrice), lte: filterMoney('maxPrice', filter.maxPrice) },
    restId: { in: restIds?.filter(isStorable) },
    genres: genre == null ? undefined : { some: { genre: keyIn('Genre', genre) } },
    skus: inStock == null ? undefined : { [inStock ? 'some' : 'none']: skusWithStatus('LIVE', now) },
  };
}

/** With its search, but without the index for that, so it reads nothing and holds inside a write. */
export function wholeFilter(context: Context, filter: Filter): Prisma.AlbumWhereInput {
  return {
    AND: [albumsMatching(context, filter, context.now()), searchFilter(context, 'Album', filter.search, false)],
  };
}
