import { expect, test } from 'vitest';
import { bearing, signIn } from '../support/accounts.ts';
import { seededDice } from '../support/dice.ts';
import { subscribe } from '../support/live.ts';
import { newPlace } from '../support/place.ts';
import { buy } from '../support/sale.ts';
import { openShop, stoppedClock } from '../support/shop.ts';
import { fillStore } from '../support/store.ts';
import { randomOperation, rootFields } from './operations.ts';
import { ROUNDS, SEED } from './values.ts';

async function openFilledShop() {
  const place = await newPlace();
  await fillStore(place);
  const settings = { place, clock: stoppedClock(), access: 'open', rateLimit: 0 };
  return [await openShop(settings), settings];
}

function* operations(type) {
  const dice = seededDice(SEED);
  for (let round = 0; round < ROUNDS; round++) {
    for (const root of rootFields(type))
      yield [root.name, randomOperation(dice, type, root, [0, 0.2][round % 2]), dice];
  }
}

function expectCoded({ status, json }, request) {
  expect(status, JSON.stringify(request)).toBeLessThan(500);
  for (const { extensions } of json.errors ?? [])
    expect(extensions.code, JSON.stringify(request)).toMatch(
      /^(BAD_USER_INPUT|GRAPHQL_PARSE_FAILED|UNAUTHENTICATED|FORBIDDEN|TOO_COMPLEX)$/,
    );
}

test('random queries never fail unexpectedly, and answer alike compiled, extended and plain', async () => {
  const [tuned, settings] = await openFilledShop();
  const plain = await openShop({ ...settings, plain: true });
  const extended = await openShop({ ...settings, extend: { schema() {}, plugins: [{}] } });
  const member = bearing(tuned, (await signIn(tuned, 'member@example.com')).session);
  const answered = new Set();
  for (const [root, request, dice] of operations('query')) {
    const headers = dice.pick([{}, {}, {}, member.headers]);
    const expected = await plain.http('POST', '/graphql', request, headers);
    expectCoded(expected, request);
    if (!expected.json.errors) answered.add(root);
    for (const shop of [tuned, tuned, extended, extended]) {
      const { status, json } = await shop.http('POST', '/graphql', request, headers);
      // Which of several failures is reported first is not specified.
      const outline = ({ data, errors }) => ({
        // Below administrators, this cursor differs each time.
        data: root === 'latestChangeCursor' && headers === member.headers ? Object.keys(data ?? {}) : data,
        failed: errors !== undefined,
      });
      expect([status, outline(json)], JSON.stringify(request)).toEqual([expected.status, outline(expected.json)]);
    }
  }
  expect(answered.size).toBeGreaterThan(0.9 * rootFields('query').length);
});

test('random mutations never fail unexpectedly', async () => {
  const [shop] = await openFilledShop();
  const answered = new Set();
  for (const [root, request] of operations('mutation')) {
    for (let run = 0; run < 2; run++) {
      const reply = await shop.http('POST', '/graphql', request);
      expectCoded(reply, request);
      if (!reply.json.errors) answered.add(root);
    }
  }
  expect(answered.size).toBeGreaterThan(0.9 * rootFields('mutation').length);
});

test('random subscriptions give an event or a coded error', async () => {
  const [shop] = await openFilledShop();
  const sale = await shop.create('Sku', { initialStock: 1_000_000, perBuyerLimit: 1_000_000 });
  for (const [, { query, variables }] of operations('subscription')) {
    // An empty list of subjects is the one way to ask for nothing.
    const [, subjects] = /subjects: (\[\]|\$\w+)/.exec(query) ?? [];
    if (subjects === '[]' || JSON.stringify(variables[subjects?.slice(1)]) === '[]') continue;
    const live = subscribe('ws', shop, query, variables);
    const touchEverySubject = async () => {
      await Promise.all([
        shop.update('Album', 1, {}),
        shop.update('Article', 1, {}),
        shop.create('Todo'),
        buy(shop, { skuId: sale.id }),
      ]);
      return live.results.length;
    };
    await expect.poll(touchEverySubject, { message: JSON.stringify({ query, variables }) }).toBeGreaterThan(0);
    for (const { errors = [] } of live.results)
      for (const { extensions } of errors) expect(extensions.code, query).not.toBe('INTERNAL_SERVER_ERROR');
    live.stop();
  }
});
