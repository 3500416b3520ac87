import { z } from 'zod';
import { searchable, sortKey } from '../../db/fold.ts';
import type { Album } from '../../db/models.ts';
import { EVERYTHING, type Visibility } from '../../graphql/viewer.ts';
import type { Subject } from '../../records/changes/log.ts';
import { metadataRule } from '../../records/metadata.ts';
import { cents, clearableText, count, filledText, type Input, listOf, perLimits } from '../../records/validation.ts';
import { coverRule } from '../uploads/covers.ts';

export const visibleAlbums: Visibility<Album> = () => EVERYTHING;

export const albumChanges: Subject = {
  name: 'ALBUM',
  type: 'Album',
  description: 'Albums.',
  visibleTo: visibleAlbums,
  // Everyone sees every album, so the log need keep no column to tell who may.
  scope: [],
};

/** Unlike other records' ids, an album's may be the client's choice, as in the Gin service. */
export const albumRestId = filledText(64);

export const MAX_GENRES = 20;

/** An artist's or a genre's restId is its folded name. A blank name has none. */
export const isBlankKey = (key: string): boolean => /^ *$/.test(key);

const genreName = filledText(100)
  .trim()
  .refine((name) => !isBlankKey(sortKey(name)), 'must not be blank');

/** The first spelling of each. */
function distinctGenres(names: string[]): string[] {
  const keys = names.map(sortKey);
  return names.filter((name, index) => keys.indexOf(sortKey(name)) === index);
}

export const ALBUM_DEFAULTS = { artist: '', genres: [], year: null, description: '', cover: null, metadata: {} };

export const albumRules = perLimits((limits) =>
  z.object({
    title: filledText(limits.maxTitle),
    artist: clearableText(limits.maxTitle),
    price: cents,
    genres: listOf(genreName, MAX_GENRES).transform(distinctGenres),
    year: count(1, 9999).nullable(),
    description: clearableText(limits.maxDescription),
    cover: coverRule,
    metadata: metadataRule(limits),
  }),
);

export const newAlbumRules = perLimits((limits) =>
  z.object({ restId: albumRestId.nullish(), ...albumRules(limits).shape, stock: count(0).nullish() }),
);

export type AlbumInput = Input<ReturnType<typeof albumRules>>;

/** The columns that are derived from an album's fields. */
export function foldedAlbum({
  title,
  artist,
}: Pick<Album, 'title' | 'artist'>): Record<'sortTitle' | 'sortArtist' | 'searchText', string> {
  return { sortTitle: sortKey(title), sortArtist: sortKey(artist), searchText: searchable(title, artist) };
}
