import { channel } from 'node:diagnostics_channel';
import { expect, onTestFinished, test } from 'vitest';
import { openShop } from '../support/shop.ts';
import { openSocket } from '../support/socket.ts';

function trickle({ socket }, text) {
  const timer = setInterval(() => socket.write(text), 20);
  onTestFinished(() => clearInterval(timer));
}

test.for([
  ['headers', 'GET /ping HTTP/1.1\r\nHost: localhost\r\n', 'A: b\r\n'],
  ['body', 'POST /albums HTTP/1.1\r\nHost: localhost\r\nContent-Length: 100000\r\n\r\n', ' '],
  ['GraphQL body', 'POST /graphql HTTP/1.1\r\nHost: localhost\r\nContent-Length: 100000\r\n\r\n', ' '],
])('a client that trickles its %s is told the limit and dropped', async ([, opening, drip]) => {
  const shop = await openShop({ readTimeout: 0.2 });
  const client = await openSocket(shop, opening);
  trickle(client, drip);
  expect((await shop.get('/ping')).status).toBe(200);
  expect(await client.closed).toMatch(/^HTTP\/1.1 408.*GIMLET_READ_TIMEOUT/s);
});

test('a client that sends nothing is dropped', async () => {
  const client = await openSocket(await openShop({ readTimeout: 0.2 }), '');
  expect(await client.closed).toContain('408');
});

test('an endless chunked body is cut off at the limit', async () => {
  const shop = await openShop({ maxBody: 1000, readTimeout: 1 });
  const client = await openSocket(
    shop,
    'POST /albums HTTP/1.1\r\nHost: localhost\r\nTransfer-Encoding: chunked\r\n\r\n',
  );
  trickle(client, `400\r\n${' '.repeat(1024)}\r\n`);
  expect(await client.closed).toMatch(/^HTTP\/1.1 413/);
});

test('headers past the limit are told the limit', async () => {
  const reply = await (await openShop()).get('/ping', { 'x-padding': 'a'.repeat(17_000) });
  expect([reply.status, reply.text]).toEqual([431, expect.stringContaining('GIMLET_MAX_HEADERS')]);
});

test('a client that waits for a long write is not taken for a stalled one', async () => {
  const shop = await openShop();
  let stalls = 0;
  const hurry = ({ socket }) => socket.setTimeout(20).once('timeout', () => stalls++);
  const requests = channel('http.server.request.start');
  requests.subscribe(hurry);
  onTestFinished(() => requests.unsubscribe(hurry));
  const unlock = await shop.place.lock();
  const answer = shop.http('POST', '/albums', { title: 'Slow' });
  await expect.poll(() => stalls).toBe(1);
  await unlock();
  expect((await answer).status).toBe(201);
});
