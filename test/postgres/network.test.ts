import { setTimeout as sleep } from 'node:timers/promises';
import { expect, onTestFinished, test } from 'vitest';
import { findPostgres, startCluster } from '../support/cluster.ts';
import { postgresPlace } from '../support/place.ts';
import { PGBOUNCER, startPooler } from '../support/pooler.ts';
import { spawnShop } from '../support/program.ts';
import { openRelay, through } from '../support/relay.ts';
import { auditStock } from '../support/sale.ts';
import { openShop, openTestStore } from '../support/shop.ts';

/** Short, since each statement of each write waits for it, but longer than a busy machine's pauses. */
const STALL = 0.8;

async function openRelayedShop(place, settings) {
  const relay = await openRelay(place.settings.databaseUrl);
  // The timers' own reads would be counted among a write's statements.
  const shop = await openShop({
    place: through(place, relay.url),
    dbStallTimeout: STALL,
    access: 'open',
    timerPoll: 3600,
    ...settings,
  });
  return { ...shop, relay, place };
}

/** A primary of its own with a shop's database, and that database's URL on a real standby. */
async function openReplicated(settings) {
  const primary = await startCluster();
  onTestFinished(primary.remove);
  const shop = await openRelayedShop(await postgresPlace(primary.url), settings);
  const standby = await startCluster({ standbyOf: primary.url });
  onTestFinished(standby.remove);
  return { ...shop, primaryUrl: shop.relay.target, standbyUrl: standby.url };
}

/** Each write, marked with a number of its own, and how many rows of each kind that number must find if it is saved. */
const WRITES = {
  purchase: {
    send: (shop, mark) => shop.http('POST', '/seckillskus/1/orders', undefined, { 'idempotency-key': `${mark}` }),
    saved: (mark) => `SELECT "id" FROM "Order" WHERE "idempotencyKey" = '${mark}'`,
  },
  article: {
    send: (shop, mark) => shop.http('POST', '/articles', { title: `${mark}`, categories: [`${mark}`] }),
    saved: (mark) =>
      `SELECT 1 FROM "Article" FULL JOIN "ArticleCategory" ON "articleId" = "Article"."id"
       FULL JOIN "Category" ON "categoryId" = "Category"."id" WHERE '${mark}' IN ("title", "name")`,
  },
};

const FAULTS = {
  'all traffic stalls': (_, { relay }) => relay.hold(),
  'one connection stalls': (link) => link.hold(),
  'the answer stalls': (link) => link.holdAnswers(),
  'the connection drops': (link) => link.drop(),
  'the answer is dropped': (link) => link.dropAnswer(),
  'traffic goes to a standby'(_, { relay, standbyUrl }) {
    relay.target = standbyUrl;
    relay.drop();
  },
};

async function expectLogToAgree({ place }) {
  const [tally] = await place.sql(`SELECT
    (SELECT array_agg("id"::text ORDER BY "id") FROM "Order") AS orders,
    (SELECT array_agg("restId" ORDER BY "id") FROM "Change" WHERE "subject" = 'ORDER') AS "loggedOrders",
    (SELECT array_agg("restId" ORDER BY "id") FROM "Article") AS articles,
    (SELECT array_agg("restId" ORDER BY "id") FROM "Change" WHERE "subject" = 'ARTICLE') AS "loggedArticles",
    (SELECT count(*) FROM "ArticleCategory")::int AS links`);
  expect([tally.loggedOrders, tally.loggedArticles]).toEqual([tally.orders, tally.articles]);
  expect(tally.links).toBe(tally.articles?.length ?? 0);
  await auditStock({ place });
}

const CASES = Object.keys(FAULTS)
  .filter((fault) => findPostgres() || !fault.includes('standby'))
  .flatMap((fault) => Object.keys(WRITES).map((write) => [fault, write]));

test.for(CASES)('when %s at each statement of a new %s in turn, the answer is true', async ([fault, write]) => {
  const { send, saved } = WRITES[write];
  const shop = fault.includes('standby') ? await openReplicated() : await openRelayedShop(await postgresPlace());
  const { relay, place } = shop;
  const primaryUrl = relay.target;
  await shop.create('Sku', { initialStock: 1000, perBuyerLimit: 1000 });
  const outcomes = [];

  for (let turn = 1, struck = ''; struck !== 'COMMIT'; turn++) {
    let seen = 0;
    relay.onStatement = (statement, link) => {
      if (/pg_is_in_recovery|pg_stat_activity/.test(statement) || ++seen !== turn) return;
      struck = statement;
      FAULTS[fault](link, shop);
    };
    const { status, text } = await send(shop, turn);
    expect(seen).toBeGreaterThanOrEqual(turn);
    Object.assign(relay, { onStatement: undefined, target: primaryUrl }).resume();
    // The next write is the one that would commit what the last left open.
    await expect.poll(async () => (await shop.http('POST', '/albums', { title: 'Next' })).status).toBe(201);

    const outcome = status === 200 ? 'acknowledged' : text.includes('may or may not') ? 'uncertain' : 'refused';
    const { length: rows } = await place.sql(saved(turn));
    expect([200, 503], struck).toContain(status);
    expect({ acknowledged: [1], uncertain: [0, 1], refused: [0] }[outcome], struck).toContain(rows);
    await expectLogToAgree(shop);
    outcomes.push(outcome);
  }
  expect(outcomes.length).toBeGreaterThan(8);
  expect(outcomes).toEqual([...outcomes.slice(1).map(() => 'refused'), 'uncertain']);
  expect((await send(shop, 0)).status).toBe(200);
  expect(await place.sql(saved(0))).toHaveLength(1);
});

test('a purchase whose answer is lost with the database says that it was saved', async () => {
  const shop = await openRelayedShop(await postgresPlace(), { sample: true });
  let [isBuying, hasCommitted] = [false, false];
  shop.relay.onStatement = (statement, link) => {
    if (hasCommitted) link.drop();
    hasCommitted ||= statement === 'COMMIT' && isBuying;
    isBuying ||= statement.startsWith('INSERT INTO "Order"');
  };
  const { errors } = await shop.graphql('mutation { skuPurchase(input: { skuId: 1 }) { order { sku { title } } } }');
  expect(errors[0].extensions).toEqual({ code: 'UNAVAILABLE', reason: 'SAVED', saved: ['skuPurchase'] });
  expect(errors[0].message).toMatch(/^The write was saved.*not available\.$/);
  expect(await auditStock(shop)).toHaveLength(1);
});

test.skipIf(!findPostgres())('on a standby nothing is served or ready, and the next write reconnects', async () => {
  const shop = await openReplicated({ sample: true, dbStallTimeout: 4 });
  const statuses = async () => [
    (await shop.http('POST', '/albums', { title: 'a' })).status,
    (await shop.get('/albums/1')).status,
    (await shop.get('/readyz')).status,
  ];
  shop.relay.target = shop.standbyUrl;
  shop.relay.drop();
  for (let round = 0; round < 2; round++) expect(await statuses()).toEqual([503, 503, 503]);
  shop.relay.target = shop.primaryUrl;
  expect(await statuses()).toEqual([201, 200, 200]);
});

test('a database that turns read-only is not ready, and takes the next write once it turns back', async () => {
  const shop = await openRelayedShop(await postgresPlace(), { dbStallTimeout: 4 });
  const name = new URL(shop.relay.url).pathname.slice(1);
  const setReadOnly = (value) =>
    shop.place.sql(`BEGIN READ WRITE; ALTER DATABASE ${name} SET default_transaction_read_only = ${value}; COMMIT`);
  const write = async () => (await shop.http('POST', '/albums', { title: 'a' })).status;
  await write();
  await setReadOnly('on');
  shop.relay.drop();
  await expect.poll(async () => (await shop.get('/albums')).status).toBe(200);
  expect([(await shop.get('/readyz')).status, await write()]).toEqual([503, 503]);
  await setReadOnly('off');
  expect([await write(), (await shop.get('/readyz')).status]).toEqual([201, 200]);
});

test.skipIf(!PGBOUNCER)('behind a pooler, with no statement time-out, a silent database gives 503', async () => {
  const place = await postgresPlace();
  const relay = await openRelay(place.settings.databaseUrl);
  const pooled = through(place, await startPooler(relay.url));
  const shop = await openShop({ place: pooled, sample: true, dbStatementTimeout: 0, dbStallTimeout: STALL });
  const statuses = async () =>
    (await Promise.all([shop.get('/albums'), shop.http('POST', '/albums', { title: 'a' }), shop.get('/readyz')])).map(
      ({ status }) => status,
    );
  relay.hold();
  expect(await statuses()).toEqual([503, 503, 503]);
  relay.resume();
  await expect.poll(statuses).toEqual([200, 201, 200]);
});

test('a slow statement and a pause in a write are no stall', async () => {
  const { db } = await openTestStore({ place: await postgresPlace(), dbStatementTimeout: 0, dbStallTimeout: 1 });
  await db.write(async (tx) => {
    await tx.$executeRawUnsafe('SELECT pg_sleep(2.5)');
    await sleep(2500);
    await tx.category.create({ data: { name: 'Patient', key: 'patient' } });
  });
  expect(await db.reader.category.count()).toBe(1);
});

test('an instance that is stopped in a write loses the lock, and its write is refused and absent', async () => {
  const place = await postgresPlace();
  const other = await openShop({ place, writeWait: 15 });
  const relay = await openRelay(place.settings.databaseUrl);
  const stopped = await spawnShop({ place: through(place, relay.url), env: { GIMLET_DB_STALL_TIMEOUT: '2' } });
  const hasStopped = new Promise((resolve) => {
    relay.onStatement = (statement) =>
      /^INSERT INTO \S+Album/.test(statement) && resolve(process.kill(stopped.pid, 'SIGSTOP'));
  });
  const doomed = stopped.http('POST', '/albums', { title: 'Stopped' });
  await hasStopped;
  expect((await other.http('POST', '/albums', { title: 'Other' })).status).toBe(201);
  process.kill(stopped.pid, 'SIGCONT');
  expect((await doomed).status).toBe(503);
  expect((await other.get('/albums')).json.map(({ title }) => title)).toEqual(['Other']);
});

test('a large statement on a slow link is no stall, and connect_timeout does not put off the 503', async () => {
  const place = await postgresPlace();
  const relay = await openRelay(place.settings.databaseUrl);
  const shop = await openShop({ place: through(place, `${relay.url}?connect_timeout=600`), dbStallTimeout: 1 });
  relay.onStatement = (statement, link) => {
    if (!/^INSERT INTO \S+Article"/.test(statement)) return;
    // The start of the statement gets through, and its text follows later.
    process.nextTick(link.hold);
    setTimeout(link.resume, 2000);
  };
  await shop.create('Article', { content: 'x'.repeat(400_000) });
  await shop.get('/albums');
  relay.hold();
  expect(await shop.get('/albums')).toMatchObject({
    status: 503,
    text: expect.stringContaining('GIMLET_DB_STALL_TIMEOUT'),
  });
});

test('a server stops while its database is silent', async () => {
  const shop = await openRelayedShop(await postgresPlace(), { sample: true });
  await shop.get('/albums');
  shop.relay.hold();
  await shop.close();
  await expect(shop.get('/healthz')).rejects.toThrow();
});

test('connect_timeout waits for a database that takes long to wake', async () => {
  const place = await postgresPlace();
  const relay = await openRelay(place.settings.databaseUrl);
  const open = (query) => openShop({ place: through(place, relay.url + query) });
  relay.hold();
  const patient = open('?connect_timeout=30');
  await expect(open('')).rejects.toThrow('add connect_timeout=30');
  await sleep(1000);
  relay.resume();
  expect((await (await patient).get('/readyz')).status).toBe(200);
});
