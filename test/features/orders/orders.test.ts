import { expect, test } from 'vitest';
import { openSecuredShop } from '../../support/accounts.ts';
import { codesOf, times } from '../../support/client.ts';
import { addBuyers, auditStock, buy, cancel, PURCHASE } from '../../support/sale.ts';
import { openShop, stoppedClock } from '../../support/shop.ts';

test('each refusal has its own code, and says what the buyer needs', async () => {
  const clock = stoppedClock();
  const shop = await openShop({ clock });
  await shop.create('Sku', { initialStock: 3, perBuyerLimit: 2, startsAt: clock.in(10), endsAt: clock.in(20) });
  const refusal = async (input) => (await buy(shop, input)).userErrors[0];

  expect(await refusal()).toMatchObject({ code: 'SALE_NOT_STARTED', startsAt: clock.in(10) });
  clock.advance(10);
  expect(await refusal({ skuId: '9' })).toMatchObject({ code: 'NOT_FOUND' });
  expect(await refusal({ quantity: 0 })).toMatchObject({ code: 'INVALID' });
  expect(await refusal({ saleKey: 'a guess' })).toMatchObject({ code: 'WRONG_SALE_KEY' });
  expect(await refusal({ quantity: 4 })).toMatchObject({ code: 'SOLD_OUT', remaining: 3 });
  expect(await refusal(await shop.ask('{ sku(id: 1) { saleKey } }'))).toBeUndefined();
  expect(await refusal({ quantity: 2 })).toMatchObject({ code: 'LIMIT_REACHED', remaining: 1 });
  clock.advance(10);
  expect(await refusal()).toMatchObject({ code: 'SALE_ENDED' });
  expect(await shop.ask('{ sku(id: 1) { remainingStock version } }')).toEqual({ remainingStock: 2, version: 1 });
});

test('an order keeps the price of its moment, and the dashboard adds up the placed ones', async () => {
  const shop = await openShop();
  await shop.create('Sku', { salePrice: '0.10', initialStock: 200_000, perBuyerLimit: 200_000 });
  expect((await buy(shop, { quantity: 3 })).order).toMatchObject({ unitPrice: '0.10', total: '0.30' });
  await shop.update('Sku', '1', { salePrice: '999999999999.99' });
  await cancel(shop, (await buy(shop)).order.id);
  await buy(shop, { quantity: 100_000 });
  expect(await shop.ask('{ dashboard { orders revenue } }')).toEqual({ orders: 3, revenue: '99999999999999000.30' });
  expect(await shop.ask('{ orders(filter: { sku: 1, status: CANCELLED }) { totalCount } }')).toEqual({ totalCount: 1 });
});

test('a retry returns the first order: in flight, after selling out, after the end and after a restart', async () => {
  const clock = stoppedClock();
  const shop = await openShop({ clock });
  await shop.create('Sku', { initialStock: 1, endsAt: clock.in(10) });
  await shop.create('Sku');
  const [first, ...twins] = await Promise.all(times(5, () => buy(shop, { idempotencyKey: 'k' })));
  expect(twins).toEqual(Array(4).fill(first));
  expect(await buy(shop, { idempotencyKey: 'k' })).toEqual(first);
  await shop.close();
  clock.advance(60);

  const restarted = await openShop({ place: shop.place, clock });
  expect(await buy(restarted, { idempotencyKey: 'k' })).toEqual(first);
  for (const other of [{ quantity: 2 }, { skuId: '2' }, { saleKey: 'other' }]) {
    expect(codesOf(await buy(restarted, { idempotencyKey: 'k', ...other }))).toEqual(['IDEMPOTENCY_KEY_REUSED']);
  }
  const [stranger] = await addBuyers(shop, 1);
  expect((await buy(restarted.with(stranger), { skuId: '2', idempotencyKey: 'k' })).order.restId).toBe('2');
  expect(await auditStock(shop)).toEqual(['1']);
});

test('cancelling returns the stock and the allowance once, and an order outlives its buyer', async () => {
  const { member, other, editor, admin, ...shop } = await openSecuredShop();
  await editor.create('Sku', { initialStock: 5 });
  const { order } = await buy(member);
  expect(codesOf(await cancel(other, order.id))).toEqual(['NOT_FOUND']);
  await Promise.all([cancel(member, order.id), cancel(member, order.id), cancel(admin, order.id)]);
  expect(await shop.ask('{ sku(id: 1) { remainingStock } }')).toEqual({ remainingStock: 5 });
  expect([codesOf(await buy(member)), codesOf(await buy(member))]).toEqual([[], ['LIMIT_REACHED']]);

  const counts = await Promise.all(
    [member, other, editor, admin].map((client) => client.ask('{ orders { totalCount } }')),
  );
  expect(counts.map(({ totalCount }) => totalCount)).toEqual([2, 0, 0, 2]);
  await admin.remove('User', member.user.id);
  expect(await admin.ask('{ order(id: 2) { status buyer { name } } }')).toEqual({ status: 'PLACED', buyer: null });
  expect(codesOf(await editor.remove('Sku', '1'))).toEqual(['IN_USE']);
  expect(await auditStock(shop)).toEqual(['2']);
});

test('the database itself refuses to oversell or to lose count', async () => {
  const shop = await openShop();
  await shop.create('Sku', { initialStock: 2 });
  const insert = (quantity) =>
    shop.place.sql(
      `INSERT INTO "Order" ("skuId", "quantity", "unitPrice", "status", "createdAt") VALUES (1, ${quantity}, 0, 'PLACED', '2030-01-01')`,
    );
  await expect(insert(3)).rejects.toThrow(/Sku_stock_adds_up/);
  await expect(shop.place.sql('UPDATE "Sku" SET "remainingStock" = 5')).rejects.toThrow(/Sku_stock_adds_up/);
  await insert(2);
  expect(codesOf(await buy(shop))).toEqual(['SOLD_OUT']);
});

test('while writes are held up, a full queue refuses at once and a sold-out sale still answers', async () => {
  const shop = await openShop({ writeQueue: 2, writeWait: 30 });
  await shop.create('Sku', { initialStock: 50, perBuyerLimit: 50 });
  await shop.create('Sku', { initialStock: 0 });
  const unlock = await shop.place.lock();
  const replies = times(12, () =>
    shop.http('POST', '/graphql', { query: PURCHASE, variables: { input: { skuId: '1' } } }),
  );
  expect(await Promise.race(replies)).toMatchObject({
    headers: { 'retry-after': '1' },
    json: { errors: [{ extensions: { code: 'UNAVAILABLE' } }] },
  });
  expect(codesOf(await buy(shop, { skuId: '2', idempotencyKey: 'k' }))).toEqual(['SOLD_OUT']);
  await unlock();
  const bought = (await Promise.all(replies)).filter(({ json }) => json.data);
  expect(await auditStock(shop)).toHaveLength(bought.length);
});

test('a price other than the expected one is refused with the present one, and a retry still finds its order', async () => {
  const shop = await openShop();
  await shop.create('Sku', { salePrice: '10.00', perBuyerLimit: 5 });
  const first = { expectedPrice: '10', idempotencyKey: 'first' };
  const { order } = await buy(shop, first);
  await shop.update('Sku', 1, { salePrice: '95.00' });

  expect(
    await shop.ask(
      'mutation { skuPurchase(input: { skuId: 1, expectedPrice: "10.00" }) { order { id } userErrors { code field price } } }',
    ),
  ).toEqual({
    order: null,
    userErrors: [{ code: 'PRICE_CHANGED', field: ['input', 'expectedPrice'], price: '95.00' }],
  });
  const rest = async (price) => shop.http('POST', '/seckillskus/1/orders', { expected_price: price });
  for (const price of [10, 0, 96])
    expect(await rest(price)).toMatchObject({
      status: 409,
      json: { code: 20020007, data: ['expected_price is not the price, which is now 95.00'] },
    });
  expect((await rest(9.999)).status).toBe(400);
  expect((await buy(shop, first)).order).toEqual(order);
  expect(codesOf(await buy(shop, { ...first, expectedPrice: '95' }))).toEqual(['IDEMPOTENCY_KEY_REUSED']);
  expect([(await rest(95)).json.data.unit_price, (await auditStock(shop)).length]).toEqual([95, 2]);
});
