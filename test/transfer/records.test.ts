import fc from 'fast-check';
import { expect, test } from 'vitest';
import { newUser } from '../support/accounts.ts';
import { times } from '../support/client.ts';
import { auditStock, buy } from '../support/sale.ts';
import { openShop } from '../support/shop.ts';
import { openImporter } from '../support/transfer.ts';

test.for([
  ['albums', '/albums'],
  ['todos', '/todos'],
  ['todos', '/api/todos'],
  ['articles', '/api/v1/articles'],
  ['skus', '/seckillskus'],
])('%s move over from the response of %s', async ([kind, path]) => {
  const old = await openShop({ sample: true });
  await Promise.all([old.create('Todo', { description: 'Details', completed: true }), buy(old)]);
  const importer = await openImporter();
  const { text } = await old.get(path);
  expect((await importer.run(kind, text)).faults).toEqual([]);
  const comparable = (body) => body.replace(/"(elapsed|exposed_key)":[^,}]+/g, '');
  expect(comparable((await (await openShop({ place: importer.place })).get(path)).text)).toBe(comparable(text));
  expect(await importer.run(kind, text)).toMatchObject({ created: 0, updated: 0 });
});

test('one page of a list is said to be one, and pages may be joined', async () => {
  const old = await openShop({ sample: true });
  const [first, second] = [
    (await old.get('/articles?page_size=2')).text,
    (await old.get('/articles?page_size=2&page=2')).text,
  ];
  const importer = await openImporter();
  expect((await importer.run('articles', first)).notes).toMatch(/ONLY ONE PAGE.*3 rows.*2 of them/);
  expect(await importer.run('articles', first + second)).toMatchObject({ created: 1, unchanged: 2, notes: '' });
  expect(await importer.run('articles', '{"code":0,"data":{"list":null,"pager":{"total_rows":0}}}')).toMatchObject({
    created: 0,
    faults: [],
  });
  expect(
    await importer.run(
      'articles',
      (await old.get('/', { accept: 'application/json' })).text.replaceAll('"permalink"', '"x"'),
    ),
  ).toMatchObject({ created: 3 });
});

test('deleted rows are skipped and counted, ignored columns are named, and new ids continue after the old', async () => {
  const importer = await openImporter();
  const report = await importer.run(
    'todos',
    'id,title,colour,deleted_at\n,No id,red,\n1,Kept,red,NULL\n70,Gone,red,2026-01-01 10:00:00\n9876543210987654321,Long,red,',
  );
  expect(report).toMatchObject({ created: 3, deleted: 1, notes: expect.stringContaining('Ignored columns: "colour"') });
  expect((await importer.records('todos')).map(({ id }) => id)).toEqual(['71', '1', '9876543210987654321']);
  expect((await (await openShop({ place: importer.place })).create('Todo')).restId).toBe('72');
});

test('every bad row is listed by line, column and cause, and nothing is written, however late it comes', async () => {
  const importer = await openImporter();
  const good = times(1500, (index) => `${index + 10},"Two\nlines",1\n`).join('');
  expect(
    (await importer.run('albums', `ID,Title,Price\n${good}1, ,-1\n2,b,cheap\n3,c,9,99\n4,d,\n`)).faults.sort(),
  ).toEqual([
    '3002 Price: must be from 0 to 999999999999.99, with at most two decimals, not -1',
    '3002 Title: is required',
    '3003 Price: must be a number with a decimal point, not "cheap"',
    expect.stringMatching(/^3004 .*more cells/),
    '3005 Price: is required',
  ]);
  expect((await importer.run('albums', 'id,title,price\n1,a,1\n1,b,1')).faults).toEqual(['3 id: is "1", as on line 2']);
  expect((await importer.run('albums', `id,title,price\n${'x'.repeat(65)},a,1`)).faults).toEqual([
    '2 id: must be at most 64 characters',
  ]);
  expect([await importer.records('albums'), await importer.place.sql('SELECT * FROM "Change"')]).toEqual([[], []]);
});

test('an existing id updates only the columns that the file has, and a dry run writes nothing', async () => {
  const shop = await openShop({ sample: true });
  const importer = await openImporter({ place: shop.place });
  const album = () => shop.ask('{ album(id: 1) { title price version } }');
  expect(await importer.run('albums', 'id,price\n1,5\n2,17.99', { dryRun: true })).toMatchObject({
    updated: 1,
    unchanged: 1,
  });
  expect(await album()).toMatchObject({ version: 1 });
  await importer.run('albums', 'id,price\n1,5');
  expect(await album()).toEqual({ title: 'Blue Train', price: '5.00', version: 2 });
});

test('importing a sale again does not put sold units back on sale', async () => {
  const shop = await openShop();
  const importer = await openImporter({ place: shop.place });
  const file = 'id,title,raw_stock,stock_count,price\n1,Sale,10,1,5';
  await importer.run('skus', file);
  await buy(shop);
  expect(await importer.run('skus', file)).toMatchObject({
    unchanged: 1,
    notes: expect.stringContaining('follows the orders'),
  });
  expect((await importer.run('skus', 'id,raw_stock\n1,9')).faults).toEqual([expect.stringContaining('below zero')]);
  expect([await shop.ask('{ sku(id: 1) { status } }'), await auditStock(shop)]).toEqual([
    { status: 'SOLD_OUT' },
    ['1'],
  ]);
});

test("permalinks stay unique, and another user's todo is never overwritten", async () => {
  const shop = await openShop();
  await (await newUser(shop, 'member')).create('Todo');
  const importer = await openImporter({ place: shop.place });
  expect((await importer.run('todos', 'id,title\n1,Mine now')).faults).toEqual([
    "2 id: belongs to another user's todo",
  ]);
  await importer.run('articles', 'title,permalink\nSame,\nSame,\nOther,same');
  expect((await importer.records('articles')).map(({ permalink }) => permalink)).toEqual(['same-2', 'same-3', 'same']);
  expect((await importer.run('articles', 'title,permalink\nNew,same')).faults).toEqual([
    '2 permalink: belongs to another article',
  ]);
});

const PIECES = [
  '=',
  '+',
  '-',
  '@',
  "'",
  '"',
  ',',
  ';',
  '\t',
  ' ',
  '\u00a0',
  '\r',
  '\n',
  '\r\n',
  '[',
  ']',
  '\\',
  'é',
  '中',
  '😀',
  'NULL',
  '\\N',
  '{',
  '}',
  'title',
  '007',
  '1,5',
];
const text = fc.array(fc.constantFrom(...PIECES), { maxLength: 4 }).map((pieces) => pieces.join(''));
const filled = text.filter((value) => value.trim() !== '');
const price = fc.bigInt(0n, 99999999999999n).map((cents) => `${cents / 100n}.${String(cents % 100n).padStart(2, '0')}`);
const moment = fc
  .date({ min: new Date('1900-01-01'), max: new Date('2200-01-01'), noInvalidDate: true })
  .map((date) => date.toISOString());

const INPUTS = {
  albums: ['Album', fc.record({ title: filled, artist: text, price })],
  todos: ['Todo', fc.record({ title: filled, description: text, completed: fc.boolean() })],
  articles: [
    'Article',
    fc.record({
      title: filled,
      content: text,
      byline: text,
      state: fc.constantFrom('DRAFT', 'PUBLISHED'),
      categories: fc.array(filled, { maxLength: 3 }),
    }),
  ],
  skus: [
    'Sku',
    fc.record({
      title: filled,
      image: fc.option(text),
      salePrice: price,
      listPrice: price,
      initialStock: fc.nat(),
      endsAt: fc.option(moment),
    }),
  ],
};

test.for(Object.keys(INPUTS))('exported %s import back to the same records, in every format', async (kind) => {
  const [type, input] = INPUTS[kind];
  const shop = await openShop();
  await Promise.all(fc.sample(input, { seed: 6, numRuns: 250 }).map((values) => shop.create(type, values)));
  const source = await openImporter({ place: shop.place });
  for (const format of ['csv', 'json', 'jsonl']) {
    const [exported, copy] = [await source.exported(kind, format), await openImporter()];
    expect(await copy.run(kind, exported), format).toMatchObject({ created: 250, faults: [], notes: '' });
    expect(await copy.records(kind), format).toEqual(await source.records(kind));
    expect(await source.run(kind, exported), format).toMatchObject({ unchanged: 250 });
  }
});

test('a row is judged again when it is saved, so what changed since its check is not lost', async () => {
  const shop = await openShop();
  const importer = await openImporter({ place: shop.place });
  await importer.run('skus', 'id,title,price,stock\n1,Sale,5,3');
  const unlock = await shop.place.lock();
  const purchase = buy(shop);
  let reachSaving = null;
  const checked = new Promise((resolve) => {
    reachSaving = resolve;
  });
  // The purchase gets the lock first.
  const write = importer.db.write.bind(importer.db);
  importer.db.write = (work) => purchase.then(() => write(work));
  const running = importer.run('skus', 'id,price,stock\n1,6,3', {
    progress: (stage) => stage === 'Saving' && reachSaving(),
  });
  await checked;
  await unlock();
  expect(await running).toMatchObject({ updated: 1, notes: expect.stringContaining('follows the orders') });
  expect([await auditStock(shop), await importer.records('skus')]).toMatchObject([
    ['1'],
    [{ salePrice: '6.00', remainingStock: 2 }],
  ]);
});
