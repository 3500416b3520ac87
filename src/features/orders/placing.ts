import { indexBy } from '../../db/merger.ts';
import type { Client, Order } from '../../db/models.ts';
import type { GroupWrite } from '../../db/write-queue.ts';
import { UserErrors } from '../../graphql/user-errors.ts';
import { later } from '../../records/timers.ts';
import { notFound } from '../../records/versions.ts';
import { accountDeleted } from '../accounts/acting-user.ts';
import { orderExpiry } from './cancelling.ts';
import { type Entry, Ledger, pairKey } from './ledger.ts';
import { type Purchase, retryError } from './rules.ts';

export async function ordersByKey(
  client: Client,
  wanted: Pick<Purchase, 'buyerId' | 'idempotencyKey'>[],
): Promise<Map<string, Order>> {
  const keys = wanted.flatMap(({ idempotencyKey }) => idempotencyKey ?? []);
  if (keys.length === 0) return new Map();
  const where = {
    buyerId: { in: [...new Set(wanted.map(({ buyerId }) => buyerId))] },
    idempotencyKey: { in: [...new Set(keys)] },
  };
  return indexBy(await client.order.findMany({ where }), (order) => pairKey(order.buyerId, order.idempotencyKey));
}

export const noSuchSku = (): UserErrors => notFound('SKU', ['input', 'skuId']);

/** Decides waiting purchases in arrival order, in a fixed number of statements. */
export const placeOrders: GroupWrite<Purchase, Order> = async (tx, purchases) => {
  const store = purchases[0]?.store;
  if (!store) return [];
  const now = store.now();
  const buyerIds = purchases.map(({ buyerId }) => buyerId);
  const ledger = await Ledger.read(
    tx,
    buyerIds,
    purchases.map(({ skuRestId }) => skuRestId),
    now,
  );
  const keyed: Map<string, Entry> = await ordersByKey(tx, purchases);
  const expiring: Entry[] = [];

  function decide(purchase: Purchase): Entry | Error {
    const { buyerId, idempotencyKey } = purchase;
    const sku = ledger.skus.get(purchase.skuRestId);
    if (!ledger.buyerIds.has(buyerId)) return accountDeleted();
    if (!sku) return noSuchSku();

    const first = idempotencyKey === undefined ? undefined : keyed.get(pairKey(buyerId, idempotencyKey));
    const error = first ? retryError(first, sku, purchase) : ledger.refusalOf(sku, purchase);
    if (error) return new UserErrors(error);
    if (first) return first;

    const order = ledger.take(sku, purchase);
    if (idempotencyKey !== undefined) keyed.set(pairKey(buyerId, idempotencyKey), order);
    if (sku.payWithin !== null) expiring.push(Object.assign(order, { payBy: later(now, sku.payWithin) }));
    return order;
  }

  const decisions = purchases.map(decide);
  const bulk = store.db.bulk(tx);
  await ledger.save(bulk);
  await bulk.insert(
    'Timer',
    expiring.map(({ id, payBy }) => ({ kind: orderExpiry.kind, key: String(id), dueAt: payBy })),
  );
  // Every entry has its id by now.
  return decisions as (Order | Error)[];
};
