import type { Bulk } from '../../db/bulk.ts';
import { indexBy } from '../../db/merger.ts';
import type { Client, Order, Sku } from '../../db/models.ts';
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
    const wanted = { in: [...new Set(buyerIds)] };
    const skus = await tx.sku.findMany({ where: { restId: { in: [...new Set(skuRestIds)] } }, omit: UNREAD });
    const buyers = await tx.user.findMany({ where: { id: wanted }, select: { id: true } });
    const holdings = await tx.order.groupBy({
      by: ['buyerId', 'skuId', 'status'],
      where: { buyerId: wanted, skuId: { in: skus.map(({ id }) => id) } },
      _sum: { quantity: true },
      _count: true,
    });
    const ledger = new Ledger(
      indexBy(skus, ({ restId }) => restId),
      new Set(buyers.map(({ id }) => id)),
      now,
    );
    for (const { buyerId, skuId, status, _sum, _count } of holdings) {
      if (status === 'PLACED') ledger.held.set(pairKey(buyerId, skuId), _sum.quantity ?? 0);
      else ledger.cancelled.set(pairKey(buyerId, skuId), _count);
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
