import { expect, test } from 'vitest';
import { openShop } from '../support/shop.ts';

const write = (shop, headers) => shop.http('POST', '/albums', { title: 'a' }, headers);

test.for([
  {},
  { host: 'localhost:3000' },
  { host: '[::1]' },
  { origin: 'http://localhost:5173', 'sec-fetch-site': 'cross-site' },
  { 'sec-fetch-site': 'none' },
])('a local request with %j acts as the owner', async (headers) =>
  expect((await write(await openShop(), headers)).status).toBe(201),
);

test.for([
  [{}, { host: 'shop.example' }, 'Host'],
  [{}, { host: 'localhost.shop.example' }, 'Host'],
  [{}, { 'x-forwarded-for': '127.0.0.1' }, 'x-forwarded-for'],
  [{}, { forwarded: 'for=127.0.0.1' }, 'forwarded'],
  [{}, { origin: 'https://elsewhere.example' }, 'Origin'],
  [{}, { origin: 'null' }, 'Origin'],
  [{}, { 'sec-fetch-site': 'cross-site' }, 'cross-site'],
  [{ environment: 'production' }, {}, 'NODE_ENV'],
  [{ host: '0.0.0.0' }, {}, '0.0.0.0'],
  [{ access: 'secured' }, {}, 'GIMLET_ACCESS'],
])('with the settings %j, a request with %j can only read, and is told why', async ([settings, headers, cause]) => {
  const shop = await openShop({ sample: true, ...settings });
  const reply = await write(shop, headers);
  expect([reply.status, reply.json.message]).toEqual([401, expect.stringContaining(cause)]);
  expect((await shop.get('/albums', headers)).json).toHaveLength(3);
  expect((await shop.get('/todos', headers)).status).toBe(401);
});

test('GIMLET_ACCESS=open opens the server to every caller', async () => {
  const shop = await openShop({ access: 'open', environment: 'production' });
  expect((await write(shop, { host: 'shop.example', 'x-forwarded-for': '203.0.113.9' })).status).toBe(201);
});

test.for([
  [{}, 'http://localhost:5173', true],
  [{}, 'https://elsewhere.example', false],
  [{ access: 'secured' }, 'http://localhost:5173', false],
  [{ access: 'secured', corsOrigins: 'https://a.example, https://shop.example/' }, 'https://shop.example', true],
  [{ corsOrigins: 'https://shop.example' }, 'https://shop.example.org', false],
])('with the settings %j, CORS for %s is %s', async ([settings, origin, allowed]) => {
  const shop = await openShop(settings);
  const preflight = await shop.http('OPTIONS', '/graphql', undefined, {
    origin,
    'access-control-request-method': 'POST',
  });
  expect(preflight.status).toBe(204);
  for (const { headers } of [
    preflight,
    await shop.get('/albums/404', { origin }),
    await shop.http('POST', '/graphql', { query: '{ ping }' }, { origin }),
  ]) {
    expect(headers['access-control-allow-origin']).toBe(allowed ? origin : undefined);
    expect(headers['access-control-allow-credentials']).toBeUndefined();
    expect(headers.vary).toContain('Origin');
  }
});
