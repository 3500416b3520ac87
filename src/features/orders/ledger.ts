import type { Bulk } from '../../db/bulk.ts';
import { indexBy } from '../../db/merger.ts';
import type { Client, Order, Row, Sku } from '../../db/models.ts';
import { join } from '../../db/sql/dialect.ts';
import type { UserError } from '../../graphql/user-errors.ts';
import { changeEntry } from '../../records/changes/log.ts';
import { quotaReached } from '../../records/quotas.ts';
import { skuChanges } from '../skus/rules.ts';
import { allowanceError, orderChanges, type Purchase, priceError, saleError } from './rules.ts';

/** An order that is stored, or else is about to be. */
export type Entry = Omit<Order, 'id'> & { id?: number };

/** What a purchase need not read of its SKU. The type hides that, so that the rows keep their model's. */
export const UNREAD: object = {
  metadata: true,
  image: true,
  listPrice: true,
  createdAt: true,
  updatedAt: true,
  initialStock: true,
  orderedStock: true,
  soldBeforeImport: true,
};

const ORDERS_AT_ONCE = 1000;

export const pairKey = (buyerId: number | null, other: number | string | null): string => `${buyerId}:${other}`;

/** The buyers' orders of these SKUs, summed by status. A buyer who has none has one row too, and a deleted one has none. */
function holdingsOf(tx: Client, buyerIds: number[], skus: Sku[]): Promise<Row[]> {
  const skuIds = skus.length > 0 ? skus.map(({ id }) => id) : [null];
  return tx.$queryRaw`
    SELECT buyer."id" AS "buyerId", line."skuId", line."status", sum(line."quantity") AS units, count(*) AS orders
    FROM "User" buyer LEFT JOIN "Order" line ON line."buyerId" = buyer."id" AND line."skuId" IN (${join(skuIds)})
    WHERE buyer."id" IN (${join([...new Set(buyerIds)])})
    GROUP BY 1, 2, 3`;
}

/** All that a group of purchases depends on. It is read once, and kept up to date as each is decided. */
export class Ledger {
  /** Units, and cancelled orders, by buyer and SKU. */
  private readonly held = new Map<string, number>();
  private readonly cancelled = new Map<string, number>();
  private readonly taken: [Entry, Sku][] = [];

  private constructor(
    /** By restId. */
    readonly skus: Map<string, Sku>,
    readonly buyerIds: Set<number>,
    private readonly now: Date,
  ) {}

  static async read(tx: Client, buyerIds: number[], skuRestIds: string[], now: Date): Promise<Ledger> {
    const skus = await tx.sku.findMany({ where: { restId: { in: [...new Set(skuRestIds)] } }, omit: UNREAD });
    const holdings = await holdingsOf(tx, buyerIds, skus);
    const ledger = new Ledger(
      indexBy(skus, ({ restId }) => restId),
      new Set(holdings.map(({ buyerId }) => Number(buyerId))),
      now,
    );
    for (const { buyerId, skuId, status, units, orders } of holdings) {
      const key = pairKey(Number(buyerId), Number(skuId));
      if (status === 'PLACED') ledger.held.set(key, Number(units));
      else if (status) ledger.cancelled.set(key, Number(orders));
    }
    return ledger;
  }

  /** Why this buyer may not have these units now. */
  refusalOf(sku: Sku, purchase: Purchase): UserError | undefined {
    const key = pairKey(purchase.buyerId, sku.id);
    const error =
      saleError(sku, purchase, this.now) ??
      allowanceError(sku, purchase, this.held.get(key) ?? 0) ??
      priceError(sku, purchase);
    // Buying and cancelling could otherwise add rows without end.
    if (error || (this.cancelled.get(key) ?? 0) < purchase.maxCancelled) return error;
    return quotaReached(purchase.maxCancelled, 'cancelled orders for one SKU', 'GIMLET_MAX_CANCELLED').list[0];
  }

  take(sku: Sku, { buyerId, quantity, idempotencyKey }: Purchase): Entry {
    const order: Entry = {
      skuId: sku.id,
      buyerId,
      quantity,
      unitPrice: sku.salePrice,
      status: 'PLACED',
      idempotencyKey: idempotencyKey ?? null,
      createdAt: this.now,
      payBy: null,
      checkoutId: null,
    };
    this.move(order, sku, quantity);
    this.taken.push([order, sku]);
    return order;
  }

  /** Undoes the last orders that were taken. */
  giveBack(count: number): void {
    for (const [order, sku] of this.taken.splice(this.taken.length - count)) this.move(order, sku, -order.quantity);
  }

  /**
   * Gives each order its id.
   * The database takes the stock itself as each is inserted, and would refuse to go below zero.
   */
  async save(bulk: Bulk): Promise<void> {
    for (let start = 0; start < this.taken.length; start += ORDERS_AT_ONCE) {
      const some = this.taken.slice(start, start + ORDERS_AT_ONCE);
      const ids = await bulk.insertReturningIds(
        'Order',
        some.map(([order]) => order),
      );
      const orders = some.map(([order], index) => Object.assign(order, { id: Number(ids[index]) }));
      const sold = [...new Set(some.map(([, sku]) => sku))];
      await bulk.insert('Change', [
        ...orders.map((order) => changeEntry(orderChanges, [null, order], this.now)),
        ...sold.map((sku) => changeEntry(skuChanges, [sku, sku], this.now)),
      ]);
    }
  }

  private move({ buyerId }: Entry, sku: Sku, units: number): void {
    const key = pairKey(buyerId, sku.id);
    sku.remainingStock -= units;
    this.held.set(key, (this.held.get(key) ?? 0) + units);
  }
}
