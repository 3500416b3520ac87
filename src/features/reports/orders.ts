import type { Client } from '../../db/models.ts';
import type { ExportSpec } from '../../records/transfer-spec.ts';
import { addressOf } from '../checkouts/address.ts';

const NAMES = `restId createdAt status skuId title quantity unitPrice total buyerId buyerName buyerEmail
  checkoutId checkoutState currency shipping checkoutTotal refunded paymentMethod paidAt trackingNumber
  name line1 line2 city region postalCode country`.split(/\s+/);

async function find(client: Client, query: Parameters<ExportSpec['find']>[1]): ReturnType<ExportSpec['find']> {
  const orders = await client.order.findMany({
    ...query,
    include: {
      sku: { select: { restId: true, title: true } },
      buyer: { select: { name: true, email: true } },
    },
  });
  // Not a third `include`, which Prisma would queue on the snapshot's one connection, with a warning from pg.
  const checkouts = await client.checkout.findMany({
    where: { id: { in: orders.flatMap(({ checkoutId }) => checkoutId ?? []) } },
    include: { orders: { select: { id: true }, orderBy: { id: 'asc' }, take: 1 } },
  });
  return orders.map(({ sku, buyer, ...order }) => {
    const checkout = checkouts.find(({ id }) => id === order.checkoutId);
    // A checkout's amounts stand beside its first order only, so that their columns add up.
    const amounts = checkout?.orders[0]?.id === order.id ? checkout : undefined;
    return {
      ...order,
      ...(checkout && addressOf(checkout)),
      restId: String(order.id),
      skuId: sku.restId,
      title: sku.title,
      total: order.unitPrice * BigInt(order.quantity),
      buyerId: order.buyerId?.toString(),
      buyerName: buyer?.name,
      buyerEmail: buyer?.email,
      checkoutId: order.checkoutId?.toString(),
      checkoutState: checkout?.state,
      currency: checkout?.currency,
      shipping: amounts?.shipping,
      checkoutTotal: amounts?.total,
      refunded: amounts?.refunded,
      paymentMethod: checkout?.method,
      paidAt: checkout?.paidAt,
      trackingNumber: checkout?.trackingNumber,
    };
  });
}

/** One row for each order, for the books and for address labels. It does not import back. */
export const orderExport: ExportSpec = {
  name: 'orders',
  access: 'ADMIN',
  columns: Object.fromEntries(NAMES.map((name) => [name, { type: 'text' }])),
  find,
};
