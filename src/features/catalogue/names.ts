import { countRows } from '../../db/counters.ts';
import { sortKey } from '../../db/fold.ts';
import { groupBy } from '../../db/merger.ts';
import type { Client, Artist as Named } from '../../db/models.ts';
import type { Relation } from '../../db/sql/members.ts';
import { builder } from '../../graphql/builder.ts';
import { connection, pageArgs } from '../../graphql/connection.ts';
import { type NodeType, nodeType, present } from '../../graphql/node.ts';
import { EVERYTHING } from '../../graphql/viewer.ts';
import { keyIn } from '../albums/filter.ts';
import { albumConnection, albumListArgs, albumPage, BY_ARTIST, BY_GENRE } from '../albums/lists.ts';
import { Album } from '../albums/queries.ts';
import { MAX_GENRES } from '../albums/rules.ts';

const BY_NAME = { NAME: { column: 'restId', kind: 'text', description: 'From A to Z.' } } as const;

function nameType(
  name: string,
  description: string,
  relation: Relation,
  find: (client: Client, restIds: string[]) => Promise<Named[]>,
): NodeType<Named> {
  return nodeType<Named>(name, {
    description: `${description} Spellings that differ only in case or accents are one. One that no album has is absent.`,
    visibleTo: () => EVERYTHING,
    find,
    fields: (t) => ({
      name: t.exposeString('name', { description: 'As the oldest of its albums spells it.' }),
      albums: t.field({
        description: 'Its albums.',
        type: albumConnection.ref,
        args: albumListArgs,
        resolve: ({ restId }, args, context, info) => albumPage(context, args, info, relation, restId),
      }),
    }),
  });
}

export const Artist = nameType('Artist', 'Whoever albums name as their `artist`.', BY_ARTIST, (client, restIds) =>
  client.artist.findMany({ where: { restId: { in: restIds } } }),
);

export const Genre = nameType('Genre', 'A name that albums list among their genres.', BY_GENRE, (client, restIds) =>
  client.genre.findMany({ where: { restId: { in: restIds } } }),
);

const artistConnection = connection(Artist, BY_NAME);
const genreConnection = connection(Genre, BY_NAME);

async function genreLinksOf(client: Client, albumIds: number[]): Promise<Map<number, { genre: string }[]>> {
  const links = await client.albumGenre.findMany({
    where: { albumId: { in: albumIds } },
    orderBy: { position: 'asc' },
    select: { albumId: true, genre: true },
  });
  return groupBy(links, ({ albumId }) => albumId);
}

builder.objectFields(Album.ref, (t) => ({
  recordedBy: t.field({
    description: 'The artist; null if `artist` is blank.',
    type: Artist.ref,
    nullable: true,
    resolve: ({ artist }, _, context) => Artist.load(context, sortKey(artist)),
  }),
  genres: t.field({
    description: 'Its genres, in the order that they were given.',
    type: [Genre.ref],
    extensions: { listSize: MAX_GENRES },
    async resolve({ id }, _, context) {
      const links = (await context.loader.readFor('genres', id, genreLinksOf)) ?? [];
      return present(links.map(({ genre }) => Genre.load(context, genre)));
    },
  }),
}));

const nameArg = builder.args((t) => ({ id: t.id({ required: true, description: 'Its `id`, or its name.' }) }));

builder.queryFields((t) => ({
  artist: t.field({
    description: 'One artist.',
    access: 'VISITOR',
    type: Artist.ref,
    nullable: true,
    args: nameArg,
    resolve: (_, { id }, context) => Artist.load(context, keyIn('Artist', id)),
  }),
  artists: t.field({
    description: 'The artists, by name.',
    access: 'VISITOR',
    type: artistConnection.ref,
    args: pageArgs,
    resolve: (_, args, context) =>
      artistConnection.page(context, args, {
        find: (slice) => context.loader.read((client) => client.artist.findMany(slice({}))),
        count: () => countRows(context.db, 'rows:Artist'),
      }),
  }),
  genre: t.field({
    description: 'One genre.',
    access: 'VISITOR',
    type: Genre.ref,
    nullable: true,
    args: nameArg,
    resolve: (_, { id }, context) => Genre.load(context, keyIn('Genre', id)),
  }),
  genres: t.field({
    description: 'The genres, by name.',
    access: 'VISITOR',
    type: genreConnection.ref,
    args: pageArgs,
    resolve: (_, args, context) =>
      genreConnection.page(context, args, {
        find: (slice) => context.loader.read((client) => client.genre.findMany(slice({}))),
        count: () => context.loader.read((client) => client.genre.count()),
      }),
  }),
}));
