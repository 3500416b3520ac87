import { expect, test, vi } from 'vitest';
import { newUser, openSecuredShop } from '../support/accounts.ts';
import { multipart, times } from '../support/client.ts';
import { subscribe, TRANSPORTS } from '../support/live.ts';
import { openShop } from '../support/shop.ts';
import { openSocket } from '../support/socket.ts';
import { countStatements } from '../support/statements.ts';

const STOCK = 'subscription { skuStock(id: 1) { id } }';

test.for(TRANSPORTS)(
  "a caller's subscriptions over %s are limited, and one that ends makes room",
  async (transport) => {
    const { member, other } = await openSecuredShop({ sample: true, maxStreams: 5 });
    const refusalOf = async (live) => (await live.next()).errors?.[0].message;
    const long = subscribe(transport, member, STOCK.padEnd(900));
    expect([await refusalOf(long), await refusalOf(subscribe('sse', member, STOCK))]).toEqual([undefined, undefined]);
    expect(await refusalOf(subscribe(transport, member, STOCK))).toContain('GIMLET_MAX_STREAMS');
    expect(await refusalOf(subscribe(transport, other, STOCK))).toBeUndefined();
    long.stop();
    await expect.poll(() => refusalOf(subscribe('sse', member, STOCK))).toBeUndefined();
  },
);

test("an address's sockets are limited, and one that closes makes room", async () => {
  const shop = await openShop({ maxStreams: 2 });
  const upgrade = `GET /graphql HTTP/1.1\r\nHost: localhost\r\nConnection: Upgrade\r\nUpgrade: websocket\r\nSec-WebSocket-Version: 13\r\nSec-WebSocket-Protocol: graphql-transport-ws\r\nSec-WebSocket-Key: ${'A'.repeat(22)}==\r\n\r\n`;
  async function open() {
    const opened = await openSocket(shop, upgrade);
    await expect.poll(opened.received).toContain('\r\n\r\n');
    return opened;
  }
  const [first] = [await open(), await open()];
  expect((await open()).received()).toMatch(/^HTTP\/1.1 429.*GIMLET_MAX_STREAMS/s);
  first.socket.destroy();
  await expect.poll(async () => (await open()).received()).toContain('101 Switching');
});

test('a client that leaves a long answer unread holds up its own long reads, and nothing else', async () => {
  const shop = await openSecuredShop({ maxHeld: 1_000_000, handleTimeout: 2 });
  await shop.editor.create('Article', { content: 'x'.repeat(490_000) });
  const body = JSON.stringify({ query: `{ article(id: 1) { ${times(40, (n) => `a${n}: content`)} } }` });
  const { socket } = await openSocket(
    shop,
    `POST /graphql HTTP/1.1\r\nHost: localhost\r\nContent-Type: application/json\r\nContent-Length: ${body.length}\r\n\r\n${body}`,
  );
  await new Promise((started) => socket.once('data', () => started(socket.pause())));

  expect(await shop.get('/articles/1')).toMatchObject({
    status: 429,
    text: expect.stringContaining('GIMLET_MAX_HELD'),
  });
  expect([(await shop.get('/albums')).status, (await shop.member.get('/articles/1')).status]).toEqual([200, 200]);
  socket.destroy();
  expect((await shop.get('/articles/1')).status).toBe(200);
});

test('neither a paused download nor abandoned pipelined requests keep a caller from long reads', async () => {
  const shop = await openShop({ maxHeld: 1_000_000, handleTimeout: 2 });
  for (let count = 0; count < 5; count++) await shop.create('Article', { content: 'x'.repeat(490_000) });
  const [{ url }] = (
    await shop.http('POST', '/upload', ...(await multipart([['file', [Buffer.alloc(20_000_000), 'a']]])))
  ).json.files;
  async function openUnread(...paths) {
    const { socket } = await openSocket(
      shop,
      paths.map((path) => `GET ${path} HTTP/1.1\r\nHost: localhost\r\n\r\n`).join(''),
    );
    await new Promise((started) => socket.once('data', () => started(socket.pause())));
    return socket;
  }
  const status = async () => (await shop.get('/articles')).status;
  await openUnread(url);
  expect([await status(), await status()]).toEqual([200, 200]);

  const pipelined = await openUnread(url, '/articles', '/articles', url);
  await expect.poll(status).toBe(429);
  pipelined.destroy();
  await expect.poll(status).toBe(200);
});

test('each write counts against the rate limit, and a request past it saves nothing', async () => {
  const setUp = await openShop({ sample: true });
  const { headers } = await newUser(setUp, 'member');
  const shop = await openShop({ place: setUp.place, access: 'secured', rateLimit: 500 });
  const send = (client, field) =>
    client.http('POST', '/graphql', { query: `mutation { ${times(200, (n) => `a${n}: ${field} { __typename }`)} }` });
  for (const [client, field] of [
    [shop.with(headers), 'todoCreate(input: { title: "a" })'],
    [shop, 'articleView(id: 1)'],
  ]) {
    expect([(await send(client, field)).status, (await send(client, field)).status]).toEqual([200, 200]);
    expect(await send(client, field)).toMatchObject({
      status: 429,
      text: expect.stringContaining('GIMLET_RATE_LIMIT'),
      headers: { 'retry-after': expect.any(String) },
    });
  }
  expect(await shop.place.sql('SELECT "id" FROM "Todo"')).toHaveLength(400);
});

test('a search has a limited number of words, and runs once for all the categories of a page', async () => {
  const shop = await openShop();
  for (const n of times(9, Number))
    await shop.create('Article', { title: `${n % 2 ? 'odd' : 'even'} ${n}`, categories: [`c${n % 3}`, 'all'] });
  const query = `query ($search: String) { categories { nodes { articles(first: 2, offset: 1, filter: { search: $search }) { totalCount nodes { title } } } } }`;
  const page = (totalCount, ...numbers) => ({
    articles: { totalCount, nodes: numbers.map((n) => ({ title: `even ${n}` })) },
  });
  const searches = await countStatements(
    async () =>
      expect((await shop.ask(query, { search: 'even' })).nodes).toEqual([
        page(2, 6),
        page(5, 2, 4),
        page(1),
        page(2, 8),
      ]),
    /searchText.* LIKE/,
  );
  // One for the pages, and one for the counts.
  expect(searches).toBe(2);
  const words = (count) => ({ search: times(count, (n) => `w${n}`).join(' ') });
  expect(await shop.codeOf(query, words(32))).toBeUndefined();
  expect((await shop.graphql(query, words(33))).errors[0].message).toContain('GIMLET_MAX_SEARCH_WORDS');
});

test('other requests are served between two renderings, and a rendering is kept', async () => {
  const shop = await openShop();
  for (const n of times(20, Number)) await shop.create('Article', { content: `Rendered ${n} at ${shop.url}` });
  const { default: MarkdownIt } = await import('markdown-it');
  const render = vi.spyOn(Object.getPrototypeOf(new MarkdownIt()), 'render');
  // How many had been rendered at each turn of the event loop.
  const seen = new Set();
  let watcher = setImmediate(function watch() {
    seen.add(render.mock.calls.length);
    watcher = setImmediate(watch);
  });
  try {
    for (let run = 0; run < 2; run++) await shop.ask('{ articles { nodes { contentHtml } } }');
    expect([...seen]).toEqual(times(21, Number));
  } finally {
    clearImmediate(watcher);
    render.mockRestore();
  }
});
