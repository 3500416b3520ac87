import { isDeepStrictEqual } from 'node:util';
import { expect, test } from 'vitest';
import { rootFields } from '../fuzz/operations.ts';
import { timersDone } from '../support/basket.ts';
import { seededDice } from '../support/dice.ts';
import { spawnShop } from '../support/program.ts';
import { addBuyers } from '../support/sale.ts';
import { openShop, stoppedClock } from '../support/shop.ts';
import { READS, writesOf } from './cache-model.ts';

const SEED = Number(process.env.FUZZ_SEED ?? 1);
const PASSES = 3;

/** These change nothing that a visitor can read, or do so as one of the others does. */
const UNSEEN =
  /^(apiKey|download|email|password|phone|session|sign|todo|webhook|file(Delete|Upload)|user(Create|Update)|checkout(Ship|SetTracking)|articleViewByName)/;

test('the model has every mutation that could change what a visitor reads', () => {
  const modelled = Object.keys(writesOf({ dice: {} }));
  expect(rootFields('mutation').filter(({ name }) => !modelled.includes(name) && !UNSEEN.test(name))).toEqual([]);
});

test('a cached server answers as an uncached one does, after every kind of write by either of two processes', async () => {
  const [dice, clock] = [seededDice(SEED), stoppedClock(new Date().toISOString())];
  const settings = { clock, access: 'secured', rateLimit: 0, timerPoll: 0.05 };
  const cached = await openShop({ ...settings, sample: true });
  const { place } = cached;
  const [key] = await addBuyers(cached, 1);
  await place.sql(`UPDATE "User" SET "role" = 'ADMIN' WHERE "id" = 1000`);
  await place.sql('UPDATE "Article" SET "authorId" = 1000');
  const uncached = await openShop({ ...settings, place, cache: false });
  const second = await spawnShop({ place, env: { GIMLET_RATE_LIMIT: '0' } });
  const answers = new Map(READS.map((query) => [query, new Set()]));

  async function compare(query, after) {
    const [expected, actual] = [await uncached.ask(query), await cached.ask(query)];
    answers.get(query).add(JSON.stringify(expected));
    // Views are saved a second later, which may be between the two.
    const isRacing = !isDeepStrictEqual(actual, expected) && !isDeepStrictEqual(await uncached.ask(query), expected);
    if (!isRacing) expect(actual, `${query} after ${after}`).toEqual(expected);
  }

  const writes = Object.entries(writesOf({ dice, clock, place }));
  for (let pass = 0; pass < PASSES; pass++) {
    for (const [, [name, write]] of writes.map((each) => [dice.below(1000), each]).sort(([a], [b]) => a - b)) {
      await write(dice.pick([cached, second]).with(key));
      if (name === 'timers') await timersDone(cached, clock);
      await Promise.all(READS.map((query) => compare(query, name)));
    }
  }
  // Or the writes would have tested nothing.
  expect(READS.filter((query) => answers.get(query).size < 2)).toEqual([]);
});
