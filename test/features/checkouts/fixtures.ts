import { ADDRESS, checkOut, step } from '../../support/basket.ts';
import { ADMINS, absent, BUYER, MEMBERS, naming, notNumeric } from '../../support/rows.ts';

async function made({ member, admin, make }, ...steps) {
  // The member would otherwise run out of pending checkouts.
  for (const pending of (await member.ask('{ checkouts(filter: { state: PENDING }) { nodes { restId } } }')).nodes)
    await step(member, 'Cancel', pending);
  const checkout = await checkOut(member, { lines: [{ skuId: await make('sku') }] });
  for (const name of steps) await step(admin, name, checkout);
  return checkout.restId;
}

export const access = {
  query: {
    checkouts: [MEMBERS],
    checkout: [BUYER, 'id: "$pending"'],
  },
  mutation: {
    checkoutCreate: [MEMBERS, 'input: { lines: [{ skuId: "$sku" }] }'],
    checkoutCancel: [BUYER, 'id: "$pending"'],
    checkoutMarkPaid: [ADMINS, 'id: "$pending"'],
    checkoutShip: [ADMINS, 'id: "$paid"'],
    checkoutSetTracking: [ADMINS, 'id: "$shipped"'],
    checkoutRestock: [ADMINS, 'id: "$refunded"'],
    checkoutRefund: [ADMINS, 'id: "$paid"'],
  },
  routes: {
    'POST /checkouts': [MEMBERS, '$sku'],
    'GET /checkouts': [MEMBERS],
    'GET /checkouts/:id': [BUYER, '$pending'],
    'POST /checkouts/:id/cancel': [BUYER, '$pending'],
    'POST /checkouts/:id/pay': [ADMINS, '$pending'],
    'POST /checkouts/:id/ship': [ADMINS, '$paid'],
    'POST /checkouts/:id/tracking': [ADMINS, '$shipped'],
    'POST /checkouts/:id/restock': [ADMINS, '$refunded'],
    'POST /checkouts/:id/refund': [ADMINS, '$paid'],
  },
  body: (route, value) => route === 'POST /checkouts' && [{ lines: [{ sku_id: Number(value) }] }],
  makers: {
    pending: (world) => made(world),
    shipped: (world) => made(world, 'MarkPaid', 'Ship'),
    refunded: (world) => made(world, 'MarkPaid', 'Refund'),
    paid: (world) => made(world, 'MarkPaid'),
  },
};

export async function fillLast({ shop, member }) {
  await step(
    shop,
    'MarkPaid',
    await checkOut(member, { lines: [], orderIds: [2], address: ADDRESS, idempotencyKey: 'first' }),
  );
}

const REGULAR = 1_000_000_000_000_001;

/** The first checkout is pending and the second paid. They are made late, since other scenarios count the orders. */
const afterTwo =
  (id, last) =>
  async ({ shop }) => {
    if ((await shop.ask('{ checkouts { totalCount } }')).totalCount > 0) return id;
    await checkOut(shop, { address: ADDRESS });
    await step(shop, 'MarkPaid', await checkOut(shop));
    if (last) await step(shop, last, { restId: 2 });
    return id;
  };

const wrongState = (id) => [409, id, {}, { code: 20020008, data: [naming('The checkout is')] }];

const address = { name: '张三', line1: '南京路 1 号', city: '上海', postal_code: '200001', country: 'cn' };

export const scenarios = {
  'POST /api/v1/checkouts': [
    [
      200,
      '',
      { lines: [{ sku_id: 1, quantity: 2 }, { sku_id: REGULAR }], order_ids: [1], address, expected_total: 176.69 },
      {
        data: {
          id: 1,
          state: 'PENDING',
          total: 176.69,
          currency: 'USD',
          address: { ...address, country: 'CN', line2: '' },
          orders: [{ id: 1 }, { sku_id: 1, quantity: 2, total: 79.8 }, { sku_id: REGULAR, title: 'Blue Train' }],
        },
      },
    ],
    [409, '', { lines: [{ sku_id: 1 }, { sku_id: 4 }] }, { code: 20020003, data: [naming('lines[1]')] }],
    [409, '', { lines: [{ sku_id: 1 }], expected_total: 1 }, { code: 20020007, data: [naming('expected_total')] }],
    [409, '', { order_ids: [1] }, { code: 20020008 }],
    [400, '', { lines: [{ sku_id: 99 }] }, { data: [naming('names no SKU')] }],
    [400, '', { lines: [{ sku_id: 1 }], address: { ...address, country: 'China' } }, { data: [naming('two letters')] }],
    [400, '', { lines: [{ quantity: 1 }] }, { data: ['lines[0].sku_id is required'] }],
    [
      400,
      '',
      { lines: [{ sku_id: 1, qty: 2 }], expectedTotal: 1 },
      { data: [naming('lines[0].qty is not a field'), naming('expected_total')] },
    ],
    [400, '', {}, { data: [naming('lines')] }],
  ],
  'GET /api/v1/checkouts': [
    [200, afterTwo(''), {}, { data: { list: [{ id: 2 }, { id: 1 }], pager: { total_rows: 2 } } }],
    [200, '?state=PAID', {}, { data: { list: [{ id: 2, state: 'PAID' }] } }],
    [400, '?state=LOST', {}, { data: [naming('PENDING')] }],
  ],
  'GET /api/v1/checkouts/{id}': [
    [200, afterTwo('1'), {}, { data: { address: { city: 'Leeds' } } }],
    absent,
    notNumeric,
  ],
  'POST /api/v1/checkouts/{id}/cancel': [
    [200, afterTwo('1'), {}, { data: { state: 'CANCELLED' } }],
    wrongState('2'),
    absent,
  ],
  'POST /api/v1/checkouts/{id}/pay': [
    [200, afterTwo('1'), {}, { data: { state: 'PAID' } }],
    wrongState(async ({ shop }) => (await step(shop, 'Ship', { restId: 1 })).checkout.restId),
    absent,
  ],
  'POST /api/v1/checkouts/{id}/ship': [
    [200, afterTwo('2'), { tracking_number: 'RR1' }, { data: { state: 'SHIPPED', tracking_number: 'RR1' } }],
    wrongState('1'),
    absent,
  ],
  'POST /api/v1/checkouts/{id}/tracking': [
    [200, afterTwo('2', 'Ship'), { tracking_number: 'RR2' }, { data: { tracking_number: 'RR2' } }],
    wrongState('1'),
    absent,
  ],
  'POST /api/v1/checkouts/{id}/restock': [
    [200, afterTwo('2', 'Refund'), {}, { data: { orders: [{ status: 'CANCELLED' }] } }],
    wrongState('1'),
    absent,
  ],
  'POST /api/v1/checkouts/{id}/refund': [
    [200, afterTwo('2'), { restock: true }, { data: { refunded: 39.9, orders: [{ status: 'CANCELLED' }] } }],
    [400, '2', { amount: 5 }, { data: [naming('amount is not a field')] }],
    wrongState('1'),
    absent,
  ],
};
