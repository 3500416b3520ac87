import type { LookUp } from '../../db/database.ts';
import { indexBy } from '../../db/merger.ts';
import type { Order, Sku } from '../../db/models.ts';
import type { Store } from '../../graphql/environment.ts';
import { UserErrors } from '../../graphql/user-errors.ts';
import type { Account } from '../../graphql/viewer.ts';
import { type HandOver, moveAll } from '../../records/hand-over.ts';
import { quotaOf } from '../../records/quotas.ts';
import { type Input, validate, withDefaults } from '../../records/validation.ts';
import { pairKey, UNREAD } from './ledger.ts';
import { noSuchSku, ordersByKey, placeOrders } from './placing.ts';
import { orderChanges, type Purchase, purchaseRules, retryError, saleError } from './rules.ts';

const skusByRestId: LookUp<string, Sku> = async (client, restIds) =>
  indexBy(await client.sku.findMany({ where: { restId: { in: restIds } }, omit: UNREAD }), ({ restId }) => restId);

const firstOrders: LookUp<Purchase, Order | undefined> = async (client, purchases) => {
  const orders = await ordersByKey(client, purchases);
  return new Map(
    purchases.map((purchase) => [purchase, orders.get(pairKey(purchase.buyerId, purchase.idempotencyKey ?? null))]),
  );
};

export async function purchaseSku(
  store: Store,
  buyer: Account,
  skuRestId: string,
  input: Input<typeof purchaseRules>,
): Promise<Order> {
  const { db, now } = store;
  const purchase = {
    ...validate(purchaseRules, withDefaults(input, { quantity: 1 })),
    skuRestId,
    buyerId: buyer.id,
    maxCancelled: quotaOf(buyer, store.limits.maxCancelled),
    store,
  };

  // A crowd that is too early, or finds no stock, is answered from a read, and does not wait behind the writes.
  const sku = await db.lookUp(skusByRestId, skuRestId);
  if (!sku) throw noSuchSku();
  const error = saleError(sku, purchase, now());
  const isHopeless = error && (error.code === 'SALE_NOT_STARTED' || sku.remainingStock === 0);
  if (!isHopeless) return db.writeGrouped(placeOrders, purchase);

  // Read after the stock, so that an order which took the last unit is found.
  const first = purchase.idempotencyKey === undefined ? undefined : await db.lookUp(firstOrders, purchase);
  if (!first) throw new UserErrors(error);
  const mismatch = retryError(first, sku, purchase);
  if (mismatch) throw new UserErrors(mismatch);
  return first;
}

/** A purchase with such a key can only return the first order, or be refused. */
export async function hasUsedKey({ db }: Store, buyer: Account, key: string | null | undefined): Promise<boolean> {
  const idempotencyKey = purchaseRules.shape.idempotencyKey.safeParse(key).data;
  return (await ordersByKey(db.reader, [{ buyerId: buyer.id, idempotencyKey }])).size > 0;
}

export const handOverOrders: HandOver = async (tx, now, from, to) => {
  if (to !== null) {
    // An idempotency key is unique for each buyer, and the two may have used the same.
    const keyed = await tx.order.findMany({ where: { buyerId: to, idempotencyKey: { not: null } } });
    const usedKeys = keyed.flatMap(({ idempotencyKey }) => idempotencyKey ?? []);
    await tx.order.updateMany({
      where: { buyerId: from, idempotencyKey: { in: usedKeys } },
      data: { idempotencyKey: null },
    });
  }
  await moveAll(tx, orderChanges, now, tx.order, {
    find: (page) => tx.order.findMany({ ...page, where: { buyerId: from } }),
    to: { buyerId: to },
  });
};
