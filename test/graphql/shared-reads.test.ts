import { setTimeout as sleep } from 'node:timers/promises';
import { expect, onTestFinished, test, vi } from 'vitest';
import { Members } from '../../src/db/sql/members.ts';
import { ON_SERVER } from '../support/place.ts';
import { openShop } from '../support/shop.ts';

const SALES = 'sales { nodes { title } }';
const UPDATE = `mutation ($id: ID!) { albumUpdate(id: $id, input: { price: 5 }) { album { ${SALES} } } }`;

/** Runs `between` once a nested list has picked its rows, and before it reads them. */
function afterPicking(between) {
  const { pages } = Members.prototype;
  const spy = vi.spyOn(Members.prototype, 'pages').mockImplementation(async function (...args) {
    const picked = await pages.apply(this, args);
    await between(picked, args[1]);
    return picked;
  });
  onTestFinished(() => spy.mockRestore());
}

// On a server, the first of the writes waits for the lock alone.
test.skipIf(ON_SERVER)("a shared nested list does not fail with another caller's time-out", async () => {
  const shop = await openShop({ sample: true, handleTimeout: 100, writeWait: 100 });
  const { restId } = await shop.create('Sku', { albumId: 2 });
  const clock = performance.now.bind(performance);
  let skipped = 0;
  const spy = vi.spyOn(performance, 'now').mockImplementation(() => clock() + skipped);
  onTestFinished(() => spy.mockRestore());
  let sharers = null;
  afterPicking(async (_, parents) => {
    if (sharers) return;
    sharers = parents;
    await shop.remove('Sku', restId);
    skipped = 101_000;
  });
  // The lock makes an old request and a young one reach the list in one turn.
  const unlock = await shop.place.lock();
  const old = shop.graphql(UPDATE, { id: 2 });
  await sleep(300);
  skipped = 50_000;
  const young = shop.graphql(UPDATE, { id: 1 });
  await sleep(300);
  await unlock();
  const [{ errors }] = await Promise.all([young, old]);
  expect(sharers).toHaveLength(2);
  expect(errors).toBeUndefined();
});

test('a nested list whose rows keep going is refused, and not read for ever', async () => {
  const shop = await openShop({ sample: true, rateLimit: 0 });
  let sale = await shop.create('Sku', { albumId: 2 });
  afterPicking(async () => {
    await shop.remove('Sku', sale.restId);
    sale = await shop.create('Sku', { albumId: 2 });
  });
  const { errors } = await shop.graphql(`{ album(id: 2) { ${SALES} } }`);
  expect(errors[0].message).toContain('The list kept changing');
});
