import { sortKey } from '../../db/fold.ts';
import { groupBy } from '../../db/merger.ts';
import type { Album, Client } from '../../db/models.ts';
import type { Edit } from '../../records/edit.ts';
import { isBlankKey } from './rules.ts';

const AT_ONCE = 1000;

/** How the oldest album that has a key spells it. */
const SPELLINGS = {
  Artist: `SELECT "artist" FROM "Album" WHERE "sortArtist" = wanted.k ORDER BY "createdAt", "id" LIMIT 1`,
  Genre: `SELECT "name" FROM "AlbumGenre" WHERE "genre" = wanted.k ORDER BY "createdAt", "albumId" LIMIT 1`,
};

/** Makes the artists or the genres of these names follow the albums. Call it after the albums have changed. */
export async function refreshNames({ bulk }: Edit, table: keyof typeof SPELLINGS, names: string[]): Promise<void> {
  const keys = [...new Set(names.map(sortKey))].filter((key) => !isBlankKey(key));
  for (let start = 0; start < keys.length; start += AT_ONCE) {
    const some = keys.slice(start, start + AT_ONCE);
    const rows = await bulk.query(
      `WITH wanted (k) AS (${bulk.rowsOf(some.length)})
       SELECT k, (${SPELLINGS[table]}) AS spelt, (SELECT "name" FROM "${table}" WHERE "restId" = wanted.k) AS known FROM wanted`,
      ...some,
    );
    for (const { k, spelt, known } of rows) {
      if (known === null || known === spelt) continue;
      if (spelt === null) await bulk.query(`DELETE FROM "${table}" WHERE "restId" = ?`, k);
      else await bulk.query(`UPDATE "${table}" SET "name" = ? WHERE "restId" = ?`, spelt, k);
    }
    const added = rows.filter(({ spelt, known }) => known === null && spelt !== null);
    await bulk.insert(
      table,
      added.map(({ k, spelt }) => ({ restId: k, name: spelt })),
    );
  }
}

/** Each album's genres as it spells them, in order. */
export async function genresOf(client: Client, albums: { id: number }[]): Promise<(album: { id: number }) => string[]> {
  const where = { albumId: { in: albums.map(({ id }) => id) } };
  const links = await client.albumGenre.findMany({
    where,
    orderBy: { position: 'asc' },
    select: { albumId: true, name: true },
  });
  const byAlbum = groupBy(links, ({ albumId }) => albumId);
  return ({ id }) => byAlbum.get(id)?.map(({ name }) => name) ?? [];
}

export interface Listing extends Pick<Album, 'id' | 'createdAt'> {
  genres: string[];
  /** Those that it had. */
  former: string[];
}

/** Gives each album exactly its genres. */
export async function setGenres(edit: Edit, listings: Listing[]): Promise<void> {
  const listed = listings.filter(({ former }) => former.length > 0).map(({ id }) => id);
  if (listed.length > 0) await edit.tx.albumGenre.deleteMany({ where: { albumId: { in: listed } } });
  const links = listings.flatMap(({ id: albumId, createdAt, genres }) =>
    genres.map((name, position) => ({ albumId, genre: sortKey(name), name, position, createdAt })),
  );
  for (let start = 0; start < links.length; start += AT_ONCE)
    await edit.bulk.insert('AlbumGenre', links.slice(start, start + AT_ONCE));
  await refreshNames(
    edit,
    'Genre',
    listings.flatMap(({ genres, former }) => [...genres, ...former]),
  );
}
