import { join } from 'node:path';
import pg from 'pg';
import { expect, onTestFinished, test } from 'vitest';
import { times } from '../support/client.ts';
import { findPostgres, freePort, startCluster } from '../support/cluster.ts';
import { TRANSPORTS, watchChanges } from '../support/live.ts';
import { postgresPlace, scratchFolder, sqlitePlace } from '../support/place.ts';
import { gimlet, spawnShop } from '../support/program.ts';
import { addBuyers, auditStock } from '../support/sale.ts';
import { openShop } from '../support/shop.ts';
import { contentsOf, expectFilled, fillStore } from '../support/store.ts';

test('instances that start together migrate once, and fill the sample once', async () => {
  const place = await postgresPlace();
  const shops = await Promise.all(times(3, () => openShop({ place, sample: true })));
  for (const shop of shops) expect((await shop.get('/albums')).json).toHaveLength(3);
});

test('a missing secret and an unreachable database each get one clear line, without the password', async () => {
  const DATABASE_URL = `postgresql://shop:hunter2@127.0.0.1:${await freePort()}/shop`;
  expect(await gimlet(['serve'], { env: { DATABASE_URL } })).toMatchObject({
    status: 1,
    stderr: expect.stringMatching(/^GIMLET_SECRET is required.*\n$/),
  });
  const { status, stderr } = await gimlet(['migrate'], { env: { DATABASE_URL } });
  expect([status, stderr]).toEqual([
    1,
    expect.stringMatching(/^Cannot open the PostgreSQL database.*DATABASE_URL.\n$/),
  ]);
  expect(stderr).not.toContain('hunter2');
});

test('a store goes from SQLite to PostgreSQL and back, equal field by field', async () => {
  const places = [sqlitePlace(), await postgresPlace(), sqlitePlace()];
  await fillStore(places[0]);
  const file = join(scratchFolder(), 'shop.backup');
  for (const index of [1, 2]) {
    expect((await gimlet(['backup', file], { place: places[index - 1] })).status).toBe(0);
    expect((await gimlet(['restore', file], { place: places[index] })).status).toBe(0);
    expect(await contentsOf(places[index])).toEqual(await contentsOf(places[0]));
  }
  for (const place of places) await expectFilled(place);
});

test('a write that loses a deadlock is retried', async () => {
  const shop = await openShop({ sample: true, writeWait: 30 });
  await shop.place.sql(
    `ALTER DATABASE ${new URL(shop.place.settings.databaseUrl).pathname.slice(1)} SET deadlock_timeout = '400ms'`,
  );
  const fresh = await openShop({ place: shop.place, writeWait: 30 });
  const rival = new pg.Client(shop.place.settings.databaseUrl);
  await rival.connect();
  await rival.query(`SET deadlock_timeout = '60s'; BEGIN; UPDATE "Album" SET "artist" = 'Rival' WHERE "id" = 1`);
  const write = fresh.http('PATCH', '/albums/1', { title: 'Retried' });
  await expect
    .poll(() =>
      shop.place.sql(`SELECT 1 FROM pg_stat_activity WHERE wait_event_type = 'Lock' AND datname = current_database()`),
    )
    .toHaveLength(1);
  await rival.query(`UPDATE "Counter" SET "value" = "value" + 1 WHERE "name" = 'revision'; COMMIT`);
  await rival.end();
  expect((await write).json).toMatchObject({ title: 'Retried', artist: 'Rival' });
});

test('a statement past its time limit gives 503', async () => {
  const shop = await openShop({ dbStatementTimeout: 0.5 });
  const rival = new pg.Client(shop.place.settings.databaseUrl);
  await rival.connect();
  await rival.query('BEGIN; LOCK "Album"');
  expect(await shop.get('/albums').finally(() => rival.end())).toMatchObject({
    status: 503,
    text: expect.stringContaining('GIMLET_DB_STATEMENT_TIMEOUT'),
  });
});

// It needs a cluster of its own to stop, even where TEST_DATABASE_URL names one.
test.skipIf(!findPostgres())(
  'a crash of PostgreSQL in the middle of a sale loses no order, and both instances recover by themselves',
  async () => {
    const cluster = await startCluster();
    onTestFinished(cluster.remove);
    const place = await postgresPlace(cluster.url);
    const shops = await Promise.all(times(2, () => spawnShop({ place })));
    await shops[0].create('Sku', { initialStock: 200 });
    const buyers = await addBuyers({ place }, 300);
    const feeds = await Promise.all(
      TRANSPORTS.map((transport, index) => watchChanges(transport, shops[index], ['ORDER'])),
    );

    const order = (headers, index) =>
      shops[index % 2].http('POST', '/seckillskus/1/orders', undefined, { ...headers, 'idempotency-key': 'mine' });
    const acknowledged = new Map();
    const waiting = [...buyers];
    const crowd = times(20, async (index) => {
      for (let headers = waiting.pop(); headers; headers = waiting.pop()) {
        const { status, json } = await order(headers, index);
        expect([200, 503]).toContain(status);
        if (status === 200) acknowledged.set(headers, json.data.id);
        if (acknowledged.size === 60) cluster.stop();
      }
    });
    await Promise.all(crowd);

    for (const shop of shops) {
      const statuses = await Promise.all(
        ['/healthz', '/readyz', '/albums', '/'].map(async (path) => (await shop.get(path)).status),
      );
      expect([statuses, await shop.codeOf('{ albums { totalCount } }')]).toEqual([[200, 503, 503, 503], 'UNAVAILABLE']);
    }
    cluster.start();
    for (const shop of shops) await expect.poll(async () => (await shop.get('/readyz')).status).toBe(200);

    const retries = await Promise.all(buyers.map(order));
    for (const [headers, id] of acknowledged) expect(retries[buyers.indexOf(headers)].json.data.id).toBe(id);
    const orders = await auditStock({ place });
    expect(orders).toHaveLength(200);
    for (const feed of feeds) {
      await expect
        .poll(() => feed.values().map(({ nodeId }) => Buffer.from(nodeId, 'base64url').toString()))
        .toEqual(orders.map((id) => `Order:${id}`));
    }
  },
);
