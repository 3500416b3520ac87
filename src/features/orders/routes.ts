import { encodeId } from '../../graphql/ids.ts';
import { envelopeFamily } from '../../rest/envelope.ts';
import { route, USER_ERRORS } from '../../rest/route.ts';
import { digits, integer, money, noted, record, text, time } from '../../rest/shape.ts';

const order = record('Order', {
  id: digits,
  sku_id: digits,
  quantity: integer,
  unit_price: money,
  total: money,
  status: text,
  created_at: time,
});

export const orderRoutes = envelopeFamily({
  name: 'SKUs',
  inputNames: { expectedPrice: 'expected_price', saleKey: 'exposed_key', idempotencyKey: 'Idempotency-Key' },
  routes: [
    route({
      method: 'POST',
      path: '/seckillskus/:id/orders',
      summary: "Buy units of a live sale, or of an album's offer",
      takes: {
        quantity: noted(integer, { about: '1 unless given.', example: 1 }),
        expected_price: noted(money, { about: 'The unit price that the buyer saw. Any other is refused.' }),
        exposed_key: noted(text, { about: "If it is sent, it must be the SKU's." }),
      },
      takesHeaders: { 'Idempotency-Key': 'A retry with the same key returns the first order.' },
      operation: `mutation ($input: SkuPurchaseInput!) {
        result: skuPurchase(input: $input) { order { id: restId quantity unit_price: unitPrice total status created_at: createdAt } ${USER_ERRORS} }
      }`,
      variables: ({ id, fields, headers }) => ({
        input: {
          skuId: encodeId('Sku', id),
          quantity: fields.quantity,
          expectedPrice: fields.expected_price,
          saleKey: fields.exposed_key || null,
          idempotencyKey: headers['idempotency-key']?.toString(),
        },
      }),
      errors: [
        'SALE_NOT_STARTED',
        'SALE_ENDED',
        'SOLD_OUT',
        'LIMIT_REACHED',
        'WRONG_SALE_KEY',
        'IDEMPOTENCY_KEY_REUSED',
        'PRICE_CHANGED',
        'QUOTA_REACHED',
      ],
      gives: order,
      body: (result, { id }) => ({ ...result.order, sku_id: id }),
    }),
  ],
});
