import type { Sku } from '../../db/models.ts';
import type { Edit } from '../../records/edit.ts';
import type { Restorer } from '../../records/revisions.ts';
import type { KeptSale } from './history.ts';
import type { AlbumLink, SkuInput } from './rules.ts';
import { changeSale, insertSale } from './writes.ts';

async function inputOf({ tx }: Edit, { fields, links }: KeptSale): Promise<SkuInput & AlbumLink> {
  const { title, image, listPrice, salePrice, perBuyerLimit, metadata, payWithin = null } = fields;
  const [startsAt, endsAt] = [fields.startsAt, fields.endsAt].map((time) => (time === null ? null : new Date(time)));
  const album = links.albumId === null ? null : await tx.album.findUnique({ where: { id: links.albumId } });
  return {
    title,
    image,
    listPrice,
    salePrice,
    startsAt,
    endsAt,
    perBuyerLimit,
    metadata,
    payWithin,
    albumId: album?.restId ?? null,
  };
}

export const saleRestorer: Restorer<Sku, KeptSale> = {
  type: 'Sku',
  find: ({ tx }, where) => tx.sku.findUnique({ where }),
  update: async (edit, sale, kept) => changeSale(edit, sale, await inputOf(edit, kept)),
  async revive(edit, identity, kept, { fields: { initialStock, remainingStock }, links: { saleKey } }) {
    // It had no orders, or it could not have been deleted.
    const own = { ...identity, remainingStock, soldBeforeImport: initialStock - remainingStock, saleKey };
    return insertSale(edit, { ...(await inputOf(edit, kept)), initialStock }, own);
  },
};
