import { indexBy } from '../../db/merger.ts';
import type { RevisionAction, Sku } from '../../db/models.ts';
import type { Edit } from '../../records/edit.ts';
import { keepRevisions, type Snapshot } from '../../records/revisions.ts';

interface Fields extends Pick<Sku, 'title' | 'image' | 'perBuyerLimit' | 'initialStock' | 'remainingStock'> {
  listPrice: string;
  salePrice: string;
  startsAt: string | null;
  endsAt: string | null;
  metadata: object;
  /** Older revisions lack it. */
  payWithin?: number | null;
}

export type KeptSale = Snapshot<Fields, Pick<Sku, 'albumId' | 'saleKey'>>;

/** A regular SKU follows its album, so it has no revisions of its own. */
export async function keepSales(edit: Edit, action: RevisionAction, skus: Sku[]): Promise<void> {
  const sales = skus.filter(({ kind }) => kind === 'SALE');
  if (sales.length === 0) return;
  const where = { id: { in: sales.flatMap(({ albumId }) => albumId ?? []) } };
  const albums = indexBy(await edit.tx.album.findMany({ where, select: { id: true, restId: true } }), ({ id }) => id);
  await keepRevisions(edit, 'Sku', action, sales, (sale) => {
    const { title, image, listPrice, salePrice, initialStock, remainingStock, startsAt, endsAt, perBuyerLimit } = sale;
    const { albumId, saleKey, payWithin } = sale;
    const terms = { listPrice, salePrice, initialStock, remainingStock, startsAt, endsAt, perBuyerLimit };
    const album = albumId === null ? undefined : albums.get(albumId);
    return {
      fields: {
        title,
        image,
        ...terms,
        payWithin,
        albumId: album?.restId ?? null,
        metadata: JSON.parse(sale.metadata),
      },
      links: { albumId, saleKey },
    };
  });
}
