import { nextRestId } from '../../db/counters.ts';
import { indexBy } from '../../db/merger.ts';
import { type Album, type Client, MAX_INT, type Row, type Sku } from '../../db/models.ts';
import { logChanges } from '../../records/changes/log.ts';
import type { Edit } from '../../records/edit.ts';
import { createdNow } from '../../records/versions.ts';
import { foldedSku, movedStock, newSaleKey, skuChanges } from '../skus/rules.ts';
import { saveSku } from '../skus/writes.ts';

// An album's stock is a regular SKU, so the sales' guard against overselling covers it too.

/** Far past the sales' ids, so that a file of sales can keep its own, and still exact in JavaScript. */
const FIRST_ID = 10 ** 15;

export type Stocked = Pick<Album, 'id' | 'title' | 'cover' | 'price'>;

function mirrorOf({
  id,
  title,
  cover,
  price,
}: Stocked): Pick<Sku, 'albumId' | 'title' | 'image' | 'listPrice' | 'salePrice' | 'endsAt'> {
  return { albumId: id, title, image: cover, listPrice: price, salePrice: price, endsAt: null };
}

/** By their albums' ids. */
export async function regularSkusOf(client: Client, albums: { id: number }[]): Promise<Map<number | null, Sku>> {
  const where = { albumId: { in: albums.map(({ id }) => id) }, kind: 'REGULAR' } as const;
  return indexBy(await client.sku.findMany({ where }), ({ albumId }) => albumId);
}

export async function regularSkuOf(client: Client, album: { id: number }): Promise<Sku | undefined> {
  return (await regularSkusOf(client, [album])).get(album.id);
}

/** For albums that have no regular SKU yet. */
export async function startStock({ tx, bulk, now }: Edit, albums: (Stocked & { units: number })[]): Promise<void> {
  if (albums.length === 0) return;
  const usualId = ({ id }: Stocked): string => String(FIRST_ID + id);
  const clashing = await tx.sku.findMany({ where: { restId: { in: albums.map(usualId) } }, select: { restId: true } });
  const skus: (Row & { restId: string })[] = [];
  for (const album of albums) {
    const isTaken = clashing.some(({ restId }) => restId === usualId(album));
    const restId = isTaken ? await nextRestId(tx, 'Sku') : usualId(album);
    const stock = { initialStock: album.units, remainingStock: album.units, perBuyerLimit: MAX_INT };
    const own = { restId, kind: 'REGULAR', saleKey: newSaleKey(), ...createdNow(now) };
    skus.push({ ...own, ...stock, ...mirrorOf(album), ...foldedSku(album) });
  }
  await bulk.insert('Sku', skus);
  await logChanges(
    tx,
    skuChanges,
    now,
    skus.map(({ restId }) => [null, { id: 0, restId }]),
  );
}

/** Makes a regular SKU follow its album, and moves its stock. It writes nothing if nothing differs. */
export async function followAlbum(edit: Edit, sku: Sku | undefined, album: Stocked, by = 0): Promise<void> {
  if (!sku) return;
  const changes = { ...mirrorOf(album), ...movedStock(sku, by) };
  if (Object.entries(changes).some(([column, value]) => Reflect.get(sku, column) !== value))
    await saveSku(edit, sku, changes);
}

/** For an album that is being deleted. The SKU stays, for its orders and for a restore. */
export async function stopSelling(edit: Edit, sku: Sku | undefined): Promise<void> {
  if (sku) await saveSku(edit, sku, { albumId: null, image: null, endsAt: edit.now });
}
