import { expect, test } from 'vitest';
import { openLastingShop, openSecuredShop } from '../../support/accounts.ts';
import { ADDRESS, checkOut, reread, setShop, stateOf, step, stockOf, tryCheckOut } from '../../support/basket.ts';
import { codesOf, times } from '../../support/client.ts';
import { addBuyers, auditStock, buy, cancel } from '../../support/sale.ts';
import { openShop, stoppedClock } from '../../support/shop.ts';

const JERU = '1000000000000002';

const refusalsOf = ({ userErrors }) => userErrors.map(({ code, field }) => `${code} ${field?.join('.')}`);

test('a basket is taken whole, with shipping by country, and keeps its prices and its currency', async () => {
  const shop = await openShop({ sample: true, clock: stoppedClock() });
  await setShop(shop, { currency: 'EUR', shipping: [{ countries: ['de', 'AT'], price: '4.90' }, { price: 12 }] });
  const lines = [{ skuId: '1', quantity: 2 }, { skuId: JERU }];
  const checkout = await checkOut(shop, { lines, address: { ...ADDRESS, country: 'de' }, expectedTotal: '102.69' });
  expect(checkout).toMatchObject({
    state: 'PENDING',
    shipping: '4.90',
    currency: 'EUR',
    paymentUrl: null,
    expiresAt: '2030-01-04T00:00:00.000Z',
    address: { country: 'DE' },
    orders: [
      { quantity: 2, unitPrice: '39.90' },
      { quantity: 1, unitPrice: '17.99' },
    ],
  });
  expect([await stockOf(shop), await stockOf(shop, JERU)]).toEqual([98, 3]);
  expect((await checkOut(shop, { address: ADDRESS })).shipping).toBe('12.00');
  expect(await checkOut(shop)).toMatchObject({ shipping: '0.00', address: null });

  await shop.update('Sku', 1, { salePrice: 1 });
  await setShop(shop, { currency: 'GBP', shipping: [{ countries: ['DE'], price: 1 }] });
  expect((await step(shop, 'MarkPaid', checkout)).checkout).toMatchObject({ total: '102.69', currency: 'EUR' });
  expect(refusalsOf(await tryCheckOut(shop, { address: ADDRESS }))).toEqual(['INVALID input.address.country']);
});

test('a basket that fails takes nothing, and names each line', async () => {
  const shop = await openShop({ sample: true });
  const lines = [
    { skuId: JERU, quantity: 3 },
    { skuId: '2' },
    { skuId: JERU, quantity: 2 },
    { skuId: '1', quantity: 6 },
    { skuId: '9' },
  ];
  const refused = await tryCheckOut(shop, { lines, orderIds: ['7'] });
  expect(refusalsOf(refused)).toEqual([
    'SALE_NOT_STARTED input.lines.1',
    'SOLD_OUT input.lines.2',
    'LIMIT_REACHED input.lines.3',
    'NOT_FOUND input.lines.4.skuId',
    'NOT_FOUND input.orderIds.0',
  ]);
  expect(refused.userErrors[1]).toMatchObject({ remaining: 1, message: 'lines[2] (Jeru): Only 1 left' });
  expect((await tryCheckOut(shop, { expectedTotal: 39 })).userErrors).toMatchObject([
    { code: 'PRICE_CHANGED', price: '39.90' },
  ]);
  expect([await stockOf(shop), await stockOf(shop, JERU)]).toEqual([100, 4]);
  expect(await shop.ask('{ orders { totalCount } }')).toEqual({ totalCount: 0 });
});

test.for([
  [{ lines: [] }, 'lines'],
  [{ lines: times(101, () => ({ skuId: '1' })) }, 'lines'],
  [{ lines: [{ skuId: '1' }, { skuId: '1', quantity: 0 }] }, 'lines.1.quantity'],
  [{ address: { ...ADDRESS, city: ' ' } }, 'address.city'],
  [{ address: { ...ADDRESS, line2: 'a\0' } }, 'address.line2'],
  [{ idempotencyKey: '' }, 'idempotencyKey'],
  [{ returnUrl: 'https://stranger.example/' }, 'returnUrl'],
  [{ returnUrl: '//stranger.example/' }, 'returnUrl'],
  [{ returnUrl: 'javascript:alert(1)' }, 'returnUrl'],
])('bad input is named: %#', async ([input, field]) => {
  expect(refusalsOf(await tryCheckOut(await openShop({ sample: true }), input))).toEqual([`INVALID input.${field}`]);
});

test('a total that no amount can hold is refused', async () => {
  const shop = await openShop();
  const { id: skuId } = await shop.create('Sku', {
    salePrice: '999999999999.99',
    initialStock: 2e9,
    perBuyerLimit: 2e9,
  });
  expect(refusalsOf(await tryCheckOut(shop, { lines: [{ skuId, quantity: 2e9 }] }))).toEqual(['INVALID input.lines']);
});

test('an address keeps as it was typed', async () => {
  const address = {
    name: ' Ζωή  Jose\u0301 😀',
    line1: 'شارع <b>١</b>\r\n"2"',
    line2: '',
    city: '東京都',
    region: null,
    postalCode: '00123',
    country: 'JP',
  };
  expect((await checkOut(await openShop({ sample: true }), { address })).address).toEqual(address);
});

test('a retry returns the first checkout, also at once, and a key serves no other basket', async () => {
  const { member, other, admin } = await openSecuredShop({ sample: true, maxPending: 1 });
  const input = { lines: [{ skuId: JERU, quantity: 3 }], address: ADDRESS, idempotencyKey: 'a' };
  const [first, ...repeats] = await Promise.all(times(6, () => checkOut(member, input)));
  expect(repeats).toEqual(times(5, () => first));
  await step(admin, 'MarkPaid', first);
  expect(await checkOut(member, { ...input, expectedTotal: first.total })).toMatchObject({
    id: first.id,
    state: 'PAID',
  });
  for (const change of [{ lines: [{ skuId: JERU }] }, { address: null }, { expectedTotal: 1 }])
    expect(codesOf(await tryCheckOut(member, { ...input, ...change }))).toEqual(['IDEMPOTENCY_KEY_REUSED']);
  expect((await checkOut(other, { idempotencyKey: 'a' })).id).not.toBe(first.id);
  expect(await stockOf(member, JERU)).toBe(1);
});

test("orders that were won earlier join one checkout, their buyer's own, and then go only with it", async () => {
  const { member, other, admin } = await openSecuredShop({ sample: true });
  const [won, dropped] = [(await buy(member, { quantity: 2 })).order, (await buy(member)).order];
  await cancel(member, dropped.id);
  await admin.update('Sku', 1, { salePrice: 50 });
  const join = (client, ...orders) => tryCheckOut(client, { lines: [], orderIds: orders.map(({ id }) => id) });
  for (const client of [other, admin]) expect(codesOf(await join(client, won))).toEqual(['NOT_FOUND']);
  expect(refusalsOf(await join(member, won, dropped))).toEqual(['WRONG_STATE input.orderIds.1']);

  const tries = await Promise.all(times(4, () => join(member, won, won)));
  expect(tries.map((each) => codesOf(each)[0]).filter(Boolean)).toEqual(times(3, () => 'WRONG_STATE'));
  const { checkout } = tries.find(({ checkout }) => checkout);
  expect(checkout.total).toBe('79.80');
  expect(await member.ask('{ orders(filter: { inCheckout: true }) { nodes { checkout { id } } } }')).toEqual({
    nodes: [{ checkout: { id: checkout.id } }],
  });
  expect(codesOf(await cancel(admin, won.id))).toEqual(['WRONG_STATE']);
  await step(member, 'Cancel', checkout);
  expect(await stockOf(member)).toBe(100);
});

test('one buyer may have only a few pending checkouts', async () => {
  const { member, other } = await openSecuredShop({ sample: true, maxPending: 2 });
  const tries = await Promise.all(times(4, () => tryCheckOut(member)));
  expect(tries.flatMap(codesOf)).toEqual(['QUOTA_REACHED', 'QUOTA_REACHED']);
  await checkOut(other);
  await step(member, 'Cancel', tries.find(({ checkout }) => checkout).checkout);
  await checkOut(member);
});

test('a crowd with baskets and purchases sells a sale out exactly', async () => {
  const shop = await openShop({ sample: true, access: 'secured', rateLimit: 0 });
  const buyers = (await addBuyers(shop, 150)).map(shop.with);
  const lines = [{ skuId: '1' }, { skuId: JERU }];
  await Promise.all(buyers.map((buyer, index) => (index % 4 ? buy(buyer) : tryCheckOut(buyer, { lines }))));
  expect(await auditStock(shop)).toHaveLength(100);
  const sizes = await shop.place.sql(
    'SELECT count(*) AS n FROM "Order" WHERE "checkoutId" IS NOT NULL GROUP BY "checkoutId"',
  );
  expect(sizes.map(({ n }) => Number(n))).toEqual([2, 2, 2, 2]);
});

test('a refused basket leaves its units to those that are decided together with it', async () => {
  const shop = await openShop({ sample: true });
  const all = { skuId: JERU, quantity: 4 };
  // They queue behind the lock, and so are one group.
  setTimeout(await shop.place.lock(), 500);
  const tries = await Promise.all(
    times(21, (index) => tryCheckOut(shop, { lines: index === 10 ? [all] : [all, { skuId: '2' }] })),
  );
  expect([codesOf(tries[10]), await stockOf(shop, JERU)]).toEqual([[], 0]);
});

const WAYS = {
  PENDING: [],
  PAID: ['MarkPaid'],
  SHIPPED: ['MarkPaid', 'Ship'],
  CANCELLED: ['Cancel'],
  EXPIRED: [],
  REFUNDED: ['MarkPaid', 'Refund'],
};

test.for([
  ['PENDING', 'CANCELLED PAID no no'],
  ['PAID', 'no same SHIPPED REFUNDED'],
  ['SHIPPED', 'no no same REFUNDED'],
  ['CANCELLED', 'same no no no'],
  ['EXPIRED', 'no no no no'],
  ['REFUNDED', 'no no no same'],
])('from %s, to cancel, pay, ship and refund gives: %s', async ([state, expected]) => {
  const clock = stoppedClock();
  const shop = await openShop({ sample: true, clock, timerPoll: 0.01, holdTime: 60 });
  const outcomes = [];
  for (const [name, more] of [
    ['Cancel'],
    ['MarkPaid'],
    ['Ship', 'trackingNumber: "another"'],
    ['Refund', 'restock: true'],
  ]) {
    const checkout = await checkOut(shop);
    for (const way of WAYS[state]) await step(shop, way, checkout);
    if (state === 'EXPIRED') clock.advance(60);
    await expect.poll(() => stateOf(shop, checkout)).toBe(state);
    const before = await shop.ask('{ latestChangeCursor }');
    const result = await step(shop, name, checkout, more);
    const isSame = before === (await shop.ask('{ latestChangeCursor }'));
    if (!result.checkout) expect([codesOf(result), isSame]).toEqual([['WRONG_STATE'], true]);
    outcomes.push(result.checkout ? (isSame ? 'same' : result.checkout.state) : 'no');
  }
  expect(outcomes.join(' ')).toBe(expected);
});

test('a refund puts the units back on sale only if it is asked to, and only once', async () => {
  const shop = await openShop({ sample: true });
  const checkout = await checkOut(shop);
  await step(shop, 'MarkPaid', checkout);
  const stocks = [];
  for (const name of ['Refund', 'Restock', 'Restock']) {
    expect((await step(shop, name, checkout)).checkout).toMatchObject({
      state: 'REFUNDED',
      refunded: '39.90',
    });
    stocks.push(await stockOf(shop));
  }
  expect(stocks).toEqual([99, 100, 100]);
});

test("a checkout outlives its buyer's account, and loses its address once it is closed", async () => {
  const clock = stoppedClock();
  const { member, admin, place } = await openLastingShop({ sample: true, clock, timerPoll: 0.01 });
  const all = [];
  for (const way of [WAYS.SHIPPED, WAYS.CANCELLED, WAYS.PAID, WAYS.PENDING]) {
    all.push(await checkOut(member, { address: ADDRESS, idempotencyKey: String(all.length) }));
    for (const name of way) await step(admin, name, all.at(-1));
  }
  await admin.remove('User', member.user.id);
  const left = () => Promise.all(all.map(async (each) => Boolean((await reread(admin, each)).address)));
  expect(await left()).toEqual([false, false, true, true]);
  expect(await reread(admin, all[2])).toMatchObject({ state: 'PAID', buyer: null });
  await step(admin, 'Ship', all[2]);
  clock.advance(3 * 86_400);
  await expect.poll(left).toEqual([false, false, false, false]);
  expect(await place.sql('SELECT * FROM "Checkout" WHERE "address" IS NOT NULL OR "request" IS NOT NULL')).toEqual([]);
});

test("the first administrator takes over the local owner's checkouts", async () => {
  const first = await openShop({ sample: true });
  await checkOut(first, { idempotencyKey: 'a' });
  const { admin } = await openSecuredShop({ place: first.place });
  expect(await reread(admin, { restId: 1 })).toMatchObject({ buyer: { name: 'admin' } });
});

test("an extension's rule for purchases holds on each line", async () => {
  const rules = { skuPurchase: ({ input }) => input.skuId === '1' && input.quantity > 1 && 'One each' };
  const shop = await openShop({ sample: true, extend: { rules } });
  const { id: skuId } = await shop.ask('{ sku(id: 1) { id } }');
  const refused = await tryCheckOut(shop, {
    lines: [
      { skuId: JERU, quantity: 2 },
      { skuId, quantity: 2 },
    ],
  });
  expect(refused.userErrors).toMatchObject([{ code: 'REFUSED', field: ['input', 'lines', '1'], message: 'One each' }]);
  expect((await shop.http('POST', '/checkouts', { lines: [{ sku_id: 1, quantity: 2 }] })).status).toBe(409);
  await checkOut(shop);
  expect(await stockOf(shop)).toBe(99);
});

test("an extension's route keeps a path that the checkouts would take", async () => {
  const routes = [{ method: 'GET', path: '/checkouts/:name', access: 'VISITOR', handle: ({ params }) => params }];
  const shop = await openShop({ extend: { routes } });
  expect([(await shop.get('/checkouts/a')).json, (await shop.get('/api/v1/checkouts/1')).json.code]).toEqual([
    { name: 'a' },
    10000002,
  ]);
});

test("an extension's rule against cancelling an order holds for its checkout", async () => {
  const shop = await openShop({
    sample: true,
    extend: { rules: { orderCancel: ({ id }) => id === '1' && 'It is final' } },
  });
  const [final, free] = [await checkOut(shop), await checkOut(shop)];
  expect([codesOf(await step(shop, 'Cancel', final)), codesOf(await step(shop, 'Cancel', free))]).toEqual([
    ['REFUSED'],
    [],
  ]);
});
