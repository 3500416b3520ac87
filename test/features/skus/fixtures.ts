import { ALL, absent, EDITORS, naming, notNumeric } from '../../support/rows.ts';

export const required = { Sku: { title: 'A sale', initialStock: 10 } };

export const access = {
  query: {
    skus: [ALL],
    sku: [ALL, 'id: "$sku"'],
  },
  mutation: {
    skuCreate: [EDITORS, 'input: { title: "a", initialStock: 1 }'],
    skuUpdate: [EDITORS, 'id: "$sku", input: {}'],
    skuAdjustStock: [EDITORS, 'id: "$sku", by: 1'],
    skuDelete: [EDITORS, 'id: "$sku"'],
  },
  subscription: {
    skuStock: [ALL, 'id: "$sku"'],
  },
  routes: {
    'GET /seckillskus': [ALL],
    'GET /seckillskus/:id': [ALL, '$sku'],
    'POST /seckillskus': [EDITORS],
    'PUT /seckillskus/:id': [EDITORS, '$sku'],
    'DELETE /seckillskus/:id': [EDITORS, '$sku'],
  },
  body: () => [{ title: 'a' }],
  makers: {
    sku: async ({ editor }) => (await editor.create('Sku')).restId,
  },
};

export async function furnish({ shop }) {
  await shop.create('Sku', { endsAt: '2020-01-01T00:00:00Z' });
  await shop.create('Sku', { initialStock: 0 });
}

export const scenarios = {
  'GET /api/v1/seckillskus': [
    [200, '?title=Record+cleaning+kit', undefined, { data: { list: [{ sku_id: 2, exposed_key: '' }] } }],
    [200, '?title=Record', undefined, { data: { list: [] } }],
  ],
  'GET /api/v1/seckillskus/{id}': [
    [
      200,
      '1',
      undefined,
      {
        data: {
          cost_price: 39.9,
          sku_price: 56.99,
          raw_stock: 100,
          stock_count: 99,
          sku_image: '',
          end_time: '0001-01-01T00:00:00Z',
        },
      },
    ],
    absent,
    notNumeric,
  ],
  'POST /api/v1/seckillskus': [
    [200, '', { sku_title: 'New' }, { data: { title: 'New', sku_id: 5 } }],
    [400, '', { rawStock: -1 }, { data: [naming('title'), naming('raw_stock')] }],
  ],
  'PUT /api/v1/seckillskus/{id}': [
    [200, '1', { raw_stock: 1, stock_count: 50 }, { data: { id: '1' } }],
    [400, '1', { raw_stock: 0 }, { data: [naming('below zero')] }],
    absent,
  ],
  'DELETE /api/v1/seckillskus/{id}': [
    [200, '2', undefined, { data: { id: '2' } }],
    [409, '1', undefined, { code: 10000011 }],
    absent,
  ],
};
