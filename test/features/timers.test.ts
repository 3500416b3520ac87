import { once } from 'node:events';
import pino from 'pino';
import { expect, onTestFinished, test } from 'vitest';
import { startTimers } from '../../src/records/timer-runner.ts';
import { setTimer } from '../../src/records/timers.ts';
import { openTestStore, stoppedClock } from '../support/shop.ts';

const TASK = { kind: 'test' };

async function openTimers() {
  const clock = stoppedClock();
  const store = { ...(await openTestStore()), now: clock.now, log: pino({ level: 'silent' }) };
  return {
    clock,
    set: (seconds, task = TASK, key = 'key') =>
      store.db.write((tx) => setTimer(tx, task, key, new Date(clock.in(seconds)))),
    waits: async () => (await store.db.reader.timer.findMany()).map(({ dueAt }) => (dueAt - clock.now()) / 1000),
    start(run, ...others) {
      const timers = startTimers(store, [{ ...TASK, run }, ...others], 0.01);
      onTestFinished(timers.stop);
      return timers.caughtUp;
    },
  };
}

test('a task that fails comes again after ever longer pauses, and then no more', async () => {
  const { clock, set, waits, start } = await openTimers();
  await set(0);
  await start(async (_store, _key, tries) => tries === 3 || Promise.reject(new Error('Not yet')));
  for (const pause of [5, 10]) {
    await expect.poll(waits).toEqual([pause]);
    clock.advance(pause);
  }
  await expect.poll(waits).toEqual([]);
});

test('a task that hangs in one instance passes to another when its lease ends, and blocks no write', async () => {
  const { clock, set, waits, start } = await openTimers();
  const runs = [];
  let release = null;
  await set(0);
  start(
    () =>
      new Promise((resolve) => {
        release = resolve;
      }),
  );
  await expect.poll(() => release).not.toBeNull();
  await start(async (_store, key, tries) => runs.push([key, tries]));
  expect([runs, await waits()]).toEqual([[], [30]]);
  clock.advance(30);
  await expect.poll(waits).toEqual([]);
  expect(runs).toEqual([['key', 2]]);
  release();
});

test("a timer that is set again while it runs stays, and so does one of a later version's kind", async () => {
  const { set, waits, start } = await openTimers();
  await set(-1, { kind: 'unknown' });
  await set(0);
  await start(() => set(7));
  expect((await waits()).sort()).toEqual([-1, 7]);
});

test('a task that gives a time comes again then, with its tries forgotten', async () => {
  const { clock, set, waits, start } = await openTimers();
  const runs = [];
  await set(0);
  await start(async (_store, _key, tries) => runs.push(tries) === 1 && new Date(clock.in(600)));
  expect(await waits()).toEqual([600]);
  clock.advance(600);
  await expect.poll(waits).toEqual([]);
  expect(runs).toEqual([1, 1]);
});

test('many tasks of one kind that hang hold up no other kind, and then all of them run', async () => {
  const { set, waits, start } = await openTimers();
  const [hung, done, release] = [new Set(), [], new AbortController()];
  const released = once(release.signal, 'abort');
  for (let key = 0; key < 50; key++) await set(-1, TASK, String(key));
  start(async (_store, key) => hung.add(key) && released, {
    kind: 'other',
    run: async (_store, key) => done.push(key),
  });
  onTestFinished(() => release.abort());
  await expect.poll(() => hung.size).toBe(20);
  await set(0, { kind: 'other' });
  await expect.poll(() => done).toEqual(['key']);
  release.abort();
  await expect.poll(waits).toEqual([]);
  expect(hung.size).toBe(50);
});

test('a long task keeps its lease while it runs, and is cut off if it loses it', async () => {
  const { clock, set, waits, start } = await openTimers();
  const runs = [];
  const long = {
    kind: 'long',
    isLong: true,
    run: (_store, _key, _tries, cutOff) => runs.push(cutOff) && once(cutOff, 'abort'),
  };
  await set(0, long);
  for (let instance = 0; instance < 2; instance++) start(() => {}, long);
  await expect.poll(() => runs).toHaveLength(1);
  for (let round = 0; round < 3; round++) {
    clock.advance(20);
    await expect.poll(waits).toEqual([30]);
  }
  expect(runs.map(({ aborted }) => aborted)).toEqual([false]);
  await set(1000, long);
  clock.advance(20);
  await expect.poll(() => runs[0].aborted).toBe(true);
});
