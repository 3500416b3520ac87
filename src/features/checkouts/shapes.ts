import { GraphQLCountryCode } from 'graphql-scalars';
import { badInput } from '../../graphql/errors.ts';
import { encodeId } from '../../graphql/ids.ts';
import type { InputOf, Selected } from '../../graphql/typed.ts';
import {
  type Bound,
  digits,
  integer,
  list,
  money,
  noted,
  nullable,
  record,
  required,
  text,
  time,
  type ValueOf,
} from '../../rest/shape.ts';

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

export const BASKET = {
  lines: noted(list(record('CheckoutLine', { sku_id: digits, quantity: integer })), {
    example: [{ sku_id: 1, quantity: 1 }],
  }),
  order_ids: noted(list(digits), { about: "The buyer's own orders, won earlier.", example: [] }),
  address: record('NewAddress', {
    name: required('A. Buyer'),
    line1: required('1 High Street'),
    line2: text,
    city: required('Leeds'),
    region: text,
    postal_code: text,
    country: required('GB'),
  }),
  expected_total: noted(money, { about: 'The total that the buyer saw, with shipping. Any other is refused.' }),
  return_url: noted(text, { about: 'Where Stripe sends the buyer back to.' }),
};

/** The schema would refuse it too, but in words about a variable that this caller never sent. */
function countryIn(code: string): string {
  try {
    return GraphQLCountryCode.parseValue(code.trim());
  } catch {
    throw badInput("address.country must be a country's two letters, such as DE");
  }
}

export function inputOf({
  lines,
  order_ids,
  address,
  expected_total,
  return_url,
}: Bound<typeof BASKET>): InputOf<'CheckoutCreateInput'> {
  const nameless = lines?.findIndex(({ sku_id }) => sku_id === undefined) ?? -1;
  if (nameless >= 0) throw badInput(`lines[${nameless}].sku_id is required`);
  const { postal_code: postalCode, name = '', line1 = '', city = '', country = '', ...rest } = address ?? {};
  return {
    lines: lines?.map(({ sku_id = '', quantity }) => ({ skuId: encodeId('Sku', sku_id), quantity })),
    orderIds: order_ids?.map((id) => encodeId('Order', id)),
    address: address && { ...rest, name, line1, city, postalCode, country: countryIn(country) },
    expectedTotal: expected_total,
    returnUrl: return_url,
  };
}
