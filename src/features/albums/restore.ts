import type { Album } from '../../db/models.ts';
import type { Edit } from '../../records/edit.ts';
import type { Restorer } from '../../records/revisions.ts';
import { coverError } from '../uploads/covers.ts';
import type { KeptAlbum } from './history.ts';
import { rejoinLinks } from './links.ts';
import type { AlbumInput } from './rules.ts';
import { changeAlbum, insertAlbum } from './writes.ts';

/** A cover whose file has been deleted is left out. */
async function inputOf({ tx }: Edit, { fields }: KeptAlbum, cover?: string | null): Promise<AlbumInput> {
  return (await coverError(tx, fields.cover, cover)) ? { ...fields, cover: null } : fields;
}

export const albumRestorer: Restorer<Album, KeptAlbum> = {
  type: 'Album',
  find: ({ tx }, where) => tx.album.findUnique({ where }),
  update: async (edit, album, kept) => changeAlbum(edit, album, await inputOf(edit, kept, album.cover)),
  async revive(edit, identity, kept, last) {
    const album = await insertAlbum(edit, await inputOf(edit, kept), identity);
    await rejoinLinks(edit, album, last.links);
    return album;
  },
};
