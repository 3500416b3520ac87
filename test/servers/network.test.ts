import { setTimeout as sleep } from 'node:timers/promises';
import { expect, test } from 'vitest';
import { openRelayedShop, strikeEachStatement, WRITES } from '../support/network.ts';
import { newPlace, POSTGRES } from '../support/place.ts';
import { spawnShop } from '../support/program.ts';
import { openRelay, through } from '../support/relay.ts';
import { auditStock } from '../support/sale.ts';
import { openShop, openTestStore } from '../support/shop.ts';

const FAULTS = {
  'all traffic stalls': (_, { relay }) => relay.hold(),
  'one connection stalls': (link) => link.hold(),
  'the answer stalls': (link) => link.holdAnswers(),
  'the connection drops': (link) => link.drop(),
  'the answer is dropped': (link) => link.dropAnswer(),
};

const CASES = Object.keys(FAULTS).flatMap((fault) => Object.keys(WRITES).map((write) => [fault, write]));

test.for(CASES)('when %s at each statement of a new %s in turn, the answer is true', async ([fault, write]) => {
  await strikeEachStatement(await openRelayedShop(await newPlace()), WRITES[write], FAULTS[fault]);
});

test('a purchase whose answer is lost with the database says that it was saved', async () => {
  const shop = await openRelayedShop(await newPlace(), { sample: true });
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

test('a slow statement and a pause in a write are no stall', async () => {
  const { db } = await openTestStore({ place: await newPlace(), dbStatementTimeout: 0, dbStallTimeout: 1 });
  await db.write(async (tx) => {
    await tx.$executeRawUnsafe(`SELECT ${POSTGRES ? 'pg_sleep' : 'sleep'}(2.5)`);
    await sleep(2500);
    await tx.category.create({ data: { name: 'Patient', key: 'patient' } });
  });
  expect(await db.reader.category.count()).toBe(1);
});

test('an instance that is stopped in a write loses the lock, and its write is refused and absent', async () => {
  const place = await newPlace();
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
  const place = await newPlace();
  const relay = await openRelay(place.settings.databaseUrl);
  const shop = await openShop({ place: through(place, `${relay.url}?connect_timeout=600`), dbStallTimeout: 1 });
  relay.onStatement = (statement, link) => {
    if (!/^INSERT INTO \S+Article["`]/.test(statement)) return;
    // The start of the statement gets through, and its text follows slowly.
    process.nextTick(link.hold);
    const trickling = setInterval(link.trickle, 400);
    setTimeout(() => [clearInterval(trickling), link.resume()], 2000);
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
  const shop = await openRelayedShop(await newPlace(), { sample: true });
  await shop.get('/albums');
  shop.relay.hold();
  await shop.close();
  await expect(shop.get('/healthz')).rejects.toThrow();
});

test('connect_timeout waits for a database that takes long to wake', async () => {
  const place = await newPlace();
  const relay = await openRelay(place.settings.databaseUrl);
  const open = (query) => openShop({ place: through(place, relay.url + query) });
  relay.hold();
  const patient = open('?connect_timeout=30');
  await expect(open('')).rejects.toThrow('add connect_timeout=30');
  await sleep(1000);
  relay.resume();
  expect((await (await patient).get('/readyz')).status).toBe(200);
});
