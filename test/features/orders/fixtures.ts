import { absent, BUYER, MEMBERS, naming } from '../../support/rows.ts';
import { buy, cancel } from '../../support/sale.ts';

export const access = {
  query: {
    orders: [MEMBERS],
    order: [BUYER, 'id: "$orderNode"'],
  },
  mutation: {
    skuPurchase: [MEMBERS, 'input: { skuId: "$sku" }'],
    orderCancel: [BUYER, 'id: "$orderNode"'],
  },
  routes: {
    'POST /seckillskus/:id/orders': [MEMBERS, '$sku'],
  },

  makers: {
    orderNode: async ({ member, make }) => (await buy(member, { skuId: await make('sku') })).order.id,
  },
};

export async function fill({ member }) {
  await cancel(member, (await buy(member)).order.id);
  await buy(member, { quantity: 2, idempotencyKey: 'first' });
}

export async function furnish({ shop }) {
  await buy(shop);
}

export const scenarios = {
  'POST /api/v1/seckillskus/{id}/orders': [
    [
      200,
      '1',
      { quantity: 2 },
      { data: { id: 2, sku_id: 1, quantity: 2, unit_price: 39.9, total: 79.8, status: 'PLACED' } },
    ],
    [409, '2', {}, { code: 20020001, data: [naming('starts at')] }],
    [409, '3', {}, { code: 20020002 }],
    [409, '4', {}, { code: 20020003 }],
    [409, '1', { quantity: 3 }, { code: 20020004, data: [naming('2 more')] }],
    [409, '1', { exposed_key: 'a guess' }, { code: 20020005, data: [naming('exposed_key')] }],
    absent,
  ],
};
