import { setTimeout as sleep } from 'node:timers/promises';
import { expect, test } from 'vitest';
import { Unavailable } from '../../src/db/faults.ts';
import { times } from '../support/client.ts';
import { ON_SERVER } from '../support/place.ts';
import { openShop, openTestStore } from '../support/shop.ts';

const add = (tx, name) => tx.category.create({ data: { name, key: name } });
const names = async (db) => (await db.reader.category.findMany({ orderBy: { id: 'asc' } })).map(({ name }) => name);

test("one write's rollback takes no other write with it, and nobody reads it meanwhile", async () => {
  const { db } = await openTestStore();
  let seenMeanwhile = null;
  const outcomes = await Promise.allSettled([
    db.write((tx) => add(tx, 'before')),
    db.write(async (tx) => {
      await add(tx, 'doomed');
      seenMeanwhile = await names(db);
      throw new Error('changed my mind');
    }),
    db.write((tx) => add(tx, 'before')),
    db.write((tx) => add(tx, 'after')),
  ]);
  expect(outcomes.map(({ status }) => status)).toEqual(['fulfilled', 'rejected', 'rejected', 'fulfilled']);
  expect(seenMeanwhile).toEqual([]);
  expect(await names(db)).toEqual(['before', 'after']);
});

test('waiting writes commit together, in arrival order, and are readable once answered', async () => {
  const { db } = await openTestStore();
  const seen = await Promise.all(times(20, (index) => db.write((tx) => add(tx, `${index}`)).then(() => names(db))));
  expect(seen).toEqual(times(20, () => times(20, String)));
});

test('a grouped write that throws is retried alone, and spares its neighbours', async () => {
  const { db } = await openTestStore();
  const addAll = async (tx, items) => {
    await tx.category.createMany({ data: items.map((name) => ({ name, key: name })) });
    return items;
  };
  const outcomes = await Promise.allSettled(['a', 'b', 'a', 'c'].map((name) => db.writeGrouped(addAll, name)));
  expect(outcomes.map(({ value }) => value)).toEqual(['a', 'b', undefined, 'c']);
  expect(await names(db)).toEqual(['a', 'b', 'c']);
});

test.skipIf(ON_SERVER)('the SQLite writer syncs each commit to the disk', async () => {
  const { db } = await openTestStore();
  const pragma = async (name) => Object.values((await db.write((tx) => tx.$queryRawUnsafe(`PRAGMA ${name}`)))[0])[0];
  expect([await pragma('journal_mode'), Number(await pragma('synchronous'))]).toEqual(['wal', 2]);
});

test('a write waits for another process, and reads go on meanwhile', async () => {
  const shop = await openShop({ sample: true });
  const unlock = await shop.place.lock();
  const write = shop.http('POST', '/albums', { title: 'Patient' });
  await sleep(100);
  expect((await shop.get('/albums')).json).toHaveLength(3);
  await unlock();
  expect((await write).status).toBe(201);
});

test('a write that waits too long gets 503 with Retry-After, and is never applied', async () => {
  const shop = await openShop({ writeWait: 0.1 });
  const unlock = await shop.place.lock();
  const reply = await shop.http('POST', '/albums', { title: 'Too late' });
  await unlock();
  expect([reply.status, reply.headers['retry-after']]).toEqual([503, '1']);
  expect(reply.json.message).toContain('GIMLET_WRITE_WAIT');
  await shop.create('Album', { title: 'In time' });
  expect((await shop.get('/albums')).json.map(({ title }) => title)).toEqual(['In time']);
});

test('the queue is bounded', async () => {
  const { db } = await openTestStore({ writeQueue: 3 });
  const outcomes = await Promise.allSettled(times(5, (index) => db.write((tx) => add(tx, `${index}`))));
  expect(outcomes.map(({ reason }) => reason instanceof Unavailable)).toEqual([false, false, false, true, true]);
  expect(await names(db)).toEqual(['0', '1', '2']);
});
