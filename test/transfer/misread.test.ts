import { readdirSync } from 'node:fs';
import { Settings } from 'luxon';
import { expect, onTestFinished, test } from 'vitest';
import { buy } from '../support/sale.ts';
import { openShop, stoppedClock } from '../support/shop.ts';
import { expectStop, fixture, fixtureUrl, imported, openImporter } from '../support/transfer.ts';

// Small files that are easy to misread. Each is imported as the kind that its name starts with.

const FERRY = { title: 'Night Ferry', artist: 'Otto Brandt' };

/** What stops it without flags, if anything does; the flags; its records; and a part of its notes. */
const FILES = {
  'skus-dates-1904.xlsx': { records: [{ startsAt: '2031-07-01T09:00:00.000Z', endsAt: '2031-07-14T17:00:00.000Z' }] },
  'albums-inline-string.xlsx': { records: [{ price: '25.00' }] },
  'albums-padded-id.xlsx': { records: [{ id: '00042' }] },
  'albums-formula-price.xlsx': { records: [{ price: '23.99' }], note: 'more decimals than the sheet shows' },
  'albums-empty-sheets.xlsx': {
    stop: 'Line 1 has: Album, Band, Cost',
    flags: { map: ['Album=title', 'Band=artist', 'Cost=price'] },
    records: [{ ...FERRY, price: '9.50' }],
  },
  'albums-workbook-at-root.xlsx': { records: [FERRY] },
  'albums.ods': { records: [{ ...FERRY, price: '9.00' }] },
  'articles-null.csv': { records: [{ byline: '', introduction: '', content: 'Open at nine.' }] },
  'articles-mysql-batch.tsv': {
    stop: '--escapes backslash or --escapes none',
    flags: { escapes: 'backslash' },
    records: [{ content: 'Open at nine.\nClosed Sundays.' }],
  },
  'albums-backslash-quotes.csv': { records: [{ title: 'Night Ferry (12" Mix)' }, { title: 'The "Harbour" Tapes' }] },
  'skus-cost-and-price.csv': {
    stop: /"Cost price" may be what the shop paid.*--map "Price=salePrice"/,
    flags: { map: ['Price=salePrice'] },
    records: [{ salePrice: '49.00', listPrice: '49.00' }],
  },
  'skus-woocommerce.csv': {
    records: [
      { salePrice: '19.00', listPrice: '19.00' },
      { salePrice: '6.00', listPrice: '8.00' },
    ],
    note: 'WooCommerce',
  },
  'skus-shopify.csv': {
    records: [
      { title: 'Tote bag', salePrice: '19.00', remainingStock: 4, image: 'https://example.com/b.jpg' },
      { title: 'Tote bag', salePrice: '21.00', remainingStock: 2 },
    ],
    note: 'Shopify',
  },
  'albums-discogs.csv': {
    stop: '--default price=…',
    flags: { default: ['price=12'] },
    records: [{ title: 'Harbour Lights', artist: 'Mara Quill', price: '12.00', stock: null }],
  },
  'todos-nested.json': {
    stop: /--sheet: "cards"/,
    stopFlags: { map: ['name=title'] },
    flags: { map: ['name=title'], sheet: 'cards' },
    records: [{ title: 'Order sleeves' }, { title: 'Fix till' }],
  },
  'articles-post.md': { records: [{ title: 'Spring hours', content: 'Open at nine.' }] },
  'articles-wordpress.xml': { records: [{ title: 'Spring hours' }] },
  'todos.sql': { stop: /is SQL.*as CSV/ },
};

test.for(readdirSync(fixtureUrl('misread')))('%s is read rightly, or stops and says why', async (name) => {
  const { stop, stopFlags, flags, records, note = '' } = FILES[name];
  const [kind, content] = [name.split(/[-.]/)[0], fixture(`misread/${name}`)];
  if (stop) await expectStop(kind, content, stop, stopFlags);
  if (records)
    expect(await imported(kind, content, flags)).toMatchObject({ records, notes: expect.stringContaining(note) });
});

test('a sale whose end has no time lasts through that day, in its zone', async () => {
  const file = 'title,price,stock,start,end\nOne day,5,9,2031-03-30,2031-03-30';
  const { records, importer } = await imported('skus', file, { timeZone: 'Europe/Berlin' });
  expect(records).toMatchObject([{ startsAt: '2031-03-29T23:00:00.000Z', endsAt: '2031-03-30T22:00:00.000Z' }]);
  const shop = await openShop({ place: importer.place, clock: stoppedClock('2031-03-30T21:59:59.999Z') });
  expect((await buy(shop)).userErrors).toEqual([]);
});

test.for(['2031-01-15', '2031-07-15'])('a time that occurs twice is the first, even when read on %s', async (today) => {
  const { now } = Settings;
  Settings.now = () => Date.parse(today);
  Settings.resetCaches();
  onTestFinished(() => {
    Settings.now = now;
    Settings.resetCaches();
  });
  const file = 'title,price,stock,start\na,5,9,2031-10-26 02:30';
  const { records, importer } = await imported('skus', file, { timeZone: 'Europe/Berlin' });
  expect(records[0].startsAt).toBe('2031-10-26T00:30:00.000Z');
  const shop = await openShop({ place: importer.place, timeZone: 'Europe/Berlin' });
  await shop.http('PUT', '/seckillskus/1', { start_time: '2032-10-31 02:30:00' });
  expect(await shop.ask('{ sku(id: 1) { startsAt } }')).toEqual({ startsAt: '2032-10-31T00:30:00.000Z' });
});

test("a mistake names the file's own column, once", async () => {
  const { faults } = await (await openImporter()).run('skus', 'Title,Price,Stock\na,5,-1\nb,-5,1\nc,5,\nd,,1\ne,x,y');
  expect(faults.sort()).toEqual([
    '2 Stock: must be a whole number from 0 to 2147483647',
    expect.stringMatching(/^3 Price: must be from 0.*not -5$/),
    '4 Stock: is required',
    '5 Price: is required',
    expect.stringMatching(/^6 Price: must be a number/),
    expect.stringMatching(/^6 Stock: must be a whole number/),
  ]);
});

test("WordPress's statuses are understood in a table too", async () => {
  const { records } = await imported('articles', 'title,status\na,publish\nb,draft\nc,pending\nd,private');
  expect(records.map(({ state }) => state)).toEqual(['PUBLISHED', 'DRAFT', 'DRAFT', 'DRAFT']);
});

test('no SKU is free, or sold at cost, by omission', async () => {
  await expectStop('skus', 'title,stock\na,1', '--default price=…');
  await expectStop('skus', 'Title,Cost price,Stock\na,2,1', 'what the shop paid');
  await expectStop('skus', 'title,cost_price,price,stock\na,2,5,1', 'what the shop paid');
  const prices = async (...args) =>
    (await imported('skus', ...args)).records.map((sku) => `${sku.salePrice}/${sku.listPrice}`);
  expect(await prices('title,stock\na,1', { default: ['price=0'] })).toEqual(['0.00/0.00']);
  expect(await prices('sku_title,sku_price,cost_price,raw_stock\na,9,2,1')).toEqual(['2.00/9.00']);
  expect(await prices('Title,Price,Sale price,Cost price,Stock\na,19,,1,1\nb,8,6,1,1')).toEqual([
    '19.00/19.00',
    '6.00/8.00',
  ]);
});
