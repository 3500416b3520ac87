import type { Selected } from '../../graphql/typed.ts';
import { digits, integer, list, money, nullable, record, text, time, type ValueOf } from '../../rest/shape.ts';

const address = record('Address', {
  name: text,
  line1: text,
  line2: text,
  city: text,
  region: text,
  postal_code: text,
  country: text,
});

const line = record('CheckoutOrder', {
  id: digits,
  sku_id: digits,
  title: text,
  quantity: integer,
  unit_price: money,
  total: money,
  status: text,
});

export const checkout = record('Checkout', {
  id: digits,
  state: text,
  buyer_id: nullable(digits),
  orders: list(line),
  address: nullable(address),
  shipping: money,
  total: money,
  refunded: money,
  currency: text,
  payment_url: text,
  payment_error: text,
  tracking_number: text,
  expires_at: time,
  paid_at: time,
  created_at: time,
});

export const CHECKOUT = `id: restId state buyer { restId } shipping total refunded currency
  orders { id: restId sku { restId title } quantity unit_price: unitPrice total status }
  address { name line1 line2 city region postalCode country }
  paymentUrl paymentError trackingNumber expires_at: expiresAt paid_at: paidAt created_at: createdAt`;

/** Text that is not set is empty, as in the other routes of this style. */
export function asCheckout(row: Selected<'Checkout', typeof CHECKOUT>): ValueOf<typeof checkout> {
  const { address } = row;
  return {
    ...row,
    buyer_id: row.buyer?.restId ?? null,
    orders: row.orders.map((order) => ({ ...order, sku_id: order.sku.restId, title: order.sku.title })),
    address: address && {
      ...address,
      line2: address.line2 ?? '',
      region: address.region ?? '',
      postal_code: address.postalCode ?? '',
    },
    payment_url: row.paymentUrl ?? '',
    payment_error: row.paymentError ?? '',
    tracking_number: row.trackingNumber ?? '',
  };
}
