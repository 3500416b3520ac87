import { nextRestId } from '../../db/counters.ts';
import type { Album, Client, Sku } from '../../db/models.ts';
import type { Store } from '../../graphql/environment.ts';
import { inputError, type UserError, UserErrors } from '../../graphql/user-errors.ts';
import { logCreated, logDeleted, logUpdated } from '../../records/changes/log.ts';
import { type Edit, editing } from '../../records/edit.ts';
import { validate, validateChanges } from '../../records/validation.ts';
import { createdNow, requireTarget, revisedNow, type Target } from '../../records/versions.ts';
import { currencyErrors } from '../shop/prices.ts';
import { keepSales } from './history.ts';
import {
  type AlbumLink,
  foldedSku,
  movedStock,
  newSaleKey,
  pricesIn,
  requireMovable,
  type SkuInput,
  skuChanges,
  skuRules,
  stockMoveFault,
  windowError,
  withSkuDefaults,
} from './rules.ts';

async function targetSku(tx: Client, target: Target): Promise<Sku> {
  return requireTarget(await tx.sku.findUnique({ where: { restId: target.restId } }), 'SKU', target);
}

type Linked = Pick<Album, 'id' | 'price'>;

/** The album that was sent, or else why there is none. */
export async function linkOf(client: Client, { albumId }: AlbumLink): Promise<[Linked | null | undefined, UserError?]> {
  if (albumId == null) return [albumId];
  const album = await client.album.findUnique({ where: { restId: albumId }, select: { id: true, price: true } });
  return album ? [album] : [undefined, inputError('albumId', 'names no album', 'NOT_FOUND')];
}

/** `own` is for a sale that comes back. */
export async function insertSale(
  { tx, limits, now }: Edit,
  input: SkuInput & AlbumLink,
  own?: Partial<Sku>,
): Promise<Sku> {
  const [album, linkError] = await linkOf(tx, input);
  const values = validate(skuRules(limits), withSkuDefaults(input, album), [
    windowError(input),
    linkError,
    ...(await currencyErrors(tx, pricesIn(input))),
  ]);
  const restId = own?.restId ?? (await nextRestId(tx, 'Sku'));
  const fresh = { restId, remainingStock: values.initialStock, saleKey: newSaleKey(), ...createdNow(now) };
  const sale = await tx.sku.create({ data: { ...values, ...foldedSku(values), albumId: album?.id, ...fresh, ...own } });
  return logCreated(tx, skuChanges, now, sale);
}

export async function saveSku(edit: Edit, before: Sku, changes: Partial<Sku>): Promise<Sku> {
  const { tx, now } = edit;
  await keepSales(edit, 'UPDATED', [before]);
  const data = { ...changes, ...foldedSku({ ...before, ...changes }), ...revisedNow(now) };
  return logUpdated(tx, skuChanges, now, before, await tx.sku.update({ where: { id: before.id }, data }));
}

export async function changeSale(edit: Edit, before: Sku, input: SkuInput & AlbumLink): Promise<Sku> {
  if (before.kind === 'REGULAR')
    throw new UserErrors({
      code: 'INVALID',
      field: ['id'],
      message: 'A regular SKU follows its album. Change that with albumUpdate',
    });
  const by = (input.initialStock ?? before.initialStock) - before.initialStock;
  const stockFault = before.initialStock + by >= 0 ? stockMoveFault(before, by) : undefined;
  const [album, linkError] = await linkOf(edit.tx, input);
  const changes = validateChanges(skuRules(edit.limits), input, [
    windowError({ ...before, ...input }),
    stockFault !== undefined && { ...inputError('initialStock', stockFault), remaining: before.remainingStock },
    linkError,
    // A sale that had ended may have kept its cents through a change of currency.
    ...(await currencyErrors(edit.tx, pricesIn(input, input.endsAt === undefined ? undefined : before))),
  ]);
  return saveSku(edit, before, { ...changes, albumId: album === null ? null : album?.id, ...movedStock(before, by) });
}

export function createSku(store: Store, input: SkuInput & AlbumLink): Promise<Sku> {
  return editing(store, (edit) => insertSale(edit, input));
}

export function updateSku(store: Store, target: Target, input: SkuInput & AlbumLink): Promise<Sku> {
  return editing(store, async (edit) => changeSale(edit, await targetSku(edit.tx, target), input));
}

export function adjustStock(store: Store, target: Target, by: number): Promise<Sku> {
  return editing(store, async (edit) => {
    const before = await targetSku(edit.tx, target);
    requireMovable(before, by);
    return saveSku(edit, before, movedStock(before, by));
  });
}

export function deleteSku(store: Store, target: Target): Promise<Sku> {
  return editing(store, async (edit) => {
    const { tx, now } = edit;
    const sku = await targetSku(tx, target);
    const inUse = (message: string): UserErrors => new UserErrors({ code: 'IN_USE', field: ['id'], message });
    if (sku.kind === 'REGULAR' && sku.albumId !== null)
      throw inUse("This SKU holds an album's stock, so it cannot be deleted. Take the stock to 0 instead");
    if (await tx.order.findFirst({ where: { skuId: sku.id } }))
      throw inUse('This SKU has orders, so it cannot be deleted. End its sale instead');
    await keepSales(edit, 'DELETED', [sku]);
    return logDeleted(tx, skuChanges, now, await tx.sku.delete({ where: { id: sku.id } }));
  });
}
