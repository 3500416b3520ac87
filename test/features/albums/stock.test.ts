import { expect, test } from 'vitest';
import { openSecuredShop } from '../../support/accounts.ts';
import { codesOf, times } from '../../support/client.ts';
import { addBuyers, buy, cancel } from '../../support/sale.ts';
import { openShop, stoppedClock } from '../../support/shop.ts';

const stocked = async (shop, input) =>
  (await shop.create('Album', { price: 20, ...input }, 'offer { id restId }')).offer;

test('a crowd buys exactly the stock, and one buyer may have all of it', async () => {
  const shop = await openShop({ access: 'open' });
  const { id: skuId } = await stocked(shop, { stock: 10 });
  const { order } = await buy(shop, { skuId, quantity: 10 });
  await cancel(shop, order.id);
  const results = await Promise.all((await addBuyers(shop, 30)).map((headers) => buy(shop.with(headers), { skuId })));
  expect(results.flatMap(codesOf)).toEqual(times(20, () => 'SOLD_OUT'));
  expect(await shop.ask('{ album(id: 1) { stock offer { id } } }')).toEqual({ stock: 0, offer: null });
});

test('albumAdjustStock makes the regular SKU, never goes below zero, and leaves the version', async () => {
  const shop = await openShop();
  expect(await shop.create('Album', {}, 'stock offer { id }')).toEqual({ stock: null, offer: null });
  const adjust = (by) => shop.write(`albumAdjustStock(id: 1, by: ${by})`, 'album { stock version }');
  expect((await adjust(-1)).userErrors).toMatchObject([{ code: 'INVALID', field: ['by'] }]);
  expect([(await adjust(3)).album, (await adjust(-2)).album]).toEqual([
    { stock: 3, version: 1 },
    { stock: 1, version: 1 },
  ]);
  expect([codesOf(await adjust(-2)), codesOf(await adjust(2 ** 31 - 1))]).toEqual([['INVALID'], ['INVALID']]);
});

test('the regular SKU follows its album, and cannot be changed or deleted by itself', async () => {
  const shop = await openShop();
  const { id } = await stocked(shop, { stock: 5 });
  await buy(shop, { skuId: id });
  const [title, cover] = ['T'.repeat(200), 'https://example.com/a.jpg'];
  await shop.update('Album', 1, { title, price: '7.50', cover });
  expect(await shop.ask(`{ sku(id: "${id}") { kind title image listPrice salePrice remainingStock } }`)).toEqual({
    ...{ kind: 'REGULAR', title, image: cover, listPrice: '7.50', salePrice: '7.50', remainingStock: 4 },
  });
  expect((await shop.ask('{ orders { nodes { unitPrice } } }')).nodes).toEqual([{ unitPrice: '20.00' }]);
  expect([codesOf(await shop.update('Sku', id, { salePrice: 1 })), codesOf(await shop.remove('Sku', id))]).toEqual([
    ['INVALID'],
    ['IN_USE'],
  ]);
});

test('the released lists, counts and routes show sales only, and sales keep their own ids', async () => {
  const shop = await openShop();
  const { restId } = await stocked(shop, { title: 'Same', stock: 5 });
  expect((await shop.create('Sku', { title: 'Same' })).restId).toBe('1');
  const { data } =
    await shop.graphql(`{ all: skus { totalCount nodes { kind } } named: skus(filter: { search: "same" }) { totalCount }
    regular: skus(filter: { kind: REGULAR }) { totalCount nodes { restId } } dashboard { skus } }`);
  expect(data).toEqual({
    all: { totalCount: 1, nodes: [{ kind: 'SALE' }] },
    named: { totalCount: 1 },
    regular: { totalCount: 1, nodes: [{ restId }] },
    dashboard: { skus: 1 },
  });
  expect((await shop.get('/seckillskus')).json.data.list).toHaveLength(1);
  expect([
    (await shop.get(`/seckillskus/${restId}`)).status,
    (await shop.http('POST', `/seckillskus/${restId}/orders`)).status,
  ]).toEqual([404, 200]);
});

test("a visitor's cached offer follows a sale as it opens, sells out, comes back and ends", async () => {
  const clock = stoppedClock();
  const { editor, member, ...shop } = await openSecuredShop({ clock });
  await stocked(editor, { stock: 1 });
  const terms = { salePrice: 5, initialStock: 1, startsAt: clock.in(10), endsAt: clock.in(20) };
  const sale = await editor.create('Sku', { ...terms, albumId: '1' });
  await editor.create('Sku', { salePrice: 30, albumId: '1' });
  await editor.create('Album');
  await editor.create('Sku', { ...terms, albumId: '2' });
  const seen = async () => [
    (await shop.ask('{ album(id: 1) { offer { salePrice } } }')).offer.salePrice,
    (await shop.ask('{ albums(filter: { inStock: true }) { totalCount } }')).totalCount,
  ];
  expect(await seen()).toEqual(['20.00', 1]);
  clock.advance(10);
  expect(await seen()).toEqual(['5.00', 2]);
  const { order } = await buy(member, { skuId: sale.id });
  expect(await seen()).toEqual(['20.00', 2]);
  await cancel(member, order.id);
  expect(await seen()).toEqual(['5.00', 2]);
  clock.advance(10);
  expect(await seen()).toEqual(['20.00', 1]);
  await editor.write('albumAdjustStock(id: 1, by: -1)');
  expect(await seen()).toEqual(['30.00', 1]);
});

test('deleting an album stops its regular SKU, frees its sales, and keeps its orders', async () => {
  const shop = await openShop();
  const { id: skuId } = await stocked(shop, { title: 'Gone', stock: 5 });
  await shop.create('Sku', { albumId: '1' });
  await buy(shop, { skuId });
  await shop.remove('Album', 1);
  expect(codesOf(await buy(shop, { skuId }))).toEqual(['SALE_ENDED']);
  expect(await shop.ask('{ sku(id: 1) { status album { id } } }')).toEqual({ status: 'LIVE', album: null });
  expect((await shop.ask('{ orders { nodes { sku { title album { id } } } } }')).nodes).toEqual([
    { sku: { title: 'Gone', album: null } },
  ]);
});

test("a sale of an album starts from the album's price, and the regular SKU stays in reach past its limit", async () => {
  const shop = await openShop();
  await stocked(shop, { stock: 5 });
  const prices = async (input) =>
    Object.values(await shop.create('Sku', { albumId: '1', ...input }, 'listPrice salePrice'));
  expect([await prices({ salePrice: 5 }), await prices({})]).toEqual([
    ['20.00', '5.00'],
    ['20.00', '20.00'],
  ]);
  const { offer, regularSku } = await shop.ask('{ album(id: 1) { offer { id } regularSku { id } } }');
  const codes = [];
  for (const { id } of [offer, offer, regularSku]) codes.push(codesOf(await buy(shop, { skuId: id })));
  expect(codes).toEqual([[], ['LIMIT_REACHED'], []]);
});
