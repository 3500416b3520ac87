import { indexBy } from '../../db/merger.ts';
import type { Client, Order, Sku } from '../../db/models.ts';
import type { GroupWrite } from '../../db/write-queue.ts';
import { UserErrors } from '../../graphql/user-errors.ts';
import { changeEntry } from '../../records/changes/log.ts';
import { quotaReached } from '../../records/quotas.ts';
import { notFound } from '../../records/versions.ts';
import { accountDeleted } from '../accounts/acting-user.ts';
import { skuChanges } from '../skus/rules.ts';
import { allowanceError, orderChanges, type Purchase, priceError, retryError, saleError } from './rules.ts';

/** An order that is stored, or else is about to be. */
type Entry = Omit<Order, 'id'> & { id?: number };

/** All that a group of purchases depends on. It is read once, and kept up to date as each is decided. */
interface Ledger {
  skus: Map<string, Sku>;
  buyerIds: Set<number>;
  /** Units, by buyer and SKU. */
  held: Map<string, number>;
  /** Orders, by buyer and SKU. */
  cancelled: Map<string, number>;
  /** By buyer and idempotency key. */
  keyed: Map<string, Entry>;
  accepted: Entry[];
}

/** A purchase reads no long text of its SKU. The type hides that, so that the rows keep their model's. */
export const UNREAD: object = { metadata: true };

export const pairKey = (buyerId: number | null, other: number | string | null): string => `${buyerId}:${other}`;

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

async function readLedger(tx: Client, purchases: Purchase[]): Promise<Ledger> {
  const buyerIds = [...new Set(purchases.map(({ buyerId }) => buyerId))];
  const skus = await tx.sku.findMany({
    where: { restId: { in: [...new Set(purchases.map(({ skuRestId }) => skuRestId))] } },
    omit: UNREAD,
  });
  const buyers = await tx.user.findMany({ where: { id: { in: buyerIds } }, select: { id: true } });
  const holdings = await tx.order.groupBy({
    by: ['buyerId', 'skuId', 'status'],
    where: { buyerId: { in: buyerIds }, skuId: { in: skus.map(({ id }) => id) } },
    _sum: { quantity: true },
    _count: true,
  });
  const tally = (status: Order['status'], count: (group: (typeof holdings)[number]) => number): Map<string, number> =>
    new Map(
      holdings
        .filter((group) => group.status === status)
        .map((group) => [pairKey(group.buyerId, group.skuId), count(group)]),
    );
  return {
    skus: indexBy(skus, ({ restId }) => restId),
    buyerIds: new Set(buyers.map(({ id }) => id)),
    held: tally('PLACED', ({ _sum }) => _sum.quantity ?? 0),
    cancelled: tally('CANCELLED', ({ _count }) => _count),
    keyed: await ordersByKey(tx, purchases),
    accepted: [],
  };
}

export const noSuchSku = (): UserErrors => notFound('SKU', ['input', 'skuId']);

function decide(ledger: Ledger, purchase: Purchase, now: Date): Entry | Error {
  const { buyerId, quantity, idempotencyKey = null } = purchase;
  const sku = ledger.skus.get(purchase.skuRestId);
  if (!ledger.buyerIds.has(buyerId)) return accountDeleted();
  if (!sku) return noSuchSku();

  const first = idempotencyKey === null ? undefined : ledger.keyed.get(pairKey(buyerId, idempotencyKey));
  const held = ledger.held.get(pairKey(buyerId, sku.id)) ?? 0;
  const error = first
    ? retryError(first, sku, purchase)
    : (saleError(sku, purchase, now) ?? allowanceError(sku, purchase, held) ?? priceError(sku, purchase));
  if (error) return new UserErrors(error);
  if (first) return first;
  // Buying and cancelling could otherwise add rows without end.
  if ((ledger.cancelled.get(pairKey(buyerId, sku.id)) ?? 0) >= purchase.maxCancelled)
    return quotaReached(purchase.maxCancelled, 'cancelled orders for one SKU', 'GIMLET_MAX_CANCELLED');

  const order: Entry = {
    skuId: sku.id,
    buyerId,
    quantity,
    unitPrice: sku.salePrice,
    status: 'PLACED',
    idempotencyKey,
    createdAt: now,
  };
  sku.remainingStock -= quantity;
  ledger.held.set(pairKey(buyerId, sku.id), held + quantity);
  if (idempotencyKey !== null) ledger.keyed.set(pairKey(buyerId, idempotencyKey), order);
  ledger.accepted.push(order);
  return order;
}

/**
 * Decides waiting purchases in arrival order, in a fixed number of statements.
 * The database takes the stock itself as each order is inserted, and would refuse to go below zero.
 */
export const placeOrders: GroupWrite<Purchase, Order> = async (tx, purchases) => {
  const store = purchases[0]?.store;
  if (!store) return [];
  const now = store.now();
  const ledger = await readLedger(tx, purchases);
  const decisions = purchases.map((purchase) => decide(ledger, purchase, now));
  const { accepted } = ledger;
  const bulk = store.db.bulk(tx);

  const ids = await bulk.insertReturningIds('Order', accepted);
  const orders = accepted.map((order, index) => Object.assign(order, { id: Number(ids[index]) }));
  const sold = [...ledger.skus.values()].filter((sku) => accepted.some(({ skuId }) => skuId === sku.id));
  await bulk.insert('Change', [
    ...orders.map((order) => changeEntry(orderChanges, [null, order], now)),
    ...sold.map((sku) => changeEntry(skuChanges, [sku, sku], now)),
  ]);
  // Every entry has its id by now.
  return decisions as (Order | Error)[];
};
