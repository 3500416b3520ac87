import { once } from 'node:events';
import { expect, onTestFinished, test } from 'vitest';
import WebSocket from 'ws';
import { nodeId, times } from '../support/client.ts';
import { liveClient, subscribe, TRANSPORTS } from '../support/live.ts';
import { MARIADB, numbersIn, ON_SERVER } from '../support/place.ts';
import { gimlet, spawnShop } from '../support/program.ts';
import { addBuyers } from '../support/sale.ts';
import { openShop } from '../support/shop.ts';

const ARTICLES = 300;
const JUNK = times(650_000, () => ({}));
const STOCK = 'subscription { skuStock(id: 1) { remainingStock } }';

/** A secured server with a 256 MB heap. Its time limit is high, so that only memory can fail it. */
async function spawnSmall(options) {
  const env = {
    NODE_OPTIONS: '--max-old-space-size=256',
    GIMLET_ACCESS: 'secured',
    GIMLET_RATE_LIMIT: '0',
    GIMLET_HANDLE_TIMEOUT: '120',
    GIMLET_READ_TIMEOUT: '120',
    GIMLET_LOG_LEVEL: 'warn',
  };
  const shop = await spawnShop({ args: ['--sample'], ...options, env: { ...env, ...options?.env } });
  return { ...shop, expectAlive: async () => expect((await shop.get('/ping')).status, shop.output.stderr).toBe(200) };
}

/** Articles of 495,000 characters, of two bytes each, in two categories and all logged. */
async function spawnWithLongArticles() {
  const writer = await openShop({ writeWait: 60, handleTimeout: 60 });
  await Promise.all(
    times(ARTICLES, (n) => writer.create('Article', { title: `T${n + 1}`, categories: [`c${n % 2}`] })),
  );
  await writer.close();
  await writer.place.sql(`UPDATE "Article" SET "content" = '${'long text '.repeat(49_499)}最后'`);
  return spawnSmall({ place: writer.place });
}

const askOver = (transport, shop, query, variables) =>
  transport === 'http'
    ? shop.graphql(query, variables)
    : liveClient(transport, shop)
        .iterate({ query, variables })
        .next()
        .then(({ value }) => value);

async function openGreeted(shop) {
  const socket = new WebSocket(`${shop.url.replace('http', 'ws')}/graphql`, 'graphql-transport-ws');
  onTestFinished(() => socket.terminate());
  await once(socket, 'open');
  socket.send('{"type":"connection_init"}');
  await once(socket, 'message');
  return socket;
}

/** What a transport or a body holds is the same whatever the database, so it is tested on one. */
const ofTransport = test.skipIf(ON_SERVER);

const codesIn = ({ errors = [] }) => [...new Set(errors.map(({ extensions }) => extensions.code))];

const aliased = (field) => times(ARTICLES, (n) => `a${n}: ${field(n + 1)}`).join(' ');

/** Every field that loads articles, for all 300 of them. */
const LOADERS = {
  article: (fields) => `{ ${aliased((id) => `article(id: ${id}) { ${fields} }`)} }`,
  articleByPermalink: (fields) => `{ ${aliased((id) => `articleByPermalink(permalink: "t${id}") { ${fields} }`)} }`,
  node: (fields) =>
    `{ ${aliased((id) => `node(id: "${nodeId('Article', id)}") { ...F }`)} } fragment F on Article { ${fields} }`,
  nodes: (fields) =>
    `{ nodes(ids: ${JSON.stringify(times(ARTICLES, (n) => nodeId('Article', n + 1)))}) { ... on Article { ${fields} } } }`,
  articles: (fields) =>
    `{ ${times(3, (n) => `a${n}: articles(first: 100, offset: ${n * 100}) { nodes { ${fields} } }`)} }`,
  'Category.articles': (fields) =>
    `{ categories(first: 2) { nodes { articles(first: 100) { edges { node { ${fields} } } } } } }`,
  articleView: (fields) => `mutation { ${aliased((id) => `articleView(id: ${id}) { article { ${fields} } }`)} }`,
  articleViewByName: (fields) =>
    `mutation { ${aliased((id) => `articleViewByName(name: "T${id}") { article { ${fields} } }`)} }`,
};

test.for(ON_SERVER ? ['http'] : ['http', ...TRANSPORTS])(
  'over %s, every field that loads long articles answers, or is TOO_COMPLEX',
  { timeout: 180_000 },
  async (transport) => {
    const shop = await spawnWithLongArticles();
    for (const [field, query] of Object.entries(LOADERS)) {
      expect(codesIn(await askOver(transport, shop, query('id'))), field).toEqual([]);
      expect(codesIn(await askOver(transport, shop, query('content'))), field).toEqual(['TOO_COMPLEX']);
    }
    await shop.expectAlive();
  },
);

test("one caller's long reads take turns, and are all answered", { timeout: 180_000 }, async () => {
  const shop = await spawnWithLongArticles();
  const lengths = async (reply) => (await reply).bytes.length > 9_000_000;
  const repeats = `{ article(id: 1) { ${times(20, (n) => `a${n}: content`)} } }`;
  const whole = await Promise.all([
    ...times(12, (n) => lengths(shop.get(`/articles?page=${n + 1}&page_size=20`))),
    ...times(12, () => lengths(shop.http('POST', '/graphql', { query: repeats }))),
    ...times(ARTICLES, async (n) => (await shop.get(`/articles/${n + 1}`)).status === 200),
  ]);
  expect(whole).not.toContain(false);
  await shop.expectAlive();
});

ofTransport.for(TRANSPORTS)(
  'over %s, a stream keeps no event that it has sent',
  { timeout: 180_000 },
  async (transport) => {
    const shop = await spawnWithLongArticles();
    const [editor] = await addBuyers(shop, 1);
    await shop.place.sql(`UPDATE "User" SET "role" = 'EDITOR' WHERE "id" = 1000`);
    const query = `subscription ($after: String) { changes(after: $after) { node { ... on Article { categories { articles(first: 15) { nodes { content } } } } } } }`;
    const after = await shop.ask('{ latestChangeCursor }');
    await shop.with(editor).http('PATCH', '/articles/1/state', { state: 1 });
    for (let count = 0; count < 20; count++) {
      const { value } = await liveClient(transport, shop).iterate({ query, variables: { after } }).next();
      expect(value.data.changes.node.categories[0].articles.nodes).toHaveLength(15);
    }
    await shop.expectAlive();
  },
);

test("a member's long todos take turns too", { timeout: 180_000 }, async () => {
  const shop = await spawnSmall();
  const member = shop.with((await addBuyers(shop, 1))[0]);
  await Promise.all(times(100, () => member.create('Todo', { description: `${'to do '.repeat(1666)}事` })));
  const lookUps = `{ ${times(100, (n) => `a${n}: todo(id: ${n + 1}) { description }`)} }`;
  const replies = await Promise.all(
    times(
      200,
      async (n) =>
        (await (n % 2 ? member.get('/todos') : member.http('POST', '/graphql', { query: lookUps }))).bytes.length,
    ),
  );
  expect(Math.min(...replies)).toBeGreaterThan(999_000);
  await shop.expectAlive();
});

ofTransport.for(TRANSPORTS)(
  'over %s, a stream keeps no unused variable or extension',
  { timeout: 180_000 },
  async (transport) => {
    const shop = await spawnSmall();
    const firsts = times(16, (n) =>
      liveClient(transport, shop)
        .iterate({ query: STOCK, [n % 2 ? 'variables' : 'extensions']: { unused: JUNK } })
        .next(),
    );
    for (const { value } of await Promise.all(firsts))
      expect(value).toEqual({ data: { skuStock: { remainingStock: 100 } } });
    await shop.expectAlive();
  },
);

ofTransport('a socket keeps no more of its greeting than the credentials', { timeout: 180_000 }, async () => {
  const shop = await spawnSmall();
  const streams = times(12, () => subscribe('ws', { ...shop, headers: { unused: JUNK } }, STOCK));
  for (const stream of streams) expect((await stream.next()).errors).toBeUndefined();
  await shop.expectAlive();
});

ofTransport(
  'large bodies that arrive together, in GraphQL and REST, are all answered',
  { timeout: 180_000 },
  async () => {
    const shop = await spawnSmall();
    const body = JSON.stringify({ query: '{ albums { totalCount } }', variables: { JUNK } });
    const statuses = await Promise.all(
      times(
        24,
        async (n) =>
          (await shop.http('POST', n % 3 ? '/graphql' : '/login', body, { 'content-type': 'application/json' })).status,
      ),
    );
    expect(statuses).toEqual(times(24, (n) => (n % 3 ? 200 : 400)));
    await shop.expectAlive();
  },
);

ofTransport(
  'as many of the longest subscriptions as a caller may have fit, and the next is refused',
  {
    timeout: 180_000,
  },
  async () => {
    const shop = await spawnSmall({ env: { GIMLET_MAX_SUBSCRIPTIONS: '1000' } });
    const socket = await openGreeted(shop);
    const exchange = async (message) => {
      socket.send(JSON.stringify(message));
      for (;;) {
        const reply = JSON.parse((await once(socket, 'message'))[0]);
        if (reply.type !== 'complete') return reply;
      }
    };
    const fields = times(400, (n) => `a${n}:id`).join(' ');
    let refusal = '';
    for (let id = 0; id < 500 && !refusal; id++) {
      const { payload } = await exchange({
        type: 'subscribe',
        id: `${id}`,
        payload: { query: `subscription S${id}{skuStock(id:1){${fields}}}` },
      });
      refusal = payload.errors?.[0].message;
    }
    expect(refusal).toMatch(/2000 subscriptions open \(GIMLET_MAX_STREAMS\).*counts as 13/);
    await shop.expectAlive();
  },
);

test('nested pages over 400,000 links fit, and reach the last of them', { timeout: 180_000 }, async () => {
  const writer = await openShop();
  await writer.create('Article', { title: 'First', categories: times(20, (n) => `c${n}`) });
  await writer.close();
  const columns =
    '"title", "byline", "state", "featured", "sortTitle", "searchTitle", "searchText", "createdAt", "updatedAt", "introduction", "content"';
  for (const statement of [
    `INSERT INTO "Article" ("id", "restId", "permalink", ${columns})
     SELECT i, '' || i, '' || i, ${columns} FROM ${numbersIn(2, 20_000)}, "Article"`,
    'INSERT INTO "ArticleCategory" SELECT a."id", c."id", 0, a."createdAt" FROM "Article" a, "Category" c WHERE a."id" > 1',
    `DELETE FROM "ArticleCategory" WHERE "categoryId" = 20 AND "articleId" BETWEEN 2 AND 19999`,
    MARIADB ? 'ANALYZE TABLE "Article", "ArticleCategory"' : 'ANALYZE',
  ])
    await writer.place.sql(statement);
  const shop = await spawnSmall({ place: writer.place });
  const pages = await Promise.all(
    times(3, (n) => shop.ask(`query Q${n} { categories { nodes { articles(first: 2) { nodes { restId } } } } }`)),
  );
  for (const { nodes } of pages)
    expect(nodes.map(({ articles }) => articles.nodes.map(({ restId }) => restId).join())).toEqual([
      ...times(19, () => '1,2'),
      '1,20000',
    ]);
});

test('as many subscribers as a caller may have fit, each far behind at a place of its own', {
  timeout: 180_000,
}, async () => {
  const shop = await spawnSmall();
  const query = 'subscription ($after: String) { changes(after: $after) { cursor } }';
  const log = subscribe('ws', shop, query, { after: await shop.ask('{ latestChangeCursor }') });
  await gimlet(['import', 'albums', '-'], { place: shop.place, input: `title,price\n${'a,1\n'.repeat(2200)}` });
  await expect.poll(() => log.results.length).toBe(2200);
  const cursors = log.values().map(({ cursor }) => cursor);
  const sockets = await Promise.all(times(19, () => openGreeted(shop)));
  const answered = new Set();
  for (const [n, socket] of sockets.entries()) {
    socket.on('message', (data) => {
      const { type, id } = JSON.parse(data);
      if (type !== 'next' || answered.has(id)) return;
      answered.add(id);
      socket.send(JSON.stringify({ type: 'complete', id }));
    });
    for (const id of times(100, (k) => n * 100 + k))
      socket.send(
        JSON.stringify({ type: 'subscribe', id: `${id}`, payload: { query, variables: { after: cursors[id] } } }),
      );
  }
  await expect.poll(() => answered.size, { timeout: 90_000 }).toBe(1900);
  await shop.expectAlive();
});
