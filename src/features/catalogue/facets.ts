import { groupBy, indexBy } from '../../db/merger.ts';
import type { Album, Artist as Named } from '../../db/models.ts';
import { type Dialect, empty, type Sql, sql } from '../../db/sql/dialect.ts';
import type { Members } from '../../db/sql/members.ts';
import { type BuilderTypes, builder } from '../../graphql/builder.ts';
import type { Context } from '../../graphql/context.ts';
import type { NestedSource } from '../../graphql/nested.ts';
import { type NodeType, present } from '../../graphql/node.ts';
import { albumConnection, matchesOf } from '../albums/lists.ts';
import { Artist, Genre } from './names.ts';

const SHOWN = 20;

type Matches = NestedSource<Album>;
type Counted = { named: Named; count: number };

/** What to count the matches by, and the join that it takes. */
type Grouping = (members: Members, dialect: Dialect) => [key: Sql, joined: Sql];

// As expressions, or SQLite would walk a whole index to spare itself the sort of a few matches.
const byArtist: Grouping = (members) => [sql`${members.column('sortArtist')} || ''`, empty];
const byGenre: Grouping = (members, { table }) => [
  sql`listed."genre" || ''`,
  sql`JOIN ${table('AlbumGenre')} listed ON listed."albumId" = ${members.column('id')}`,
];

async function commonest(
  context: Context,
  matches: Matches,
  type: NodeType<Named>,
  grouping: Grouping,
): Promise<Counted[]> {
  const counts = await matches.read(type.name, async (members, client, parents) => {
    const [key, joined] = grouping(members, context.db.dialect);
    const groups = sql`FROM (SELECT ${members.parent} AS parent, ${key} AS k, count(*) AS n ${members.of(parents, joined)} GROUP BY 1, 2) tally
      WHERE trim(k) <> ''`;
    const placed = sql`SELECT *, row_number() OVER (PARTITION BY parent ORDER BY n DESC, k) AS place ${groups}`;
    // A lone parent's groups need not all be sorted.
    const rows = await client.$queryRaw<{ parent: string; k: string; n: bigint }[]>(
      parents.length === 1
        ? sql`SELECT * ${groups} ORDER BY n DESC, k LIMIT ${SHOWN}`
        : sql`SELECT * FROM (${placed}) placed WHERE place <= ${SHOWN} ORDER BY place`,
    );
    return groupBy(rows, ({ parent }) => parent);
  });
  return present(
    (counts ?? []).map(async ({ k, n }) => {
      const named = await type.load(context, k);
      return named && { named, count: Number(n) };
    }),
  );
}

async function priceAt(end: 'low' | 'high', matches: Matches): Promise<bigint | null> {
  const range = await matches.read('prices', async (members, client, parents) => {
    const price = members.column('price');
    const rows = await client.$queryRaw<{ parent: string; low: bigint; high: bigint }[]>`
      SELECT ${members.parent} AS parent, min(${price}) AS low, max(${price}) AS high ${members.of(parents)} GROUP BY 1`;
    return indexBy(rows, ({ parent }) => parent);
  });
  return range ? BigInt(range[end]) : null;
}

function countType({ name, ref }: NodeType<Named>): PothosSchemaTypes.ObjectRef<BuilderTypes, Counted> {
  return builder.objectRef<Counted>(`${name}Count`).implement({
    description: `How many of a list's albums one ${name.toLowerCase()} has.`,
    fields: (t) => ({
      [name.toLowerCase()]: t.expose('named', { type: ref, description: `The ${name.toLowerCase()}.` }),
      count: t.exposeInt('count', { description: 'How many albums.' }),
    }),
  });
}

const [GenreCount, ArtistCount] = [countType(Genre), countType(Artist)];

const AlbumFacets = builder.objectRef<Matches>('AlbumFacets').implement({
  description: "Figures about a filter's whole result, and not only its page. Each reads all of the matches.",
  fields: (t) => ({
    genres: t.field({
      description: `The ${SHOWN} commonest genres, most first, then by name.`,
      type: [GenreCount],
      extensions: { listSize: { nodes: SHOWN } },
      resolve: (matches, _, context) => commonest(context, matches, Genre, byGenre),
    }),
    artists: t.field({
      description: `The ${SHOWN} commonest artists, most first, then by name.`,
      type: [ArtistCount],
      extensions: { listSize: { nodes: SHOWN } },
      resolve: (matches, _, context) => commonest(context, matches, Artist, byArtist),
    }),
    minPrice: t.field({
      description: 'The lowest `price`; null if nothing matches.',
      type: 'Money',
      nullable: true,
      resolve: (matches) => priceAt('low', matches),
    }),
    maxPrice: t.field({
      description: 'The highest `price`; null if nothing matches.',
      type: 'Money',
      nullable: true,
      resolve: (matches) => priceAt('high', matches),
    }),
  }),
});

builder.objectField(albumConnection.ref, 'facets', (t) =>
  t.field({
    description: "The matches' genres, artists and range of prices.",
    type: AlbumFacets,
    resolve(page) {
      const matches = matchesOf.get(page);
      if (!matches) throw new Error('A list of albums must be made by albumPage');
      return matches;
    },
  }),
);
