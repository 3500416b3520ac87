import { Client, cacheExchange, fetchExchange } from '@urql/core';
import { expect, onTestFinished, test } from 'vitest';
import { spawnShop } from '../support/program.ts';

test('urql queries, mutates and subscribes, with nothing but its own exchanges', async () => {
  const shop = await spawnShop({ args: ['--sample'] });
  const client = new Client({
    url: `${shop.url}/graphql`,
    exchanges: [cacheExchange, fetchExchange],
    fetchSubscriptions: true,
  });
  const { data } = await client.query('{ skus(filter: { status: LIVE }) { nodes { id remainingStock } } }', {});
  const [{ id, remainingStock }] = data.skus.nodes;
  expect(remainingStock).toBe(100);

  const seen = [];
  const { unsubscribe } = client
    .subscription('subscription ($id: ID!) { skuStock(id: $id) { remainingStock } }', { id })
    .subscribe((result) => seen.push(result.error ?? result.data.skuStock.remainingStock));
  onTestFinished(unsubscribe);
  await expect.poll(() => seen).toEqual([100]);

  const buy = 'mutation ($id: ID!) { skuPurchase(input: { skuId: $id, quantity: 2 }) { order { total } } }';
  expect((await client.mutation(buy, { id })).data.skuPurchase.order.total).toBe('79.80');
  await expect.poll(() => seen).toEqual([100, 98]);

  const { error } = await client.query(
    '{ viewer { id } }',
    {},
    { fetchOptions: { headers: { 'x-api-key': 'wrong' } } },
  );
  expect(error.graphQLErrors[0].extensions.code).toBe('UNAUTHENTICATED');
});
