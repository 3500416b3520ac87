import { expect, test } from 'vitest';
import { buy } from '../support/sale.ts';
import { openShop, stoppedClock } from '../support/shop.ts';
import { openImporter } from '../support/transfer.ts';

const KINDS = ['albums', 'skus', 'articles'];

async function openBoth(options) {
  const shop = await openShop(options);
  return { shop, ...(await openImporter({ place: shop.place })) };
}

test('the new columns stand after all of the old ones', async () => {
  const { exported } = await openImporter();
  const headers = await Promise.all(KINDS.map(async (kind) => (await exported(kind, 'csv')).trim()));
  expect(headers).toEqual([
    'id,title,artist,price,createdAt,updatedAt,genres,year,description,cover,stock,metadata',
    'id,title,image,listPrice,salePrice,initialStock,remainingStock,startsAt,endsAt,perBuyerLimit,createdAt,updatedAt,albumId,metadata,payWithin',
    'id,title,permalink,byline,state,featured,views,categories,introduction,content,createdAt,updatedAt,publishedAt,publishAt,cover,albumIds,metadata',
  ]);
});

test.for(['csv', 'json', 'jsonl'])(
  'a catalogue moves whole as %s, and a second run changes nothing',
  async (format) => {
    const from = await openBoth({ sample: true });
    const metadata = { '=a': ['b,"c"\n', 1.5, null], d: {} };
    await from.shop.create('Album', { restId: ' a,b ', genres: ['[x]', 'R,B', 'JAZZ'], stock: 0, metadata });
    await from.shop.create('Album', { restId: '=1 ' });
    await from.shop.create('Sku', { albumId: ' a,b ', metadata });
    for (const id of [' a,b ', '=1 '])
      await from.shop.create('Article', { albumIds: [id, '2'], publishAt: '2999-01-01T00:00:00Z', metadata });
    const to = await openBoth();
    for (const kind of KINDS) {
      const file = await from.exported(kind, format);
      expect((await to.run(kind, file)).faults).toEqual([]);
      expect(await to.run(kind, file)).toMatchObject({ created: 0, updated: 0, faults: [] });
      expect(await to.exported(kind, format)).toBe(file);
    }
    const graph = `{ artists { totalCount nodes { name } } genres { nodes { name albums { nodes { restId stock
    offer { kind salePrice } articles { nodes { restId } } } } } } }`;
    expect(await to.shop.graphql(graph)).toEqual(await from.shop.graphql(graph));
    const later = await openShop({ place: to.place, clock: stoppedClock('2999-01-01T00:00:00Z') });
    expect(await later.ask('{ articles(filter: { state: DRAFT }) { totalCount } }')).toEqual({ totalCount: 0 });
  },
);

test('a file sets the stock until there are orders, and the regular SKU, the artist and the genres follow it', async () => {
  const { shop, run } = await openBoth();
  await run('albums', 'id,title,artist,price,Genre,Stock\n1,a,Old,5,"Jazz, Soul",3\n2,b,,5,,\n');
  await run('albums', 'id,artist,price,Genre,Stock\n1,New,6,Soul,7\n2,,5,,1\n');
  const { offer } = await shop.ask('{ album(id: 1) { offer { id salePrice remainingStock } } }');
  expect(offer).toMatchObject({ salePrice: '6.00', remainingStock: 7 });
  await buy(shop, { skuId: offer.id });
  expect((await run('albums', 'id,stock\n1,7\n2,\n')).notes).toContain('the stock follows the orders');
  expect(
    (await shop.graphql('{ albums { nodes { stock } } artists { nodes { name } } genres { nodes { name } } }')).data,
  ).toEqual({
    albums: { nodes: [{ stock: 6 }, { stock: 1 }] },
    artists: { nodes: [{ name: 'New' }] },
    genres: { nodes: [{ name: 'Soul' }] },
  });
});

test('an imported article is dated by its own creation, and leaves a redirect when a file moves it', async () => {
  const { shop, run } = await openBoth();
  await run('articles', 'id,title,state,created_at\n1,One,1,2020-05-01\n2,Two,0,2020-05-01\n');
  await run('articles', 'id,permalink\n1,moved\n');
  expect((await shop.ask('{ articles { nodes { publishedAt } } }')).nodes).toEqual([
    { publishedAt: '2020-05-01T00:00:00.000Z' },
    { publishedAt: null },
  ]);
  expect((await shop.get('/blog/content/one')).headers.location).toBe('/blog/content/moved');
});

test('a file from before a planned publication neither repeats it nor takes it back', async () => {
  const { shop, run } = await openBoth({ timerPoll: 0.01 });
  const file = 'id,title,state,publishAt\n1,One,DRAFT,2020-05-01\n';
  await run('articles', file);
  await expect.poll(() => shop.ask('{ article(id: 1) { state } }')).toEqual({ state: 'PUBLISHED' });
  expect(await run('articles', file)).toMatchObject({ unchanged: 1 });
  await shop.update('Article', 1, { state: 'DRAFT' });
  expect(await run('articles', file)).toMatchObject({ unchanged: 1 });
});

test('a year of 0 is none, and a column that is new can be ignored as it once was', async () => {
  const { run, records } = await openImporter();
  await run('albums', 'title,price,year,stock\na,1,0,in stock\n', { map: ['stock='] });
  expect(await records('albums')).toMatchObject([{ year: null, stock: null }]);
});

test('a mistake in a new column is listed by line and column', async () => {
  const { shop, run } = await openBoth({ sample: true });
  const { restId } = (await shop.ask('{ album(id: 2) { offer { restId } } }')).offer;
  for (const [kind, file, fault] of [
    ['albums', 'id,year\n1,1970s', '2 year: must be a whole number'],
    ['albums', 'id,stock\n1,-1', '2 stock: must be a whole number'],
    ['albums', 'id,metadata\n1,label', '2 metadata: must be a JSON object'],
    ['albums', 'id,metadata\n1,[1]', '2 metadata: must be a JSON object'],
    ['albums', 'id,cover\n1,javascript:a', '2 cover: must be an http'],
    ['skus', 'id,album_id\n1,99', '2 album_id: names no album'],
    ['skus', `id,title\n${restId},a`, "2 id: belongs to an album's stock"],
    ['articles', 'id,album ids\n1,"1, 99"', '2 album ids: include "99"'],
    ['articles', 'id,publish_at\n1,2999-01-01', '2 publish_at: is only for a draft'],
  ])
    expect((await run(kind, file)).faults, file).toEqual([expect.stringContaining(fault)]);
});
