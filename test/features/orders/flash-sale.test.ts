import fc from 'fast-check';
import { expect, test } from 'vitest';
import { codesOf, times } from '../../support/client.ts';
import { spawnShop } from '../../support/program.ts';
import { addBuyers, auditStock, buy, cancel } from '../../support/sale.ts';
import { openShop, stoppedClock } from '../../support/shop.ts';

const order = (shop, headers) =>
  shop.http('POST', '/seckillskus/1/orders', undefined, { ...headers, 'idempotency-key': 'mine' });

test.for([1, 2])('500 buyers, who each ask twice, get exactly 100 units from %i process(es)', async (processes) => {
  const first = await spawnShop({ env: { GIMLET_WRITE_WAIT: '30' } });
  const last = processes === 1 ? first : await spawnShop({ place: first.place, env: { GIMLET_WRITE_WAIT: '30' } });
  await first.create('Sku', { initialStock: 100 });
  const buyers = await addBuyers(first, 500);

  const pairs = await Promise.all(buyers.map((headers) => Promise.all([order(first, headers), order(last, headers)])));
  const outcomes = pairs.map((pair) => pair.map(({ json }) => (json.code === 0 ? String(json.data.id) : json.code)));
  expect(outcomes.filter(([one, two]) => one !== two)).toEqual([]);
  const won = outcomes.map(([one]) => one).filter((outcome) => outcome !== 20020003);
  expect(won).toHaveLength(100);
  expect(await auditStock(first)).toEqual(won.sort((a, b) => a - b));
});

test('SIGKILL in the middle of a sale loses no acknowledged order, and retries finish it exactly', async () => {
  const shop = await spawnShop();
  await shop.create('Sku', { initialStock: 300 });
  const buyers = await addBuyers(shop, 400);
  const acknowledged = new Map();
  const waiting = [...buyers];
  const crowd = times(40, async () => {
    for (let headers = waiting.pop(); headers; headers = waiting.pop()) {
      const reply = await order(shop, headers).catch(() => undefined);
      if (reply?.status === 200) acknowledged.set(headers, String(reply.json.data.id));
      if (acknowledged.size === 100) shop.stop('SIGKILL');
    }
  });
  await Promise.all(crowd);
  expect(acknowledged.size).toBeLessThan(300);
  expect(await auditStock(shop)).toEqual(expect.arrayContaining([...acknowledged.values()]));

  const restarted = await openShop({ place: shop.place });
  const retries = await Promise.all(buyers.map((headers) => order(restarted, headers)));
  for (const [headers, id] of acknowledged) expect(String(retries[buyers.indexOf(headers)].json.data.id)).toBe(id);
  expect(await auditStock(shop)).toHaveLength(300);
});

test('purchases, cancellations, stock changes and a moving clock behave as a simple model does', async () => {
  const clock = stoppedClock();
  const shop = await openShop({ clock });
  const buyers = (await addBuyers(shop, 3)).map(shop.with);
  const purchase = fc.record({
    buyer: fc.nat(2),
    quantity: fc.integer({ min: 1, max: 3 }),
    key: fc.option(fc.nat(3), { freq: 2 }),
  });
  const step = fc.oneof(
    { arbitrary: purchase, weight: 5 },
    fc.record({ undo: fc.nat() }),
    fc.record({ by: fc.integer({ min: -4, max: 4 }) }),
    fc.record({ seconds: fc.nat(5) }),
  );
  const seen = new Set();

  const property = fc.asyncProperty(fc.array(step, { minLength: 30, maxLength: 40 }), async (steps) => {
    const { restId: skuId } = await shop.create('Sku', {
      initialStock: 6,
      perBuyerLimit: 4,
      startsAt: clock.in(1),
      endsAt: clock.in(12),
    });
    const model = { time: 0, stock: 6, orders: [] };
    const units = (orders) => orders.reduce((sum, { quantity, cancelled }) => sum + (cancelled ? 0 : quantity), 0);
    const remaining = () => model.stock - units(model.orders);

    function expectedCode({ buyer, quantity }, first) {
      if (first) return first.quantity === quantity ? undefined : 'IDEMPOTENCY_KEY_REUSED';
      if (model.time < 1) return 'SALE_NOT_STARTED';
      if (model.time >= 12) return 'SALE_ENDED';
      if (quantity > remaining()) return 'SOLD_OUT';
      return units(model.orders.filter((order) => order.buyer === buyer)) + quantity > 4 ? 'LIMIT_REACHED' : undefined;
    }

    for (const step of steps) {
      if ('seconds' in step) {
        clock.advance(step.seconds);
        model.time += step.seconds;
      } else if ('by' in step) {
        const allowed = remaining() + step.by >= 0;
        expect(
          codesOf(await shop.ask(`mutation { skuAdjustStock(id: ${skuId}, by: ${step.by}) { userErrors { code } } }`)),
        ).toEqual(allowed ? [] : ['INVALID']);
        if (allowed) model.stock += step.by;
      } else if ('undo' in step) {
        const order = model.orders[step.undo % model.orders.length];
        if (order) order.cancelled = (await cancel(buyers[order.buyer], order.id)).order.status === 'CANCELLED';
      } else {
        const first = model.orders.find(({ buyer, key }) => key !== null && key === step.key && buyer === step.buyer);
        const code = expectedCode(step, first);
        const idempotencyKey = step.key === null ? null : `${skuId}-${step.key}`;
        const { order, userErrors } = await buy(buyers[step.buyer], { skuId, quantity: step.quantity, idempotencyKey });
        expect(userErrors[0]?.code).toBe(code);
        seen.add(code);
        if (!code && first) expect(order.id).toBe(first.id);
        else if (!code) model.orders.push({ ...step, id: order.id });
      }
      expect(await shop.ask(`{ sku(id: ${skuId}) { initialStock remainingStock } }`)).toEqual({
        initialStock: model.stock,
        remainingStock: remaining(),
      });
    }
  });
  await fc.assert(property, { seed: 4, numRuns: 12 });
  expect(seen.size).toBe(6);
});
