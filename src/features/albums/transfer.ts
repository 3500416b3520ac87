import type { Album } from '../../db/models.ts';
import { formatCents } from '../../graphql/money.ts';
import { idColumn, type TransferSpec } from '../../records/transfer-spec.ts';
import { validate } from '../../records/validation.ts';
import { albumChanges, albumRules, foldedAlbum } from './rules.ts';

export const albumTransfer: TransferSpec<Album, Pick<Album, 'title' | 'artist' | 'price'>> = {
  name: 'albums',
  table: 'Album',
  subject: albumChanges,
  columns: {
    ...idColumn('id', 'album_id'),
    title: { type: 'text', required: true },
    artist: { type: 'text', clearable: true },
    price: { type: 'money', required: true },
  },
  find: (client, query) => client.album.findMany(query),
  check(input, existing, { limits }) {
    const base = existing ? { ...existing, price: formatCents(existing.price) } : { artist: '' };
    const { restId: _, ...values } = validate(albumRules(limits), { ...base, ...input });
    return values;
  },
  columnsFor: (values) => ({ ...values, ...foldedAlbum(values) }),
  update: (tx, id, data) => tx.album.update({ where: { id }, data }),
};
