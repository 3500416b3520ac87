import { expect, test } from 'vitest';
import { checkOut, stateOf, step, stockOf, timersDone, tryCheckOut } from '../../support/basket.ts';
import { codesOf, times } from '../../support/client.ts';
import { subscribe, watchChanges } from '../../support/live.ts';
import { auditStock, buy } from '../../support/sale.ts';
import { openShop, stoppedClock } from '../../support/shop.ts';

async function openTimedShop(settings) {
  const clock = stoppedClock();
  const again = (place) => openShop({ place, sample: true, clock, timerPoll: 0.01, holdTime: 900, ...settings });
  const shop = await again();
  return { shop, clock, again: () => again(shop.place) };
}

test('an unpaid checkout gives its stock and allowance back once, among instances, and subscribers see it', async () => {
  const { shop, clock, again } = await openTimedShop();
  await Promise.all([again(), again()]);
  const [unpaid, paid] = [await checkOut(shop, { lines: [{ skuId: '1', quantity: 4 }] }), await checkOut(shop)];
  await step(shop, 'MarkPaid', paid);
  expect(codesOf(await buy(shop))).toEqual(['LIMIT_REACHED']);
  const stock = subscribe('sse', shop, 'subscription { skuStock(id: 1) { remainingStock } }');
  const changes = await watchChanges('ws', shop, ['CHECKOUT', 'ORDER']);
  await stock.next();

  clock.advance(899);
  await timersDone(shop, clock);
  expect(await stateOf(shop, unpaid)).toBe('PENDING');
  clock.advance(1);
  await stock.next();
  await timersDone(shop, clock);
  expect([await stateOf(shop, unpaid), await stateOf(shop, paid)]).toEqual(['EXPIRED', 'PAID']);
  expect(stock.values()).toEqual([{ remainingStock: 95 }, { remainingStock: 99 }]);
  await buy(shop, { quantity: 4 });
  await expect
    .poll(() => changes.values().map(({ subject, action }) => `${subject} ${action}`))
    .toEqual(['ORDER UPDATED', 'CHECKOUT UPDATED', 'ORDER CREATED']);
  await auditStock(shop);
});

test('holds that end while no server runs are let go at the next start', async () => {
  const { shop, clock, again } = await openTimedShop();
  await shop.update('Sku', 1, { payWithin: 60, perBuyerLimit: 100 });
  await Promise.all(times(45, () => [buy(shop), checkOut(shop)]).flat());
  await shop.close();
  clock.advance(900);
  const next = await again();
  await expect.poll(() => stockOf(next)).toBe(100);
});

test("an order is cancelled after its sale's payWithin, unless it has joined a checkout or came before it", async () => {
  const { shop, clock } = await openTimedShop();
  await buy(shop);
  await shop.update('Sku', 1, { payWithin: 60 });
  const [{ order: joined }] = [await buy(shop), await buy(shop)];
  await checkOut(shop, { lines: [], orderIds: [joined.id] });
  const orders = async () => (await shop.ask('{ orders { nodes { status payBy } } }')).nodes.map(Object.values);
  expect(await orders()).toEqual([
    ['PLACED', null],
    ['PLACED', null],
    ['PLACED', clock.in(60)],
  ]);
  clock.advance(60);
  await timersDone(shop, clock);
  expect(await orders()).toEqual([
    ['PLACED', null],
    ['PLACED', null],
    ['CANCELLED', null],
  ]);
  expect(await stockOf(shop)).toBe(98);
});

test('an order that is overdue joins no checkout, though its timer has not run yet', async () => {
  const { shop, clock } = await openTimedShop({ timerPoll: 3600 });
  await shop.update('Sku', 1, { payWithin: 60 });
  const { order } = await buy(shop);
  clock.advance(60);
  expect((await tryCheckOut(shop, { lines: [], orderIds: [order.id] })).userErrors).toMatchObject([
    { code: 'WRONG_STATE', message: 'orderIds[0] had to be paid by 2030-01-01T00:01:00.000Z' },
  ]);
});

test('payWithin is checked, cleared, and restored with its sale', async () => {
  const shop = await openShop({ sample: true });
  expect(codesOf(await shop.update('Sku', 1, { payWithin: 0 }))).toEqual(['INVALID']);
  await shop.http('PUT', '/seckillskus/1?expand=all', { pay_within: 60 });
  await shop.http('PUT', '/seckillskus/1?expand=all', { pay_within: 0 });
  expect((await shop.get('/seckillskus/1?expand=all')).json.data.pay_within).toBeNull();
  const [{ id }] = (await shop.ask('{ revisions { nodes { id } } }')).nodes;
  expect((await shop.write(`revisionRestore(id: "${id}")`, 'node { ... on Sku { payWithin } }')).node).toEqual({
    payWithin: 60,
  });
});
