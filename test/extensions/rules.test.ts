import { expect, test } from 'vitest';
import { schema } from '../../src/server/schema.ts';
import { openSecuredShop, PASSWORD } from '../support/accounts.ts';
import { buy } from '../support/sale.ts';
import { openShop } from '../support/shop.ts';

test('a rule refuses a write through GraphQL, REST and run, and nothing is saved', async () => {
  const rules = {
    albumUpdate: ({ id, input }) =>
      id === '1' && input.price < 10 && { message: 'Too cheap', field: ['input', 'price'] },
  };
  const UPDATE = 'mutation { albumUpdate(id: 1, input: { price: 1 }) { userErrors { code } } }';
  const routes = [
    { method: 'POST', path: '/discount', access: 'VISITOR', handle: (_, { runAsSystem }) => runAsSystem(UPDATE) },
  ];
  const shop = await openShop({ sample: true, extend: { rules, routes } });
  const { id } = await shop.ask('{ album(id: 1) { id } }');
  for (const either of [1, id, id]) {
    expect(await shop.update('Album', either, { price: 9 })).toEqual({
      album: null,
      userErrors: [{ code: 'REFUSED', field: ['input', 'price'], message: 'Too cheap' }],
    });
  }
  expect(await shop.http('PATCH', '/albums/1', { price: 9 })).toMatchObject({
    status: 409,
    json: { message: 'Too cheap' },
  });
  expect((await shop.http('POST', '/discount')).json.albumUpdate.userErrors).toEqual([{ code: 'REFUSED' }]);
  expect(await shop.ask('{ album(id: 1) { price version } }')).toEqual({ price: '56.99', version: 1 });
  expect((await shop.http('PATCH', '/albums/2', { price: 9 })).status).toBe(200);
});

test("a rule on purchases reads the buyer's orders, and lets a retry have its first order", async () => {
  const skuPurchase = async (_, { run }) =>
    (await run('{ orders { totalCount } }')).orders.totalCount > 0 && 'One order each';
  const { member, other, ...shop } = await openSecuredShop({ sample: true, extend: { rules: { skuPurchase } } });
  const { order } = await buy(member, { idempotencyKey: 'first' });
  expect((await buy(member, { idempotencyKey: 'first' })).order).toEqual(order);
  expect((await buy(member, { idempotencyKey: 'second' })).userErrors).toMatchObject([{ code: 'REFUSED' }]);
  expect(await member.http('POST', '/seckillskus/1/orders')).toMatchObject({
    status: 409,
    json: { code: 10000019, data: ['One order each'] },
  });
  expect((await buy(other, { idempotencyKey: 'second' })).userErrors).toEqual([]);
  expect(await shop.codeOf('mutation { skuPurchase(input: { skuId: 1 }) { order { id } } }')).toBe('UNAUTHENTICATED');
  expect(await shop.ask('{ sku(id: 1) { remainingStock } }')).toEqual({ remainingStock: 98 });
});

test("each extension's rule has its say, and none can change the input", async () => {
  function meddle({ input }) {
    input.title = 'Changed';
  }
  const refuse = (message) => ({ rules: { todoCreate: ({ input }) => input.completed && message } });
  const shop = await openShop({ extend: [{ rules: { todoCreate: meddle } }, refuse('One'), refuse('Two')] });
  expect(await shop.create('Todo', { title: 'Mine' }, 'title')).toEqual({ title: 'Mine' });
  const { userErrors } = await shop.ask(
    'mutation { todoCreate(input: { title: "a", completed: true }) { userErrors { message } } }',
  );
  expect(userErrors).toEqual([{ message: 'One' }, { message: 'Two' }]);
});

test.for([
  ['throws', () => Promise.reject(new Error('down')), 500],
  ['returns true', () => true, 500],
  ['writes', (_, { run }) => run('mutation { todoCreate(input: { title: "a" }) { todo { id } } }').then(() => {}), 500],
  ['never ends', () => new Promise(() => {}), 503],
])('a rule that %s lets nothing be saved', async ([, albumCreate, status]) => {
  const shop = await openShop({ handleTimeout: 0.5, extend: { rules: { albumCreate } } });
  expect((await shop.http('POST', '/albums', { title: 'a' })).status).toBe(status);
  expect([(await shop.get('/albums')).json, (await shop.get('/todos')).json]).toEqual([[], []]);
});

test('a rule on signing in may read, though the request carries a stale token', async () => {
  const signIn = (_, { run }) => run('{ ping }').then(() => {});
  const shop = await openSecuredShop({ extend: { rules: { signIn } } });
  const login = { username: 'member@example.com', password: PASSWORD };
  expect((await shop.http('POST', '/login', login, { authorization: 'Bearer stale' })).status).toBe(200);
});

test("every mutation has the user errors that a rule's refusal needs", () => {
  const mutations = Object.values(schema.getMutationType().getFields());
  expect(mutations.filter(({ type }) => !type.ofType.getFields().userErrors)).toEqual([]);
});
