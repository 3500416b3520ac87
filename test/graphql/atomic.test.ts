import { setTimeout as sleep } from 'node:timers/promises';
import { execute } from 'graphql';
import { expect, test } from 'vitest';
import { openSecuredShop } from '../support/accounts.ts';
import { codesOf, times } from '../support/client.ts';
import { subscribe } from '../support/live.ts';
import { openShop } from '../support/shop.ts';

const ERRORS = 'userErrors { code }';
const ALBUM = `a: albumCreate(input: { restId: "x", title: "New", artist: "", price: 10, stock: 1 }) { record: album { price } ${ERRORS} }`;

/** Each of the later fields needs an earlier one. */
const everyKind = (title) => `mutation @atomic { ${ALBUM}
  b: articleCreate(input: { title: "b", albumIds: ["x"], categories: ["c"] }) { record: article { albums { title } } ${ERRORS} }
  c: categoryAddArticles(name: "d", articleIds: [1]) { record: category { name } ${ERRORS} }
  d: skuCreate(input: { title: ${JSON.stringify(title)}, initialStock: 1, albumId: "x" }) { record: sku { album { price } } ${ERRORS} }
  e: albumsReprice(filter: { search: "new" }, percent: 10) { count ${ERRORS} }
  ...Last
} fragment Last on Mutation { f: todoCreate(input: { title: "f" }) { record: todo { restId } ${ERRORS} } }`;

const traces = async ({ place }) => {
  const tables = ['Album', 'Article', 'Category', 'Sku', 'Todo', 'Change', 'Revision'];
  return (await place.sql(tables.map((table) => `SELECT 1 FROM "${table}"`).join(' UNION ALL '))).length;
};

const SERVERS = {
  'no extension': undefined,
  'an extended schema and a plugin': { schema() {}, plugins: [{}] },
  "a plugin's own executor": { plugins: [{ onExecute: ({ setExecuteFn }) => setExecuteFn(execute) }] },
};

test.for(Object.keys(SERVERS))('all fields are saved or none, with %s', async (server) => {
  const shop = await openShop({ extend: SERVERS[server] });
  for (let run = 0; run < 3; run++) {
    const { data } = await shop.graphql(everyKind(' '));
    expect(
      Object.entries(data).map(([key, payload]) => [key, payload.record ?? payload.count ?? null, ...codesOf(payload)]),
    ).toEqual([
      ...[...'abc'].map((key) => [key, null, 'ROLLED_BACK']),
      ['d', null, 'INVALID'],
      ['e', 0, 'ROLLED_BACK'],
      ['f', null, 'ROLLED_BACK'],
    ]);
  }
  expect(await traces(shop)).toBe(0);
  expect((await shop.graphql(everyKind('d'))).data).toMatchObject({
    a: { record: { price: '10.00' } },
    b: { record: { albums: [{ title: 'New' }] } },
    c: { record: { name: 'd' } },
    d: { record: { album: { price: '11.00' } } },
    e: { count: 1 },
    f: { record: { restId: '1' } },
  });
});

test('a field that cannot take part is refused before anything runs', async () => {
  const schema = (builder) => builder.mutationField('own', (t) => t.int({ access: 'VISITOR', resolve: () => 1 }));
  const shop = await openShop({ extend: { schema } });
  for (const field of ['skuPurchase(input: { skuId: 1 }) { __typename }', 'articleView(id: 1) { __typename }', 'own']) {
    const { data, errors } = await shop.graphql(`mutation @atomic { ${ALBUM} ... on Mutation { ${field} } }`);
    expect([data, errors[0].message]).toEqual([
      undefined,
      `${/\w+/.exec(field)} cannot be part of an @atomic operation.`,
    ]);
  }
  expect(await shop.codeOf('query @atomic { ping }')).toBe('BAD_USER_INPUT');
  expect(await traces(shop)).toBe(0);
});

test('a missing right, a wrong kind of id or a rule of the shop saves nothing, wherever it stands', async () => {
  let asked = 0;
  const rules = { todoCreate: ({ input }) => ++asked && input.title === 'no' && 'Not that' };
  const { member, editor, ...shop } = await openSecuredShop({ extend: { rules } });
  const todo = (key, title = 'yes') => `${key}: todoCreate(input: { title: "${title}" }) { ${ERRORS} }`;
  const { errors } = await member.graphql(`mutation @atomic { ${todo('t')} ${ALBUM} ${todo('u')} }`);
  expect(errors.map(({ extensions }) => extensions)).toEqual([{ code: 'FORBIDDEN' }]);
  expect(await editor.codeOf(`mutation @atomic { ${ALBUM} todoDelete(id: "${member.user.id}") { deletedId } }`)).toBe(
    'BAD_USER_INPUT',
  );
  asked = 0;
  const { data } = await member.graphql(`mutation @atomic { ${todo('t')} ${todo('u', 'no')} ${todo('v')} }`);
  expect([Object.values(data).flatMap(codesOf), asked]).toEqual([['ROLLED_BACK', 'REFUSED', 'ROLLED_BACK'], 3]);
  expect(await traces(shop)).toBe(0);
});

test('skipped and merged fields, variables and __typename work as in any mutation, over a socket too', async () => {
  const shop = await openShop();
  const query = `mutation ($title: String = "Usual", $skip: Boolean!, $shown: Boolean!) @atomic {
    __typename
    a: todoCreate(input: { title: $title }) { todo { ...Title } }
    b: todoCreate(input: { title: "" }) @skip(if: $skip) { ${ERRORS} }
    a: todoCreate(input: { title: $title }) { ${ERRORS} }
  } fragment Title on Todo { title @include(if: $shown) }`;
  expect(await subscribe('ws', shop, query, { skip: true, shown: true }).next()).toEqual({
    data: { __typename: 'Mutation', a: { todo: { title: 'Usual' }, userErrors: [] } },
  });
  expect(await shop.ask('{ todos { totalCount } }')).toEqual({ totalCount: 1 });
});

test('no reader sees half of a batch, and a refused one costs its neighbours nothing', async () => {
  const shop = await openShop();
  for (const stock of [20, 0]) await shop.create('Album', { stock });
  const move = `mutation @atomic { b: albumAdjustStock(id: 2, by: 1) { ${ERRORS} } a: albumAdjustStock(id: 1, by: -1) { ${ERRORS} } }`;
  const stocks = async () => (await shop.ask('{ albums { nodes { stock } } }')).nodes.map(({ stock }) => stock);
  const [moves, reads] = await Promise.all([
    Promise.all(times(30, () => shop.graphql(move))),
    (async () => {
      const sums = new Set();
      for (let read = 0; read < 30; read++) sums.add((await stocks()).reduce((a, b) => a + b));
      return [...sums];
    })(),
  ]);
  expect([moves.filter(({ data }) => data.b.userErrors.length === 0).length, reads, await stocks()]).toEqual([
    20,
    [20],
    [0, 20],
  ]);
});

test('a busy database is an error that names nothing as saved', async () => {
  const shop = await openShop({ writeWait: 0.05 });
  const unlock = await shop.place.lock();
  const { data, errors } = await shop.graphql(everyKind('d')).finally(unlock);
  expect([data, errors[0].extensions, await traces(shop)]).toEqual([null, { code: 'UNAVAILABLE', retryAfter: 1 }, 0]);
});

test('an operation whose time has run out saves nothing', async () => {
  const shop = await openShop({ handleTimeout: 0.5, writeWait: 30 });
  const unlock = await shop.place.lock();
  const answer = shop.graphql(everyKind('d'));
  await sleep(1000);
  await unlock();
  expect([(await answer).errors[0].message, await traces(shop)]).toEqual([
    expect.stringContaining('GIMLET_HANDLE_TIMEOUT'),
    0,
  ]);
});
