import type { z } from 'zod';
import type { Album, Sku } from '../../db/models.ts';
import { formatCents } from '../../graphql/money.ts';
import { inputError, UserErrors } from '../../graphql/user-errors.ts';
import { type ImportRun, idColumn, TIME_COLUMNS, type TransferSpec } from '../../records/transfer-spec.ts';
import { validate } from '../../records/validation.ts';
import { importedCurrencyErrors } from '../shop/prices.ts';
import { stockMoveFault } from '../skus/rules.ts';
import { importedCoverError, markCovers } from '../uploads/covers.ts';
import { keepAlbums } from './history.ts';
import { genresOf, refreshNames, setGenres } from './names.ts';
import { ALBUM_DEFAULTS, albumChanges, type albumRules, foldedAlbum, newAlbumRules } from './rules.ts';
import { followAlbum, regularSkusOf, startStock } from './stock.ts';

type Stored = Album & { genres: string[]; stock: number | null; sku: Sku | undefined };
type Values = z.output<ReturnType<typeof albumRules>> & Pick<Stored, 'stock'>;

function stockOf(sent: number | null | undefined, sku: Sku | undefined, { note }: ImportRun): number | null {
  if (!sku && sent) note('Albums with a stock in the file can now be bought.');
  if (!sku || sent == null || sent === sku.remainingStock) return sku?.remainingStock ?? sent ?? null;
  // A file may be older than the orders placed here, and its figure would put sold units back on sale.
  if (sku.orderedStock > 0) {
    note(
      'For albums that have orders here, the stock follows the orders, not the file. Restock with albumAdjustStock.',
    );
    return sku.remainingStock;
  }
  const fault = stockMoveFault(sku, sent - sku.remainingStock);
  if (fault) throw new UserErrors(inputError('stock', fault));
  return sent;
}

export const albumTransfer: TransferSpec<Stored, Values> = {
  name: 'albums',
  table: 'Album',
  subject: albumChanges,
  columns: {
    ...idColumn('id', 'album_id'),
    title: { type: 'text', required: true },
    artist: { type: 'text', clearable: true },
    price: { type: 'money', required: true },
    ...TIME_COLUMNS,
    genres: { type: 'names', aliases: ['genre'], clearable: true },
    year: { type: 'count', clearable: true },
    description: { type: 'text', clearable: true },
    cover: { type: 'text', clearable: true },
    stock: { type: 'count' },
    metadata: { type: 'json', clearable: true },
  },
  async find(client, query) {
    const albums = await client.album.findMany(query);
    if (albums.length === 0) return [];
    const [genres, skus] = [await genresOf(client, albums), await regularSkusOf(client, albums)];
    return albums.map((album) => {
      const sku = skus.get(album.id);
      return Object.assign(album, { genres: genres(album), sku, stock: sku?.remainingStock ?? null });
    });
  },
  async check(input, existing, run) {
    const base = existing
      ? { ...existing, price: formatCents(existing.price), metadata: JSON.parse(existing.metadata) }
      : ALBUM_DEFAULTS;
    // As Go and Discogs write it.
    const unknownYear = input.year === 0 && { year: null };
    // Not spread, since this runs twice for each row and spreading is slower.
    const values = validate(newAlbumRules(run.limits), Object.assign({}, base, input, unknownYear), [
      input.cover !== undefined && (await importedCoverError(run, input.cover, existing?.cover)),
      ...(await importedCurrencyErrors(run, { price: input.price })),
    ]);
    const stock = input.isWithdrawn && existing?.sku ? 0 : stockOf(values.stock, existing?.sku, run);
    return Object.assign(values, { stock });
  },
  // Not as a stock of 0, which would give way to the orders.
  withdrawal: () => ({ isWithdrawn: true }),
  columnsFor: ({ genres: _, stock: __, ...values }) => Object.assign(values, foldedAlbum(values)),
  update: (tx, id, data) => tx.album.update({ where: { id }, data }),
  beforeUpdate: (edit, albums) => keepAlbums(edit, 'UPDATED', albums),
  async saveRelations(edit, batch) {
    const artists = batch.flatMap(({ values, existing }) => [values.artist, existing?.artist ?? '']);
    await refreshNames(edit, 'Artist', artists);
    await setGenres(
      edit,
      batch.map(({ id, createdAt, values, existing }) => ({
        id,
        createdAt,
        genres: values.genres,
        former: existing?.genres ?? [],
      })),
    );
    await markCovers(
      edit.tx,
      batch.map(({ values }) => values.cover),
    );
    for (const { id, values, existing } of batch) {
      if (existing?.sku)
        await followAlbum(edit, existing.sku, { ...values, id }, Number(values.stock) - Number(existing.stock));
    }
    await startStock(
      edit,
      batch.flatMap(({ id, values, existing }) =>
        existing?.sku || values.stock === null ? [] : { ...values, id, units: values.stock },
      ),
    );
  },
};
