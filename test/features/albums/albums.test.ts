import { expect, test } from 'vitest';
import { codesOf, fieldsOf, times } from '../../support/client.ts';
import { openShop } from '../../support/shop.ts';

const CREATE =
  'mutation ($input: AlbumCreateInput!) { albumCreate(input: $input) { album { price } userErrors { code field } } }';

test('a refusal names every invalid field, and stores nothing', async () => {
  const shop = await openShop({ sample: true });
  const payload = await shop.ask(CREATE, { input: { restId: '1', title: ' ', artist: 'a\0', price: '1.234' } });
  expect(fieldsOf(payload)).toEqual(['artist', 'price', 'restId', 'title']);
  expect(codesOf(payload)).toContain('TAKEN');
  expect(await shop.ask('{ albums { totalCount } }')).toEqual({ totalCount: 3 });
});

test('prices are exact', async () => {
  const shop = await openShop();
  const priced = async (price) => (await shop.ask(CREATE, { input: { title: 'a', artist: '', price } })).album?.price;
  const prices = [0, 0.07, 1.1, '19.990', '1e2', 999999999999.99, '1000000000000', -0.01, 1e-7, 0.1 + 0.2];
  expect(await Promise.all(prices.map(priced))).toEqual([
    '0.00',
    '0.07',
    '1.10',
    '19.99',
    '100.00',
    '999999999999.99',
    undefined,
    undefined,
    undefined,
    undefined,
  ]);
});

test('a title is measured in characters', async () => {
  const shop = await openShop();
  await shop.create('Album', { title: '😀'.repeat(200) });
  await shop.create('Album', { title: 'ﷺ'.repeat(200), artist: '㍿'.repeat(200) });
  expect(fieldsOf(await shop.update('Album', '1', { title: 'x'.repeat(201) }))).toEqual(['title']);
});

test('an update keeps what is omitted, clears what may be empty, and refuses other nulls', async () => {
  const shop = await openShop({ sample: true });
  expect((await shop.update('Album', '1', { artist: null }, 'title artist version')).album).toEqual({
    title: 'Blue Train',
    artist: '',
    version: 2,
  });
  expect(fieldsOf(await shop.update('Album', '1', { title: null, price: null }))).toEqual(['price', 'title']);
});

test('of several writers with the same ifVersion, one wins', async () => {
  const shop = await openShop({ sample: true });
  const payloads = await Promise.all(
    times(8, (price) =>
      shop.ask(`mutation { albumUpdate(id: 1, ifVersion: 1, input: { price: ${price} }) { userErrors { code } } }`),
    ),
  );
  expect(payloads.flatMap(codesOf)).toEqual(Array(7).fill('STALE_VERSION'));
});

test('new ids skip chosen ones, are never reused, and stay short after a huge one', async () => {
  const shop = await openShop();
  await shop.create('Album', { restId: '7' });
  await shop.create('Album', { restId: '9223372036854775807' });
  await shop.remove('Album', (await shop.create('Album')).id);
  expect((await shop.create('Album')).restId).toBe('9');
});

test('search is literal, needs every word, and ignores case and accents', async () => {
  const shop = await openShop();
  const titles = [
    'Motörhead Live',
    '100% Pure',
    'snake_case',
    'back\\slash',
    '爵士乐精选集',
    '한국의 재즈',
    'STRAßE',
    'say "hi" OR not',
  ];
  for (const title of titles) await shop.create('Album', { title, artist: 'Various' });
  const found = async (search) => {
    const { nodes, totalCount } = await shop.ask(
      'query ($search: String) { albums(filter: { search: $search }) { totalCount nodes { title } } }',
      { search },
    );
    expect(totalCount).toBe(nodes.length);
    return nodes.map(({ title }) => titles.indexOf(title));
  };
  const expected = {
    motorhead: [0],
    'LIVE various MOTÖR': [0],
    'live pure': [],
    '%': [1],
    '0% p': [1],
    _: [2],
    e_c: [2],
    '\\': [3],
    精选: [4],
    士乐精: [4],
    재즈: [5],
    하: [],
    strasse: [6],
    '"hi"': [7],
    'm%d': [],
    ' ': [0, 1, 2, 3, 4, 5, 6, 7],
  };
  for (const [search, indexes] of Object.entries(expected)) expect(await found(search), search).toEqual(indexes);

  await shop.update('Album', '1', { title: 'Renamed' });
  expect(await found('motorhead')).toEqual([]);
  expect(await found('renamed')).toHaveLength(1);
  expect(await shop.codeOf('{ albums(filter: { search: "a\\u0000" }) { totalCount } }')).toBe('BAD_USER_INPUT');
});

test('filters combine', async () => {
  const shop = await openShop({ sample: true });
  const ids = async (filter) =>
    (await shop.ask(`{ albums(filter: ${filter}) { nodes { restId } } }`)).nodes.map(({ restId }) => restId);
  expect(await ids('{ artist: "john COLTRANE" }')).toEqual(['1']);
  expect(await ids('{ artist: "John" }')).toEqual([]);
  expect(await ids('{ minPrice: 17.99, maxPrice: 39.99 }')).toEqual(['2', '3']);
  expect(await ids('{ restIds: ["3", "1"], maxPrice: 50 }')).toEqual(['3']);
  expect(await ids('{ restIds: [] }')).toEqual([]);
  expect(await shop.codeOf('{ albums(filter: { minPrice: -1 }) { totalCount } }')).toBe('BAD_USER_INPUT');
});
