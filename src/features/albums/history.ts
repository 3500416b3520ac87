import type { Album, RevisionAction } from '../../db/models.ts';
import type { Edit } from '../../records/edit.ts';
import { keepRevisions, type Snapshot } from '../../records/revisions.ts';
import type { AlbumInput } from './rules.ts';

/** What pointed to an album when it was deleted. */
export interface AlbumLinks {
  skuIds?: number[];
  articles?: { articleId: number; position: number }[];
}

export type KeptAlbum = Snapshot<AlbumInput, AlbumLinks>;

export function keepAlbums(
  edit: Edit,
  action: RevisionAction,
  albums: (Album & { genres: string[]; links?: AlbumLinks })[],
): Promise<void> {
  return keepRevisions(edit, 'Album', action, albums, (album) => {
    const { title, artist, price, genres, year, description, cover, metadata, links = {} } = album;
    return {
      fields: { title, artist, price, genres, year, description, cover, metadata: JSON.parse(metadata) },
      links,
    };
  });
}
