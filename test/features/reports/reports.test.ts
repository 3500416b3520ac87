import { parse } from 'csv-parse/sync';
import { expect, test } from 'vitest';
import { newUser } from '../../support/accounts.ts';
import { ADDRESS, checkOut, setShop, step } from '../../support/basket.ts';
import { times } from '../../support/client.ts';
import { gimlet } from '../../support/program.ts';
import { buy } from '../../support/sale.ts';
import { openShop, openTestStore, stoppedClock } from '../../support/shop.ts';

const JERU = '1000000000000002';

const report = (shop, args, selection = 'revenue checkouts') => shop.ask(`{ salesReport(${args}) { ${selection} } }`);

test("the report counts paid checkouts on their day in the shop's zone, and the dashboard still counts orders", async () => {
  // A second before midnight, on the day before the clocks go forward.
  const clock = stoppedClock('2030-03-30T22:59:59Z');
  const shop = await openShop({ sample: true, clock, timeZone: 'Europe/Berlin' });
  await setShop(shop, { shipping: [{ price: 5 }] });
  const sell = async (input, ...more) => {
    const checkout = await checkOut(shop, input);
    for (const name of ['MarkPaid', ...more]) await step(shop, name, checkout);
  };
  await sell({ address: ADDRESS }, 'Ship');
  clock.advance(1);
  await sell({ lines: [{ skuId: JERU, quantity: 3 }] });
  await sell({}, 'Refund');
  await checkOut(shop);
  await buy(shop);
  clock.advance(23 * 3600);
  await shop.update('Sku', 1, { salePrice: 10 });
  await sell({});

  const all = 'revenue checkouts days { date revenue checkouts } bestSellers { sku { restId } units revenue }';
  expect(await report(shop, 'from: "2030-03-29", to: "2030-04-01"', all)).toEqual({
    revenue: '108.87',
    checkouts: 3,
    days: [
      { date: '2030-03-29', revenue: '0.00', checkouts: 0 },
      { date: '2030-03-30', revenue: '44.90', checkouts: 1 },
      { date: '2030-03-31', revenue: '53.97', checkouts: 1 },
      { date: '2030-04-01', revenue: '10.00', checkouts: 1 },
    ],
    bestSellers: [
      { sku: { restId: JERU }, units: 3, revenue: '53.97' },
      { sku: { restId: '1' }, units: 2, revenue: '49.90' },
    ],
  });
  expect(await report(shop, 'from: "2030-03-31", to: "2030-03-31"')).toEqual({ revenue: '53.97', checkouts: 1 });
  expect(await shop.ask('{ dashboard { orders revenue } }')).toEqual({ orders: 6, revenue: '223.57' });

  await setShop(shop, { currency: 'EUR' });
  const ever = 'from: "1000-01-01", to: "9999-12-31"';
  expect([(await report(shop, ever)).revenue, (await report(shop, `${ever}, currency: "usd"`)).revenue]).toEqual([
    '0.00',
    '108.87',
  ]);
  for (const args of [ever, 'from: "2030-02-30", to: "2030-03-01"', 'from: "2030-01-02", to: "2030-01-01"'])
    expect(await shop.codeOf(`{ salesReport(${args}) { days { date } } }`)).toBe('BAD_USER_INPUT');
});

test('the report misses none of many checkouts that were paid at one moment', async () => {
  const { db, place } = await openTestStore();
  const at = new Date('2030-01-01T00:00:00Z');
  const row = {
    state: 'PAID',
    method: 'MANUAL',
    currency: 'USD',
    shipping: 0n,
    total: 1n,
    createdAt: at,
    expiresAt: at,
    paidAt: at,
  };
  for (let batch = 0; batch < 6; batch++)
    await db.write((tx) =>
      db.bulk(tx).insert(
        'Checkout',
        times(1000, () => row),
      ),
    );
  expect(await report(await openShop({ place }), 'from: "2030-01-01", to: "2030-01-01"')).toEqual({
    revenue: '60.00',
    checkouts: 6000,
  });
});

test('the export has each order with its buyer, address and state, in columns that add up and stay text', async () => {
  const shop = await openShop({ sample: true, clock: stoppedClock() });
  await setShop(shop, { shipping: [{ price: 5 }] });
  const member = await newUser(shop, 'member');
  await buy(member);
  const address = { ...ADDRESS, name: '=HYPERLINK("x")', line1: '南京路, "1"' };
  await step(
    shop,
    'MarkPaid',
    await checkOut(member, { lines: [{ skuId: '1' }, { skuId: JERU, quantity: 2 }], address }),
  );
  const run = (...args) => gimlet(args, { place: shop.place });
  expect(parse((await run('export', 'orders')).stdout, { columns: true, bom: true })).toMatchObject([
    { id: '1', status: 'PLACED', buyerEmail: 'member@example.com', checkoutId: '', checkoutState: '', city: '' },
    {
      id: '2',
      checkoutState: 'PAID',
      shipping: '5.00',
      checkoutTotal: '80.88',
      name: `'${address.name}`,
      line1: address.line1,
    },
    {
      id: '3',
      title: 'Jeru',
      quantity: '2',
      total: '35.98',
      checkoutId: '1',
      shipping: '',
      checkoutTotal: '',
      country: 'GB',
    },
  ]);
  const [lone, first] = JSON.parse((await run('export', 'orders', '--format', 'json')).stdout);
  expect([lone.checkoutId, first.name, Object.keys(lone)]).toEqual([null, address.name, Object.keys(first)]);
  expect((await run('export', 'orders')).stderr).toBe('');
  expect((await run('import', 'orders', '-')).status).toBe(2);
});
