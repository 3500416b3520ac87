import { type Client, type Order, type Prisma, rowIds } from '../../db/models.ts';
import type { Store } from '../../graphql/environment.ts';
import { UserErrors } from '../../graphql/user-errors.ts';
import type { Account } from '../../graphql/viewer.ts';
import { logChanges } from '../../records/changes/log.ts';
import type { Task } from '../../records/timers.ts';
import { notFound } from '../../records/versions.ts';
import { skuChanges } from '../skus/rules.ts';
import { orderChanges, visibleOrders } from './rules.ts';

/** The database returns the stock as the status changes, so only an order that is still placed gives any back. */
export async function releaseOrders(tx: Client, now: Date, where: Prisma.OrderWhereInput): Promise<void> {
  const orders = await tx.order.findMany({ where: { ...where, status: 'PLACED' }, orderBy: { id: 'asc' } });
  if (orders.length === 0) return;
  await tx.order.updateMany({ where: { id: { in: orders.map(({ id }) => id) } }, data: { status: 'CANCELLED' } });
  const ids = orders.map(({ skuId }) => skuId);
  const skus = await tx.sku.findMany({ where: { id: { in: ids } }, select: { id: true, restId: true } });
  await logChanges(
    tx,
    skuChanges,
    now,
    skus.map((sku) => [sku, sku]),
  );
  await logChanges(
    tx,
    orderChanges,
    now,
    orders.map((order) => [order, order]),
  );
}

/** Cancelling again changes nothing. */
export function cancelOrder({ db, now }: Store, viewer: Account, restId: string): Promise<Order> {
  return db.write(async (tx) => {
    const order = await tx.order.findFirst({
      where: { AND: [visibleOrders(viewer), { id: { in: rowIds([restId]) } }] },
    });
    if (!order) throw notFound('order');
    if (order.checkoutId !== null) {
      const message = `This order is in the checkout ${order.checkoutId}. Cancel, refund or restock that instead`;
      throw new UserErrors({ code: 'WRONG_STATE', field: ['id'], message });
    }
    await releaseOrders(tx, now(), { id: order.id });
    return { ...order, status: 'CANCELLED' };
  });
}

/** Its key is the order's id. */
export const orderExpiry: Task = {
  kind: 'expireOrder',
  run: ({ db, now }, key) =>
    db.write((tx) => releaseOrders(tx, now(), { id: Number(key), checkoutId: null, payBy: { lte: now() } })),
};
