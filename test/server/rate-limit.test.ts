import { expect, test } from 'vitest';
import { newUser, signIn } from '../support/accounts.ts';
import { codesOf, times } from '../support/client.ts';
import { openShop, stoppedClock } from '../support/shop.ts';

const statuses = async (count, send) => {
  const seen = [];
  for (let index = 0; index < count; index++) seen.push((await send(index)).status);
  return seen;
};

const aliasedSignIns = (count) =>
  `mutation { ${times(count, (index) => `a${index}: signIn(input: { login: "u${index}", password: "guess" }) { __typename }`).join(' ')} }`;

test('requests are limited by account, or else by address, and bad credentials count', async () => {
  const setUp = await openShop();
  const member = await newUser(setUp, 'member');
  const shop = await openShop({ place: setUp.place, access: 'secured', rateLimit: 3 });
  expect(await statuses(4, (index) => shop.get('/albums', index ? {} : { 'x-api-key': 'guess' }))).toEqual([
    401, 200, 200, 429,
  ]);
  expect(await shop.get('/articles')).toMatchObject({
    json: { code: 10000007 },
    headers: { 'retry-after': expect.stringMatching(/^\d+$/) },
  });
  expect(await shop.codeOf('{ ping }')).toBe('RATE_LIMITED');
  expect(await statuses(4, () => shop.get('/albums', member.headers))).toEqual([200, 200, 200, 429]);
});

test("each caller's minute begins with their first request, and ends if the clock is set back", async () => {
  const clock = stoppedClock();
  const shop = await openShop({ rateLimit: 1, trustProxy: 'on', clock });
  const waitOf = async (host) =>
    (await shop.get('/ping', { 'x-forwarded-for': `192.0.2.${host}` })).headers['retry-after'];
  expect([await waitOf(1), await waitOf(1)]).toEqual([undefined, '60']);
  clock.advance(59.5);
  expect([await waitOf(1), await waitOf(2), await waitOf(2)]).toEqual(['1', undefined, '60']);
  clock.advance(0.5);
  expect([await waitOf(1), await waitOf(1)]).toEqual([undefined, '60']);
  clock.advance(30);
  expect([await waitOf(1), await waitOf(2)]).toEqual(['30', '30']);
  clock.advance(-3600);
  expect([await waitOf(1), await waitOf(1)]).toEqual([undefined, '60']);
});

test('a forwarded address counts only behind a trusted proxy, and an IPv6 network counts as one', async () => {
  const from = (shop, addresses) =>
    statuses(addresses.length, (index) => shop.get('/ping', { 'x-forwarded-for': addresses[index] }));
  expect(await from(await openShop({ rateLimit: 1 }), ['192.0.2.1', '192.0.2.2'])).toEqual([200, 429]);
  const proxied = await openShop({ rateLimit: 1, trustProxy: 'on' });
  expect(await from(proxied, ['192.0.2.1', '192.0.2.2', '192.0.2.9, 192.0.2.2'])).toEqual([200, 200, 429]);
  expect(await from(proxied, ['2001:db8::1', '2001:db8:0:0:1::2', '2001:db8:0:1::1'])).toEqual([200, 429, 200]);
});

test('aliased sign-ins count one by one, across servers', async () => {
  const clock = stoppedClock();
  const shop = await openShop({ access: 'secured', clock });
  const { errors } = await shop.graphql(aliasedSignIns(100));
  expect(errors).toMatchObject([{ path: ['a30'], extensions: { code: 'RATE_LIMITED', retryAfter: 60 } }]);
  const second = await openShop({ place: shop.place, access: 'secured', clock });
  expect((await second.http('POST', '/login', { username: 'a', password: 'b' })).status).toBe(429);
  clock.advance(60);
  expect((await second.http('POST', '/login', { username: 'a', password: 'b' })).status).toBe(401);
});

test('one login allows ten failures, and successes do not count', async () => {
  const shop = await openShop();
  await newUser(shop, 'member');
  for (let round = 0; round < 11; round++) expect(codesOf(await signIn(shop, 'member@example.com'))).toEqual([]);
  const guess = (index) =>
    shop.http('POST', '/login', {
      username: index % 2 ? 'MEMBER@example.com' : 'member@example.com',
      password: 'guess',
    });
  expect(await statuses(11, guess)).toEqual([...Array(10).fill(401), 429]);
});

test('sign-ups are limited, and GIMLET_RATE_LIMIT=0 turns every limit off', async () => {
  const signUps = (shop) => statuses(21, () => shop.http('POST', '/user/register', { mobile: '1' }));
  expect((await signUps(await openShop({ access: 'secured' }))).slice(-2)).toEqual([400, 429]);
  const unlimited = await openShop({ access: 'secured', rateLimit: 0 });
  expect(await signUps(unlimited)).not.toContain(429);
  expect(await unlimited.codeOf(aliasedSignIns(31))).toBeUndefined();
});
