import { expect, test } from 'vitest';
import { jsonInTurns } from '../../src/graphql/long-answers.ts';
import { times } from '../support/client.ts';
import { openShop } from '../support/shop.ts';

const TEXT = 'A "side", é\n\\ 🎷 $& '.repeat(15_000);

async function turnsDuring(work) {
  let turns = 0;
  let watcher = setImmediate(function watch() {
    turns++;
    watcher = setImmediate(watch);
  });
  await work().finally(() => clearImmediate(watcher));
  return turns;
}

test('JSON that is written in turns is that of JSON.stringify', async () => {
  const value = {
    at: new Date(0),
    none: undefined,
    [TEXT]: [null, ...times(8, (n) => ({ text: n + TEXT }))],
    end: TEXT,
  };
  const turns = await turnsDuring(async () => expect(String(await jsonInTurns(value))).toBe(JSON.stringify(value)));
  expect(turns).toBeGreaterThan(8);
});

test('a long answer to a long document is that of the plain way, and so is its refusal', async () => {
  const shop = await openShop();
  const plain = await openShop({ place: shop.place, plain: true });
  await shop.create('Article', { content: TEXT });
  const fields = times(4, (n) => `a${n}: article(id: $id) { content }`).join(' ');
  const query = `query ($id: ID!) { ${fields} } #${'x'.repeat(5000)}`;
  const answer = await shop.graphql(query, { id: 1, unused: TEXT });
  expect(answer.data.a3.content).toBe(TEXT);
  expect(answer).toEqual(await plain.graphql(query, { id: 1 }));
  const misspelt = query.replace('content', 'contents');
  const refusal = await shop.graphql(misspelt, { id: 1 });
  expect(refusal.errors[0].message).toContain('contents');
  expect(refusal).toEqual(await plain.graphql(misspelt, { id: 1 }));
});
