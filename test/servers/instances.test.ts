import sharp from 'sharp';
import { expect, test } from 'vitest';
import { openBucket } from '../support/bucket.ts';
import { multipart, times } from '../support/client.ts';
import { freePort } from '../support/cluster.ts';
import { TRANSPORTS, watchChanges } from '../support/live.ts';
import { CAN_START_SERVER, newPlace, PROVIDER, placeOnOwnServer } from '../support/place.ts';
import { gimlet, spawnShop } from '../support/program.ts';
import { addBuyers, auditStock } from '../support/sale.ts';
import { openShop } from '../support/shop.ts';

test('instances that start together migrate once, and fill the sample once', async () => {
  const place = await newPlace();
  const shops = await Promise.all(times(3, () => openShop({ place, sample: true })));
  for (const shop of shops) expect((await shop.get('/albums')).json).toHaveLength(3);
});

test("two instances with no shared folder serve each other's uploads, and sell out one sale exactly", async () => {
  const [bucket, place] = [await openBucket(), await newPlace()];
  const shops = await Promise.all(times(2, () => spawnShop({ place: bucket.beside(place) })));
  expect(new Set(shops.map((shop) => shop.place.env.GIMLET_DATA_DIR)).size).toBe(2);
  for (const [own, other] of [shops, shops.toReversed()]) {
    const picture = await sharp({ create: { width: 200, height: 200, channels: 3, background: 'teal' } })
      .png()
      .toBuffer();
    const [{ url }] = (await own.http('POST', '/upload', ...(await multipart([['file', [picture, 'a']]])))).json.files;
    expect((await other.get(url)).bytes).toEqual(picture);
    expect((await other.get(`${url}?width=80`)).bytes).toEqual((await own.get(`${url}?width=80`)).bytes);
    await other.http('DELETE', url);
    expect([(await own.get(url)).status, bucket.keys('uploads')]).toEqual([404, []]);
  }

  await shops[0].create('Sku', { initialStock: 100 });
  const buyers = await addBuyers({ place }, 300);
  const replies = await Promise.all(
    buyers.map((headers, index) => shops[index % 2].http('POST', '/seckillskus/1/orders', undefined, headers)),
  );
  const [sold, refused] = [200, 409].map((wanted) => replies.filter(({ status }) => status === wanted));
  expect([sold.length, refused.length]).toEqual([100, 200]);
  expect(sold.map(({ json }) => String(json.data.id)).sort()).toEqual((await auditStock({ place })).sort());
});

test('a missing secret and an unreachable database each get one clear line, without the password', async () => {
  const DATABASE_URL = `${PROVIDER}://shop:hunter2@127.0.0.1:${await freePort()}/shop`;
  expect(await gimlet(['serve'], { env: { DATABASE_URL } })).toMatchObject({
    status: 1,
    stderr: expect.stringMatching(/^GIMLET_SECRET is required.*\n$/),
  });
  const { status, stderr } = await gimlet(['migrate'], { env: { DATABASE_URL } });
  expect([status, stderr]).toEqual([1, expect.stringMatching(/^Cannot open the \w+ database.*DATABASE_URL.\n$/)]);
  expect(stderr).not.toContain('hunter2');
});

test.skipIf(!CAN_START_SERVER)(
  'a crash of the database in the middle of a sale loses no order, and both instances recover by themselves',
  async () => {
    const { server, place } = await placeOnOwnServer();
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
        if (acknowledged.size === 60) await server.stop();
      }
    });
    await Promise.all(crowd);

    for (const shop of shops) {
      const statuses = await Promise.all(
        ['/healthz', '/readyz', '/albums', '/'].map(async (path) => (await shop.get(path)).status),
      );
      expect([statuses, await shop.codeOf('{ albums { totalCount } }')]).toEqual([[200, 503, 503, 503], 'UNAVAILABLE']);
    }
    await server.start();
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
