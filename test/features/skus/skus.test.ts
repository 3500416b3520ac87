import { expect, test } from 'vitest';
import { codesOf, fieldsOf, times } from '../../support/client.ts';
import { openShop, stoppedClock } from '../../support/shop.ts';

test('each price defaults to the other', async () => {
  const shop = await openShop();
  const prices = async (input) => Object.values(await shop.create('Sku', input, 'listPrice salePrice'));
  expect([
    await prices({ listPrice: 5 }),
    await prices({ salePrice: 3 }),
    await prices({}),
    await prices({ listPrice: 1, salePrice: 2 }),
  ]).toEqual([
    ['5.00', '5.00'],
    ['3.00', '3.00'],
    ['0.00', '0.00'],
    ['1.00', '2.00'],
  ]);
});

test('the status, the sale key and the filter follow the clock and the stock', async () => {
  const clock = stoppedClock();
  const shop = await openShop({ clock });
  await shop.create('Sku', { startsAt: clock.in(10), endsAt: clock.in(20) });
  const visitor = shop.with({ origin: 'https://elsewhere.example' });
  async function expectStatus(status) {
    expect(await visitor.ask('{ sku(id: 1) { status saleKey } }')).toEqual({
      status,
      saleKey: status === 'LIVE' ? expect.stringMatching(/^[\da-f]{32}$/) : null,
    });
    for (const other of ['UPCOMING', 'LIVE', 'SOLD_OUT', 'ENDED']) {
      expect(await visitor.ask(`{ skus(filter: { status: ${other} }) { totalCount } }`)).toEqual({
        totalCount: Number(other === status),
      });
    }
  }
  await expectStatus('UPCOMING');
  clock.advance(10);
  await expectStatus('LIVE');
  await shop.update('Sku', '1', { initialStock: 0 });
  await expectStatus('SOLD_OUT');
  clock.advance(10);
  await expectStatus('ENDED');
});

test('concurrent adjustments never take the stock below zero', async () => {
  const shop = await openShop();
  await shop.create('Sku', { initialStock: 10 });
  const adjust = (by) => shop.ask(`mutation { skuAdjustStock(id: 1, by: ${by}) { userErrors { code } } }`);
  expect((await Promise.all(times(8, () => adjust(-3)))).flatMap(codesOf)).toEqual(Array(5).fill('INVALID'));
  expect(codesOf(await adjust(2 ** 31 - 1))).toEqual(['INVALID']);
  expect(await shop.ask('{ sku(id: 1) { initialStock remainingStock } }')).toEqual({
    initialStock: 1,
    remainingStock: 1,
  });
});

test('an update is checked against the fields that it leaves, and reports every mistake', async () => {
  const shop = await openShop();
  await shop.create('Sku', { startsAt: '2031-01-02T00:00:00Z' });
  const input = { title: 'x'.repeat(101), endsAt: '2031-01-01T00:00:00Z', initialStock: -1, perBuyerLimit: 0 };
  expect(fieldsOf(await shop.update('Sku', '1', input))).toEqual(['endsAt', 'initialStock', 'perBuyerLimit', 'title']);
  expect(
    (await shop.update('Sku', '1', { startsAt: null, endsAt: '2031-01-01T08:00:00.123+08:00' }, 'startsAt endsAt')).sku,
  ).toEqual({
    startsAt: null,
    endsAt: '2031-01-01T00:00:00.123Z',
  });
});
