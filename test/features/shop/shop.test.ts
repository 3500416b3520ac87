import { expect, test } from 'vitest';
import { openSecuredShop } from '../../support/accounts.ts';
import { setShop, tryCheckOut } from '../../support/basket.ts';
import { codesOf, fieldsOf } from '../../support/client.ts';
import { folderWith } from '../../support/place.ts';
import { buy } from '../../support/sale.ts';
import { openShop, stoppedClock } from '../../support/shop.ts';
import { openImporter } from '../../support/transfer.ts';

const messagesOf = ({ userErrors }) => userErrors.map(({ message }) => message);

test('a shop changes only what is sent, and gives each country one rate', async () => {
  const shop = await openShop();
  expect(await shop.ask('{ shop { name currency shipping { price } } }')).toEqual({
    name: 'Gimlet',
    currency: 'USD',
    shipping: [],
  });
  await setShop(shop, {
    currency: 'eur',
    shipping: [
      { countries: ['de', 'DE'], price: 4.9 },
      { countries: [], price: 12 },
    ],
  });
  expect((await setShop(shop, { name: 'Grooves' })).shop).toEqual({
    name: 'Grooves',
    currency: 'EUR',
    shipping: [
      { countries: ['DE'], price: '4.90' },
      { countries: null, price: '12.00' },
    ],
  });
  expect(fieldsOf(await setShop(shop, { name: 'a\nb', currency: null, shipping: [{ price: -1 }] }))).toEqual([
    'currency',
    'name',
    'shipping',
  ]);
  for (const [countries, words] of [
    [['DE'], 'DE'],
    [null, 'all other countries'],
  ]) {
    const shipping = [
      { countries, price: 1 },
      { countries, price: 2 },
    ];
    expect(messagesOf(await setShop(shop, { shipping }))).toEqual([`shipping has two rates for ${words}`]);
  }
  expect((await setShop(shop, { shipping: null })).shop.shipping).toEqual([]);
});

test('a currency without cents is refused while a price that can be asked has some', async () => {
  const clock = stoppedClock();
  const shop = await openShop({ clock });
  await shop.create('Album', { price: '9.50' });
  await shop.create('Sku', { listPrice: 10, salePrice: '0.99', initialStock: 5, endsAt: clock.in(60) });
  await setShop(shop, { shipping: [{ price: '4.90' }] });
  const { order } = await buy(shop);
  expect(messagesOf(await setShop(shop, { currency: 'JPY' }))).toEqual([
    'shipping must have whole prices, because JPY has no cents',
    'currency cannot be JPY, which has no cents, while the album 1 costs 9.50',
  ]);
  await shop.update('Album', 1, { price: 950 });
  const toYen = () => setShop(shop, { currency: 'JPY', shipping: [] });
  expect(messagesOf(await toYen())).toEqual([expect.stringContaining('the SKU 1 has the price 0.99')]);
  clock.advance(60);
  expect(messagesOf(await toYen())).toEqual([]);
  expect(codesOf(await tryCheckOut(shop, { lines: [], orderIds: [order.id] }))).toEqual(['INVALID']);
  expect(fieldsOf(await shop.update('Sku', 1, { endsAt: null }))).toEqual(['salePrice']);
});

test('in such a currency no way in gives a price cents', async () => {
  const shop = await openShop();
  await setShop(shop, { currency: 'JPY' });
  await shop.create('Album', { price: 1005 });
  expect(messagesOf(await shop.update('Album', 1, { price: '10.50' }))).toEqual([
    'price must be a whole number, because JPY has no cents',
  ]);
  expect((await shop.http('POST', '/albums', { title: 'a', artist: 'b', price: 0.5 })).status).toBe(400);
  expect(fieldsOf(await shop.write('skuCreate(input: { title: "a", initialStock: 1, salePrice: 1.5 })'))).toEqual([
    'salePrice',
  ]);
  await shop.write('albumsReprice(percent: 10)');
  expect(await shop.ask('{ album(id: 1) { price } }')).toEqual({ price: '1106.00' });
  const { run } = await openImporter({ place: shop.place });
  for (const [kind, text] of [
    ['albums', 'title,price\na,1.5\n'],
    ['skus', 'title,salePrice,initialStock\na,1.5,1\n'],
  ])
    expect((await run(kind, text)).faults).toEqual([expect.stringContaining('JPY has no cents')]);
});

test("the shop's name heads its pages and its feed, and a secured blog points to no developer's tool", async () => {
  const open = await openShop({ sample: true });
  await setShop(open, { name: 'R&B <Grooves>' });
  const paths = [
    '/',
    '/blog/content/how-to-clean-a-record',
    '/blog/content/missing',
    '/feed.xml',
    '/checkout/return',
    '/account/reset',
  ];
  const pagesOf = (shop) =>
    Promise.all(paths.map(async (path) => (await shop.get(path, { accept: 'text/html' })).text));
  const before = await pagesOf(open);
  for (const text of before)
    expect([text.includes('R&amp;B &lt;Grooves&gt;'), text.includes('Gimlet')]).toEqual([true, false]);
  expect(before[0]).toContain('GraphiQL');
  for (const text of await pagesOf(await openSecuredShop({ place: open.place })))
    expect(text).not.toMatch(/graphi?ql|swagger/i);
});

test("the storefront is served and linked only if it is asked for, and a shop's own pages come first", async () => {
  const plain = await openShop();
  expect([
    (await plain.get('/shop/')).status,
    (await plain.get('/', { accept: 'text/html' })).text.includes('/shop/'),
  ]).toEqual([404, false]);
  const shop = await openShop({
    storefront: true,
    publicDir: folderWith({ 'shop/style.css': 'own', 'checkouts/help.txt': 'help' }),
  });
  expect((await shop.get('/', { accept: 'text/html' })).text).toContain('href="/shop/"');
  expect((await shop.get('/shop/')).text).toContain('<script type="module"');
  expect((await shop.get('/shop')).headers.location).toBe('/shop/');
  expect([(await shop.get('/shop/style.css')).text, (await shop.get('/checkouts/help.txt')).text]).toEqual([
    'own',
    'help',
  ]);
  expect((await shop.get('/shop/..%2f..%2fpackage.json')).status).toBe(404);
});
