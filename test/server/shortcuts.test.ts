import { hash } from 'node:crypto';
import { expect, test } from 'vitest';
import { openShop } from '../support/shop.ts';

const ALBUM = 'query Album($id: ID!) { album(id: $id) { title } }';
const asQueryString = (params) =>
  new URLSearchParams(
    Object.entries(params).map(([name, value]) => [name, typeof value === 'string' ? value : JSON.stringify(value)]),
  );

const REQUESTS = [
  { query: ALBUM, variables: { id: 1 } },
  { query: ALBUM, variables: { id: 1 }, operationName: 'Album', extensions: {} },
  { query: ALBUM, variables: { id: 1 }, operationName: 'Other' },
  { query: ALBUM, variables: { id: 1 }, operationName: 5 },
  { query: ALBUM, variables: { id: 1 }, extensions: 5 },
  { query: ALBUM, variables: { id: 1 }, unknown: 5 },
  { query: ALBUM, variables: [1] },
  { query: ALBUM, variables: { id: {} } },
  { query: ALBUM, variables: null },
  { query: '{ ping' },
  { query: '{ ping }', operationName: '' },
  { query: '{ pong }' },
  {
    query:
      '{ albums(first: 100) { nodes { id } } articles(first: 100) { nodes { categories { articles(first: 100) { nodes { id } } } } } }',
  },
  { query: '{ ping todos { totalCount } }' },
  { query: '{ albums(first: -1) { nodes { id } } }' },
  { query: 'query A { ping } query B { viewer { id } }' },
  { query: 'query A { ping } query B { viewer { id } }', operationName: 'B' },
  { query: 'mutation { signIn(input: { login: "", password: "" }) { userErrors { code } } }' },
];

const ACCEPTS = ['*/*', 'application/json', 'application/graphql-response+json', 'text/event-stream', 'image/png'];

test.for([
  ['skips Yoga', undefined],
  ["passes a plugin's hooks", { plugins: [{}] }],
])('a request that %s gets the status, headers and body that Yoga alone would give', async ([, extend]) => {
  const settings = { access: 'secured', corsOrigins: 'https://shop.example' };
  const tuned = await openShop({ sample: true, extend, ...settings });
  const plain = await openShop({ place: tuned.place, plain: true, ...settings });
  for (const params of REQUESTS) {
    for (const accept of ACCEPTS) {
      const sent = { accept, origin: 'https://shop.example', 'x-request-id': 'same' };
      const post = ['POST', '/graphql', params, sent];
      const get = ['GET', `/graphql?${asQueryString(params)}`, undefined, sent];
      for (const request of [post, get, post, get]) {
        const [actual, expected] = (await Promise.all([tuned, plain].map((shop) => shop.http(...request)))).map(
          ({ status, headers, text }) => ({ status, headers: { ...headers, date: '' }, text }),
        );
        expect(actual, JSON.stringify(request)).toEqual(expected);
      }
    }
  }
});

test.for(['/albums/1', '/albums?format=xml', '/api/v1/seckillskus/1', '/graphql?query={sku(id:1){title}}'])(
  '%s is 304 until its content changes',
  async (path) => {
    const shop = await openShop({ sample: true });
    const known = { 'if-none-match': (await shop.get(path)).headers.etag };
    await shop.create('Todo');
    expect(await shop.get(path, known)).toMatchObject({ status: 304, text: '' });
    for (const type of ['Album', 'Sku']) await shop.update(type, 1, { title: 'New' });
    expect(await shop.get(path, known)).toMatchObject({ status: 200, text: expect.stringContaining('New') });
  },
);

test('a persisted query is asked for once, and then runs by its hash alone', async () => {
  const shop = await openShop({ sample: true });
  const byHash = {
    variables: { id: 2 },
    extensions: { persistedQuery: { version: 1, sha256Hash: hash('sha256', ALBUM) } },
  };
  const post = async (params) => (await shop.http('POST', '/graphql', params)).json;
  const jeru = { data: { album: { title: 'Jeru' } } };

  expect((await post({ ...byHash, query: '{ ping }' })).errors[0].message).toContain('not the hash');
  expect((await post(byHash)).errors[0].extensions.code).toBe('PERSISTED_QUERY_NOT_FOUND');
  expect(await post({ ...byHash, query: ALBUM })).toEqual(jeru);
  expect(await post(byHash)).toEqual(jeru);
  expect((await shop.get(`/graphql?${asQueryString(byHash)}`)).json).toEqual(jeru);
});
