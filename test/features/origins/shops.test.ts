import { expect, test } from 'vitest';
import { buy } from '../../support/sale.ts';
import { openShop } from '../../support/shop.ts';
import { expectStop, fixture, imported, importedTwice, openImporter } from '../../support/transfer.ts';

const [WOO, SHOPIFY, INVENTORY, COLLECTION] = ['woocommerce', 'shopify', 'discogs-inventory', 'discogs-collection'].map(
  (name) => String(fixture(`origins/${name}.csv`)),
);
const NO_LIMIT = 2 ** 31 - 1;

test("WooCommerce's products become SKUs, one for each variation", async () => {
  const { records, skipped, recognised, notes } = await importedTwice('skus', WOO);
  expect(recognised).toBe('a WooCommerce product export');
  expect(skipped).toEqual({
    'parents of variations': 1,
    'unpublished products': 1,
    'groups of products': 1,
    'external products': 1,
  });
  expect(records).toMatchObject([
    {
      title: 'Night Ferry & More',
      image: 'https://example.com/a.jpg',
      salePrice: '6.50',
      listPrice: '8.00',
      remainingStock: 5,
      startsAt: '2031-07-01T00:00:00.000Z',
      endsAt: '2031-07-14T23:59:59.000Z',
      perBuyerLimit: 1,
      metadata: { sku: 'NF-1' },
    },
    {
      title: 'Harbour Lights - LP',
      image: 'https://example.com/h.jpg',
      salePrice: '24.00',
      remainingStock: 2,
      perBuyerLimit: NO_LIMIT,
    },
    { title: 'Harbour Lights - CD', image: 'https://example.com/cd.jpg', remainingStock: 0 },
    { title: '-1 Degrees', remainingStock: 0, startsAt: null },
  ]);
  expect(notes).toContain('--default stock=…');
});

test('or albums, with their genres, covers and stock', async () => {
  expect((await importedTwice('albums', WOO, { default: ['stock=1'] })).records).toMatchObject([
    {
      id: 'woocommerce-1',
      artist: 'Otto Brandt',
      price: '8.00',
      genres: ['Jazz', 'Rhythm, Blues'],
      description: 'Side A\n\nSide B\nin C:\\new',
      cover: 'https://example.com/a.jpg',
      stock: 5,
    },
    { title: 'Harbour Lights - LP', artist: 'Mara Quill', genres: ['Folk'], description: 'Two formats', stock: 2 },
    { stock: 1 },
    { genres: [], stock: 0 },
  ]);
});

test('a German shop writes other headers, and commas', async () => {
  const file =
    'ID,Typ,Name,Veröffentlicht,Bestand,Angebotspreis,Regulärer Preis\n7,simple,Tasche,1,5,"6,50","1.208,00"';
  expect((await imported('skus', file)).records).toMatchObject([
    { salePrice: '6.50', listPrice: '1208.00', remainingStock: 5 },
  ]);
});

test.for(['shopify', 'shopify-newer'])('the products in %s.csv become SKUs or albums', async (name) => {
  const content = fixture(`origins/${name}.csv`);
  const { records, skipped } = await importedTwice('skus', content);
  expect(skipped).toEqual({ 'picture rows': 1, 'unpublished products': 1, 'gift cards': 1 });
  expect(records).toMatchObject([
    {
      title: 'Harbour Lights - LP / Blue',
      image: 'https://example.com/h.jpg',
      salePrice: '24.00',
      listPrice: '30.00',
      remainingStock: 4,
      metadata: { sku: 'HL-1', barcode: '0012345' },
    },
    {
      title: 'Harbour Lights - CD / Clear',
      image: 'https://example.com/cd.jpg',
      listPrice: '12.00',
      remainingStock: 0,
    },
    { title: 'Night Ferry', image: null, salePrice: '9.50' },
  ]);
  expect((await importedTwice('albums', content)).records).toMatchObject([
    {
      id: 'shopify-harbour-lights--LP--Blue',
      artist: 'Mara Quill',
      genres: ['Folk', 'Live'],
      description: 'Two <3 formats\n\nLP\nCD',
      stock: 4,
    },
    { artist: 'Mara Quill', price: '12.00', stock: 0 },
    { id: expect.stringMatching(/^shopify-[\da-f]{20}$/), genres: ['Jazz'], stock: null },
  ]);
});

test("a mapping changes one field of an export, and a variant takes its product's cell", async () => {
  const { records, columns } = await imported('albums', SHOPIFY, { map: ['Type=genres', 'Vendor=', 'Title=title'] });
  expect(records[1]).toMatchObject({ title: 'Harbour Lights - CD / Clear', genres: ['Vinyl'], artist: '' });
  expect(Object.fromEntries(columns)).toMatchObject({
    Type: ['genres'],
    Tags: [],
    Vendor: [],
    'Variant Price': ['price'],
  });
  expect((await imported('albums', WOO, { map: ['ID=id'] })).records[0].id).toBe('1');
});

test('a product without a price is a mistake, in the column that should have it', async () => {
  const { run } = await openImporter();
  expect((await run('skus', SHOPIFY.replace(',9.50,', ',,'))).faults).toEqual(['5 Variant Price: is required']);
  expect((await run('skus', SHOPIFY.replace(',24.00,', ',,'))).faults).toEqual(['2 Variant Price: is required']);
  expect((await run('albums', WOO.replace(',24,', ',,'))).faults).toEqual([
    expect.stringMatching(/ Regular price: is required/),
  ]);
});

test('a Discogs inventory gives its listings that are for sale', async () => {
  const { records, skipped } = await importedTwice('albums', INVENTORY);
  expect(skipped).toEqual({ 'sold listings': 1, 'listings that are not for sale': 1 });
  expect(records).toMatchObject([
    {
      id: 'discogs-listing-501',
      title: 'NULL',
      artist: 'Nine',
      price: '21.50',
      description: 'Light wear',
      stock: 3,
      metadata: { label: 'Quay', catalogNumber: 'HL 1', format: '12", EP', mediaCondition: 'Very Good Plus (VG+)' },
    },
  ]);
  const older = 'listing_id,artist,title,price\n1,a,b,5';
  const { importer } = await imported('albums', older);
  await importer.run('albums', 'listing_id,artist,title,status\n1,a,b,Draft');
  expect(await importer.run('albums', older)).toMatchObject({ updated: 1 });
  expect(await importer.records('albums')).toMatchObject([{ stock: 1 }]);
});

test('a later export follows what was sold there, but puts nothing back that was sold here', async () => {
  const { importer } = await imported('albums', INVENTORY.replace('Draft', 'For Sale'));
  const shop = await openShop({ place: importer.place });
  await buy(shop, { skuId: (await shop.ask('{ album(id: "discogs-listing-501") { offer { id } } }')).offer.id });
  expect(await importer.run('albums', INVENTORY.replace('Draft', 'Sold'))).toMatchObject({
    created: 0,
    updated: 1,
    unchanged: 1,
  });
  expect(await importer.records('albums')).toMatchObject([{ stock: 2 }, { stock: 0, price: '30.00' }]);
});

test.for(['albums', 'skus'])('%s that were withdrawn there go off sale here, even with orders', async (kind) => {
  const { importer } = await imported(kind, WOO);
  const shop = await openShop({ place: importer.place });
  const [{ restId: skuId }] = await shop.place.sql(`SELECT "restId" FROM "Sku" WHERE "title" LIKE '%LP'`);
  expect((await buy(shop, { skuId })).userErrors).toEqual([]);
  const later = WOO.replace('Harbour Lights,1,Two', 'Harbour Lights,-1,Two');
  expect(await importer.run(kind, later)).toMatchObject({ updated: 1, faults: [] });
  expect(await importer.run(kind, later)).toMatchObject({ updated: 0 });
  expect((await buy(shop, { skuId })).userErrors).toMatchObject([{ code: 'SOLD_OUT' }]);
});

test.for([
  ['albums', 'stock'],
  ['skus', 'remainingStock'],
])('a default gives %s a stock once, and never refills it', async ([kind, field]) => {
  const { importer } = await imported(kind, WOO);
  await importer.run(kind, WOO, { default: ['stock=10'] });
  const { id, [field]: given } = (await importer.records(kind))[2];
  await importer.run(kind, `id,stock\n${id},0`);
  await importer.run(kind, WOO, { default: ['stock=10'] });
  expect([given, (await importer.records(kind))[2][field]]).toEqual([10, 0]);
});

test("a later export renews its own details, and keeps the shop's", async () => {
  const { importer } = await imported('albums', INVENTORY);
  await importer.run('albums', '[{"id": "discogs-listing-501", "metadata": {"shelf": 4, "mediaCondition": "Good"}}]');
  await importer.run('albums', INVENTORY);
  expect((await importer.records('albums'))[0].metadata).toMatchObject({
    shelf: 4,
    mediaCondition: 'Very Good Plus (VG+)',
  });
});

test('a Discogs collection gives each release once, with its year, and none for sale', async () => {
  const { records, skipped } = await importedTwice('albums', COLLECTION, { default: ['price=15'] });
  expect(skipped).toEqual({ 'further copies': 1 });
  expect(records).toMatchObject([
    {
      id: 'discogs-1001',
      title: 'Harbour Lights (2)',
      artist: 'Nine & Mara Quill',
      year: 1979,
      price: '15.00',
      stock: null,
    },
    { year: null },
    { year: 1987 },
  ]);
  expect(JSON.stringify(records)).not.toContain('A gift');
  const { faults } = await (await openImporter()).run('albums', COLLECTION.replace('1987-03-02', '31838'), {
    default: ['price=1'],
  });
  expect(faults).toEqual([expect.stringMatching(/^5 Released: must be a whole number/)]);
});

test("an export's ids overwrite no record of the shop's own, and do not move its counter", async () => {
  const shop = await openShop({ sample: true });
  const { run } = await openImporter({ place: shop.place });
  for (const [kind, content] of [
    ['skus', WOO],
    ['albums', WOO],
    ['articles', fixture('origins/wordpress.xml')],
  ])
    expect(await run(kind, content)).toMatchObject({ created: 4, updated: 0 });
  expect((await shop.create('Sku')).restId).toBe('3');
});

test("a database's table with some of an export's columns is a plain table", async () => {
  const file = 'id,name,regular_price,sale_price,stock,deleted_at\n7,Shirt,20,12,5,\n8,Gone,20,12,5,2020-01-01';
  expect(await imported('skus', file, { map: ['name=title'] })).toMatchObject({
    recognised: undefined,
    records: [{ id: '7' }],
  });
  expect((await imported('skus', 'Name,Regular price,Type,Start\na,5,simple,2031-01-01')).notes).toContain(
    'Ignored columns: "Start"',
  );
});

test('an export of another kind says what it is', async () => {
  await expectStop('albums', fixture('origins/ghost.json'), 'a Ghost export, which imports as articles');
  await expectStop('articles', WOO, 'which imports as skus or albums');
  const { notes, created } = await imported('todos', COLLECTION);
  expect([created, notes]).toEqual([4, expect.stringContaining('a Discogs collection, which imports as albums')]);
});

test('the ids that an export gives never change', async () => {
  const firstId = async (kind, name) => (await imported(kind, fixture(name))).records[0].id;
  expect([
    await firstId('skus', 'misread/skus-woocommerce.csv'),
    await firstId('skus', 'misread/skus-shopify.csv'),
    await firstId('articles', 'origins/wordpress.xml'),
    await firstId('articles', 'origins/ghost.json'),
    await firstId('articles', 'misread/articles-post.md'),
  ]).toEqual(['3390780013523704', '4959149183687640', '2319943592400527', '7057314400733632', '3245861665435427']);
});
