import { expect } from 'vitest';
import { openRelay, through } from './relay.ts';
import { auditStock } from './sale.ts';
import { openShop } from './shop.ts';

/** Short, since each statement of each write waits for it, but longer than a busy machine's pauses. */
export const STALL = 0.8;

export async function openRelayedShop(place, settings) {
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

/** Each write, marked with a number of its own, and how many rows of each kind that number must find if it is saved. */
export const WRITES = {
  purchase: {
    send: (shop, mark) => shop.http('POST', '/seckillskus/1/orders', undefined, { 'idempotency-key': `${mark}` }),
    saved: (mark) => `SELECT "id" FROM "Order" WHERE "idempotencyKey" = '${mark}'`,
  },
  article: {
    send: (shop, mark) => shop.http('POST', '/articles', { title: `${mark}`, categories: [`${mark}`] }),
    saved: (mark) =>
      `SELECT "title" FROM "Article" WHERE "title" = '${mark}' UNION SELECT "name" FROM "Category" WHERE "name" = '${mark}'`,
  },
};

async function expectLogToAgree({ place }) {
  const listed = async (column, from) =>
    (await place.sql(`SELECT "${column}" AS name FROM ${from} ORDER BY "id"`)).map(({ name }) => String(name));
  const logged = (subject) => listed('restId', `"Change" WHERE "subject" = '${subject}'`);
  const articles = await listed('restId', '"Article"');
  expect([await logged('ORDER'), await logged('ARTICLE')]).toEqual([await auditStock({ place }), articles]);
  expect(await place.sql('SELECT 1 FROM "ArticleCategory"')).toHaveLength(articles.length);
}

/** What a new connection, a connection that goes back to its pool, and the watch for silence send. */
const NO_PART_OF_A_WRITE =
  /pg_is_in_recovery|pg_stat_activity|processlist|^SELECT @@|^SET (NAMES|SESSION|\/|wait_timeout = \d+$)/;

/** Has `fault` strike at each statement of a write in turn. Every answer must be true. */
export async function strikeEachStatement(shop, { send, saved }, fault) {
  const { relay, place } = shop;
  const primaryUrl = relay.target;
  await shop.create('Sku', { initialStock: 1000, perBuyerLimit: 1000 });
  const outcomes = [];

  for (let turn = 1, struck = ''; struck !== 'COMMIT'; turn++) {
    let seen = 0;
    relay.onStatement = (statement, link) => {
      if (NO_PART_OF_A_WRITE.test(statement) || ++seen !== turn) return;
      struck = statement;
      fault(link, shop);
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
}
