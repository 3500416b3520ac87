import { readdirSync, readFileSync, truncateSync, utimesSync, writeFileSync } from 'node:fs';
import { join } from 'node:path';
import { expect, test } from 'vitest';
import { timersDone } from '../../support/basket.ts';
import { openBucket, refusal } from '../../support/bucket.ts';
import { times } from '../../support/client.ts';
import { newPlace, scratchFolder } from '../../support/place.ts';
import { gimlet } from '../../support/program.ts';
import { openShop, stoppedClock } from '../../support/shop.ts';

const [HOUR, DAY] = [3600, 86_400];

const statusOf = (shop) => shop.ask('{ backups { lastSuccessAt every keep isOverdue } }');
const daysIn = (names) => names.map((name) => name.replace(/^gimlet-203001(\d\d)T\w+-\w+\.backup/, '$1')).sort();

async function openScheduled({ clock = stoppedClock(), ...settings }) {
  const shop = await openShop({ sample: true, clock, timerPoll: 0.01, backupKeep: 2, ...settings });
  /** Moves the clock, and waits for the backup that is then due. */
  async function backUpAfter(seconds) {
    clock.advance(seconds);
    const scheduled = `SELECT "value" FROM "Counter" WHERE "name" = 'backup:scheduled'`;
    await expect.poll(async () => Number((await shop.place.sql(scheduled))[0]?.value)).toBe(clock.now().getTime());
    await timersDone(shop, clock);
  }
  return { ...shop, clock, backUpAfter };
}

test("a backup is made at the start and after each of the shop's midnights, and the newest are kept", async () => {
  const backupTo = scratchFolder();
  for (const name of ['notes.txt', '.incoming-1.7.partial']) {
    writeFileSync(join(backupTo, name), 'a');
    utimesSync(join(backupTo, name), 0, 0);
  }
  const shop = await openScheduled({ backupTo, timeZone: 'Asia/Shanghai' });
  shop.clock.advance(15.9 * HOUR);
  await (await openScheduled({ place: shop.place, clock: shop.clock, backupTo, timeZone: 'Asia/Shanghai' })).close();
  expect(daysIn(readdirSync(backupTo))).toEqual(['01', 'notes.txt']);
  await shop.backUpAfter(0.1 * HOUR);
  await shop.create('Album');
  await shop.backUpAfter(DAY);
  await shop.backUpAfter(DAY);
  expect(daysIn(readdirSync(backupTo))).toEqual(['02', '03', 'notes.txt']);
  expect(await statusOf(shop)).toEqual({
    lastSuccessAt: '2030-01-03T16:00:00.000Z',
    every: DAY,
    keep: 2,
    isOverdue: false,
  });
  expect((await shop.get('/metrics')).text).toContain(
    `gimlet_backup_last_success_timestamp_seconds ${shop.clock.now() / 1000}`,
  );

  const place = await newPlace();
  expect(await gimlet(['restore', join(backupTo, readdirSync(backupTo)[1])], { place })).toMatchObject({ status: 0 });
  const restored = await openShop({ place });
  expect([(await restored.get('/albums')).json.length, await place.sql('SELECT * FROM "Timer"')]).toEqual([4, []]);
  expect(await statusOf(restored)).toEqual({ lastSuccessAt: null, every: null, keep: null, isOverdue: false });
});

test('of several instances one makes each backup, and one that is not set up for it leaves it alone', async () => {
  const [bucket, clock] = [await openBucket(), stoppedClock()];
  const place = await newPlace();
  const sent = [];
  bucket.fault = ({ method, url }) =>
    void (method === 'PUT' && url.includes('/backups/') && sent.push(url.split('/').at(-1)));
  await openShop({ place: bucket.beside(place), sample: true, clock, timerPoll: 0.01 });
  const [shop] = await Promise.all(
    times(3, () => openScheduled({ place: bucket.beside(place), clock, backupTo: 'bucket' })),
  );
  for (const seconds of [0, DAY, DAY]) await shop.backUpAfter(seconds);
  expect([daysIn(sent), daysIn(bucket.keys('backups'))]).toEqual([
    ['01', '02', '03'],
    ['02', '03'],
  ]);

  const fresh = bucket.beside(await newPlace());
  const restore = (name) => gimlet(['restore', '--from-bucket', name], { place: fresh });
  expect(await restore('yesterday')).toMatchObject({
    status: 1,
    stderr: expect.stringContaining(sent.slice(1).join(', ')),
  });
  expect(await restore('latest')).toMatchObject({ status: 0, stderr: `Fetching ${sent[2]}\n` });
  expect((await (await openShop({ place: fresh })).get('/albums')).json).toHaveLength(3);
});

test.for([
  ['is down', (...exchange) => refusal(503, 'ServiceUnavailable')(...exchange)],
  [
    'gives back other bytes',
    ({ method, url }, response) => method === 'GET' && /backup$/.test(url) && response.end('Other'),
  ],
])('while the bucket %s no older backup is removed, the owner is told, and it is tried again', async ([, fault]) => {
  const bucket = await openBucket();
  const shop = await openScheduled({ place: bucket.beside(await newPlace()), backupTo: 'bucket', backupKeep: 1 });
  bucket.fault = fault;
  shop.clock.advance(2 * DAY);
  await expect.poll(() => shop.place.sql('SELECT "tries" FROM "Timer" WHERE "claim" IS NULL')).toEqual([{ tries: 1 }]);
  expect(daysIn(bucket.keys('backups'))).toEqual(['01']);
  expect(await statusOf(shop)).toMatchObject({ lastSuccessAt: '2030-01-01T00:00:00.000Z', isOverdue: true });
  bucket.fault = () => {};
  await shop.backUpAfter(5);
  expect([daysIn(bucket.keys('backups')), (await statusOf(shop)).isOverdue]).toEqual([['03'], false]);
});

test('a backup that lacks an upload is kept apart, counts as no success, and costs no whole one', async () => {
  const bucket = await openBucket();
  const shop = await openScheduled({ place: bucket.beside(await newPlace()), backupTo: 'bucket', backupKeep: 1 });
  truncateSync(bucket.fileOf(`uploads/${bucket.keys('uploads')[0]}`), 1);
  for (const seconds of [DAY, DAY]) await shop.backUpAfter(seconds);
  expect(daysIn(bucket.keys('backups'))).toEqual(['01', '03.incomplete']);
  const { stderr } = await gimlet(['restore', '--from-bucket', 'latest'], { place: shop.place });
  expect(stderr).toContain('The latest backup lacks an upload');
  expect(await statusOf(shop)).toMatchObject({ lastSuccessAt: '2030-01-01T00:00:00.000Z', isOverdue: true });
});

test("a server that has lost its store never removes that store's backups", async () => {
  const [backupTo, clock] = [scratchFolder(), stoppedClock()];
  await (await openScheduled({ backupTo, clock })).close();
  const [name] = readdirSync(backupTo);
  const good = readFileSync(join(backupTo, name));
  clock.advance(DAY);
  const empty = await openScheduled({ backupTo, clock, sample: false, backupKeep: 1 });
  await empty.backUpAfter(DAY);
  expect([daysIn(readdirSync(backupTo)), readFileSync(join(backupTo, name))]).toEqual([['01', '03'], good]);
});

test('backups cannot go to the public folder', async () => {
  const publicDir = scratchFolder();
  await expect(openShop({ publicDir, backupTo: join(publicDir, 'new/backups') })).rejects.toThrow('cannot be public');
});
