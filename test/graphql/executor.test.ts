import { expect, test } from 'vitest';
import { openShop, stoppedClock } from '../support/shop.ts';

const CREATE_SKU =
  'mutation ($input: SkuCreateInput!) { skuCreate(input: $input) { sku { salePrice startsAt } userErrors { message } } }';

const OPERATIONS = [
  ['{ albums(filter: { minPrice: 17.99, maxPrice: "40" }) { nodes { price } } }'],
  [
    'mutation { skuCreate(input: { title: "a\\"`$\\\\", initialStock: 1, salePrice: 999999999999.99, startsAt: "2031-01-01T08:00:00+08:00" }) { sku { title salePrice startsAt } } }',
  ],
  [
    'mutation ($price: Money) { albumUpdate(id: 1, input: { price: $price }) { album { price } userErrors { code } } }',
    {},
  ],
  [
    'mutation ($artist: String) { albumUpdate(id: 1, input: { artist: $artist }) { album { artist } } }',
    { artist: null },
  ],
  ['query ($id: String = "2") { albums(filter: { restIds: [$id, "3"] }) { totalCount } }', {}],
  ['query ($id: String = "2") { albums(filter: { restIds: [$id, "3"] }) { totalCount } }', { id: null }],
  ['query ($filter: AlbumFilter) { albums(filter: $filter) { totalCount } }', { filter: { restIds: '1' } }],
  ['query ($filter: AlbumFilter = { maxPrice: 20 }) { albums(filter: $filter) { totalCount } }', {}],
  ['query ($id: ID = "1") { album(id: $id) { title } }', { id: null }],
  ['query ($id: ID!) { album(id: $id) { title } }', { id: 2 }],
  ['query ($id: ID! = "2") { album(id: $id) { title } }', {}],
  [
    'query ($a: Boolean!) { album(id: 1) { ...T @skip(if: $a) ... @include(if: $a) { price } } } fragment T on Album { title }',
    { a: true },
  ],
  ['{ a: album(id: 1) { title } b: node(id: "bad") { id } }'],
  ['{ nodes(ids: ["QWxidW06MQ", "bad"]) { id } }'],
  ['{ album(id: 1) { __proto__: title constructor: artist } }'],
  [CREATE_SKU, { input: { title: 'a', initialStock: 1, salePrice: 0.1, startsAt: '2031-01-01T00:00:00.5-03:30' } }],
  [CREATE_SKU, { input: { title: 'a', initialStock: 2 ** 31, salePrice: true, startsAt: 5, extra: 1 } }],
  [CREATE_SKU, { input: 'text' }],
  [CREATE_SKU, {}],
];

test('an operation answers alike when it is new, and once it is compiled', async () => {
  const shop = await openShop({ sample: true, clock: stoppedClock(), cache: false });
  const plain = await openShop({ sample: true, clock: stoppedClock(), plain: true });
  for (const [query, variables] of OPERATIONS) {
    for (let run = 0; run < 3; run++) {
      const expected = await plain.graphql(query, variables);
      expect(expected.errors?.[0].extensions.code, query).not.toBe('INTERNAL_SERVER_ERROR');
      expect(await shop.graphql(query, variables), query).toEqual(expected);
    }
  }
});

test('bad variables are all named, and no value is quoted', async () => {
  const { errors } = await (await openShop()).graphql(CREATE_SKU, {
    input: { title: 987654, salePrice: 'hunter2', startsAt: '2031-02-30T00:00:00Z' },
  });
  expect(errors.map(({ extensions }) => extensions.code)).toEqual(Array(4).fill('BAD_USER_INPUT'));
  expect(JSON.stringify(errors)).toMatch(/initialStock.*input\.salePrice.*input\.startsAt.*input\.title/);
  expect(JSON.stringify(errors)).not.toMatch(/987654|hunter2/);
});

test('a REST update leaves alone the fields that it does not send, also once it is compiled', async () => {
  const shop = await openShop({ sample: true });
  const untouched = () =>
    shop.graphql('{ article(id: 1) { byline state permalink } sku(id: 2) { title startsAt endsAt } }');
  const before = await untouched();
  for (let run = 0; run < 3; run++) {
    expect((await shop.http('PUT', '/articles/1', { content: 'a' })).status).toBe(200);
    expect((await shop.http('PUT', '/seckillskus/2', { cost_price: run })).status).toBe(200);
  }
  expect(await untouched()).toEqual(before);
});

test("a field's error says where it is, on every run", async () => {
  const shop = await openShop();
  for (let run = 0; run < 3; run++) {
    const { errors } = await shop.graphql('{\r\n  ping\n   a: node(id: "bad") { id } }');
    expect(errors).toMatchObject([{ path: ['a'], locations: [{ line: 3, column: 4 }] }]);
  }
});

test('thousands of errors in a document of a million lines come without locations', async () => {
  const query = `${'\n'.repeat(1_000_000)} query ($ids: [ID!]!) { nodes(ids: $ids) { id } }`;
  const { errors } = await (await openShop({ maxBody: 4_000_000 })).graphql(query, { ids: Array(5000).fill('bad') });
  expect(errors).toHaveLength(5000);
  expect(Object.keys(errors[0])).toEqual(['message', 'path', 'extensions']);
});

test.for([
  'subscription { skuStock(id: 1) @skip(if: true) { id } }',
  'subscription ($a: Boolean!) { ... @include(if: $a) { changes { cursor } } }',
  'subscription { ...Root } fragment Root on Subscription { changes @skip { cursor } }',
])('%s is refused as bad input', async (query) => {
  expect(await (await openShop()).codeOf(query, { a: true })).toBe('BAD_USER_INPUT');
});
