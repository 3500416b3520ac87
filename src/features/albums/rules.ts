import { z } from 'zod';
import { searchable, sortKey } from '../../db/fold.ts';
import type { Album } from '../../db/models.ts';
import { EVERYTHING, type Visibility } from '../../graphql/viewer.ts';
import type { Subject } from '../../records/changes/log.ts';
import { cents, clearableText, filledText, perLimits } from '../../records/validation.ts';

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

export const albumRules = perLimits(({ maxTitle }) =>
  z.object({
    restId: albumRestId.nullish(),
    title: filledText(maxTitle),
    artist: clearableText(maxTitle),
    price: cents,
  }),
);

/** The columns that are derived from an album's fields. */
export function foldedAlbum({
  title,
  artist,
}: Pick<Album, 'title' | 'artist'>): Record<'sortTitle' | 'sortArtist' | 'searchText', string> {
  return { sortTitle: sortKey(title), sortArtist: sortKey(artist), searchText: searchable(title, artist) };
}
