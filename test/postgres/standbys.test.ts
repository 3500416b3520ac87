import { expect, onTestFinished, test } from 'vitest';
import { findPostgres, startCluster } from '../support/cluster.ts';
import { openRelayedShop, STALL, strikeEachStatement, WRITES } from '../support/network.ts';
import { postgresPlace } from '../support/place.ts';
import { PGBOUNCER, startPooler } from '../support/pooler.ts';
import { openRelay, through } from '../support/relay.ts';
import { openShop } from '../support/shop.ts';

/** A primary of its own with a shop's database, and that database's URL on a real standby. */
async function openReplicated(settings) {
  const primary = await startCluster();
  onTestFinished(primary.remove);
  const shop = await openRelayedShop(await postgresPlace(primary.url), settings);
  const standby = await startCluster({ standbyOf: primary.url });
  onTestFinished(standby.remove);
  return { ...shop, primaryUrl: shop.relay.target, standbyUrl: standby.url };
}

test.skipIf(!findPostgres()).for(Object.keys(WRITES))(
  'when traffic goes to a standby at each statement of a new %s in turn, the answer is true',
  async (write) => {
    await strikeEachStatement(await openReplicated(), WRITES[write], (_, { relay, standbyUrl }) => {
      relay.target = standbyUrl;
      relay.drop();
    });
  },
);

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
