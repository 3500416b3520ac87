import { expect, test } from 'vitest';
import { times } from '../support/client.ts';
import { openShop } from '../support/shop.ts';
import { countStatements } from '../support/statements.ts';

test('nodes returns records of any type in order, with null for an absent one', async () => {
  const shop = await openShop();
  const [album, todo, gone] = [await shop.create('Album'), await shop.create('Todo'), await shop.create('Sku')];
  expect((await shop.remove('Sku', gone.id)).deletedId).toBe(gone.id);
  expect(
    await shop.ask('query ($ids: [ID!]!) { nodes(ids: $ids) { __typename id } }', {
      ids: [todo.id, gone.id, album.id],
    }),
  ).toEqual([{ __typename: 'Todo', id: todo.id }, null, { __typename: 'Album', id: album.id }]);
});

test('a typed field takes either kind of id, and refuses the id of another type', async () => {
  const shop = await openShop();
  const [album, todo] = [await shop.create('Album', { restId: 'a:b/ü' }), await shop.create('Todo')];
  const query = 'query ($id: ID!) { album(id: $id) { id restId } }';
  expect([await shop.ask(query, { id: album.id }), await shop.ask(query, { id: 'a:b/ü' })]).toEqual([album, album]);
  expect(await shop.codeOf(query, { id: todo.id })).toBe('BAD_USER_INPUT');
  expect(await shop.codeOf('{ node(id: "1") { id } }')).toBe('BAD_USER_INPUT');
});

test.for(['99999999999999999999999', '2147483648', '-1', '1.5', '', 'a\0b', '\ud800'])(
  'the absurd id %j is simply not found',
  async (id) => {
    const shop = await openShop({ sample: true });
    const { data } = await shop.graphql(
      'query ($id: ID!) { album(id: $id) { id } category(id: $id) { id } articles(filter: { category: $id }) { totalCount } }',
      { id },
    );
    expect(data).toEqual({ album: null, category: null, articles: { totalCount: 0 } });
    expect((await shop.remove('Sku', id)).userErrors).toEqual([{ code: 'NOT_FOUND' }]);
  },
);

test('the number of statements does not grow with the page size, nested connections included', async () => {
  const shop = await openShop();
  await Promise.all(
    times(30, (index) => shop.create('Article', { categories: [`own ${index}`, `shared ${index % 3}`] })),
  );
  const statements = (size) =>
    countStatements(() =>
      shop.ask(`{ articles(first: ${size}) { totalCount nodes { categories {
        articles(first: 3, orderBy: TITLE_DESC) { totalCount pageInfo { hasNextPage } nodes { title categories { name } } }
      } } } }`),
    );
  const few = await statements(2);
  expect(few).toBeGreaterThan(3);
  expect(await statements(30)).toBe(few);
});

test('look-ups of one turn share a statement', async () => {
  const shop = await openShop({ sample: true });
  const query = `{ ${times(3, (index) => `a${index}: album(id: "${index + 1}") { title }`).join(' ')} }`;
  expect(await countStatements(() => shop.ask(query))).toBe(1);
});
