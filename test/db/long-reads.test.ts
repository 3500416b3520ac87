import { expect, test } from 'vitest';
import { wasStopped } from '../../src/db/faults.ts';
import { guarded } from '../../src/db/sqlite/guard.ts';
import { times } from '../support/client.ts';
import { numbersIn, ON_SERVER } from '../support/place.ts';
import { openShop, openTestStore } from '../support/shop.ts';

const ALBUMS = 5000;

/** As after an import, they all have one time. */
async function openLargeShop(settings) {
  const shop = await openShop({ cache: false, ...settings });
  await shop.create('Album');
  const columns = '"title", "artist", "sortArtist", "searchText", "createdAt", "updatedAt"';
  await shop.place.sql(
    `INSERT INTO "Album" ("restId", "price", "sortTitle", ${columns})
     SELECT '' || i, i % 7, '' || i, ${columns} FROM ${numbersIn(2, 1000)}, "Album"`,
  );
  for (let thousand = 1; thousand < ALBUMS / 1000; thousand++) {
    await shop.place.sql(
      `INSERT INTO "Album" ("restId", "price", "sortTitle", ${columns})
       SELECT '${thousand}-' || "restId", "price", "sortTitle", ${columns} FROM "Album" ORDER BY "id" LIMIT 1000`,
    );
  }
  return shop;
}

test('a deep numbered page, and a page among ties, are those of the plain way', async () => {
  const shop = await openLargeShop();
  const plain = await openShop({ place: shop.place, plain: true });
  const page = '{ nodes { restId price } pageInfo { hasNextPage endCursor } }';
  for (const list of ['orderBy: OLDEST', 'orderBy: TITLE_DESC', 'orderBy: PRICE_ASC, filter: { minPrice: 0.01 }']) {
    for (const offset of [1999, 2000, 4270, 4990, 5000]) {
      const query = `{ albums(${list}, offset: ${offset}) ${page} }`;
      const found = await shop.ask(query);
      expect(found, query).toEqual(await plain.ask(query));
      if (found.nodes.length === 0) continue;
      const next = await shop.ask(`{ albums(${list}, after: "${found.pageInfo.endCursor}") ${page} }`);
      expect(next, query).toEqual(await plain.ask(`{ albums(${list}, offset: ${offset + 20}) ${page} }`));
    }
  }
});

/** It counts to `last`, which for a large one never ends. */
const countTo = (client, last) =>
  client.$queryRaw`WITH RECURSIVE n(i) AS (SELECT 1 UNION ALL SELECT i + 1 FROM n WHERE i < ${last}) SELECT count(*) AS n FROM n`;

test.skipIf(ON_SERVER)('long reads hold up no other read or write, and stop when nobody waits', async () => {
  const { db } = await openTestStore();
  let isWaiting = true;
  // More than there are threads.
  const endless = times(5, () =>
    countTo(
      db.readerWhile(() => isWaiting),
      1e15,
    ).catch(wasStopped),
  );
  await db.write((tx) => tx.counter.create({ data: { name: 'a', value: 1 } }));
  expect(await db.reader.counter.count({ where: { name: 'a' } })).toBe(1);
  const long = countTo(db.reader, 500_000);
  isWaiting = false;
  expect(await Promise.all(endless)).toEqual(times(5, () => true));
  expect(await long).toEqual([{ n: 500_000n }]);
});

test.skipIf(ON_SERVER)('closing the database stops a long read', async () => {
  const { db } = await openTestStore();
  const endless = countTo(db.reader, 1e15).catch(wasStopped);
  await countTo(db.reader, 500_000);
  await db.close();
  expect(await endless).toBe(true);
});

/** A shop in which the list of genres never ends. */
async function openStuckShop(settings) {
  const shop = await openShop({ sample: true, cache: false, ...settings });
  await shop.place.sql('ALTER TABLE "Genre" RENAME TO "Real"');
  // A view is not part of the statement's text, so it needs the guard that any WHERE there gets.
  const endless = guarded(numbersIn(1, 1e15));
  await shop.place.sql(`CREATE VIEW "Genre" AS SELECT "Real".* FROM ${endless} CROSS JOIN "Real" LIMIT -1`);
  return shop;
}

const ENDLESS = '{ genres { nodes { name } } }';

test.skipIf(ON_SERVER)('a statement is stopped when its time is up, and the answer names the limit', async () => {
  const shop = await openStuckShop({ handleTimeout: 1 });
  const { errors } = await shop.graphql(ENDLESS);
  expect(errors).toMatchObject([{ message: expect.stringContaining('GIMLET_HANDLE_TIMEOUT') }]);
});

test.skipIf(ON_SERVER)('callers that leave give their threads back', async () => {
  const shop = await openStuckShop({ handleTimeout: 600 });
  const leave = new AbortController();
  const url = `${shop.url}/graphql?query=${ENDLESS}`;
  const left = times(3, () => fetch(url, leave).catch(({ name }) => name));
  await shop.create('Article', { content: 'a'.repeat(400_000) });
  expect((await shop.get('/albums/1')).json.title).toBe('Blue Train');
  leave.abort();
  expect(await Promise.all(left)).toEqual(times(3, () => 'AbortError'));
  // Long enough to need a thread.
  await shop.place.sql('DROP VIEW "Genre"');
  await shop.place.sql(
    `CREATE VIEW "Genre" AS SELECT "Real".* FROM ${numbersIn(1, 100_000)} CROSS JOIN "Real" LIMIT -1`,
  );
  expect(await shop.ask('{ genres { totalCount } }')).toEqual({ totalCount: 400_000 });
});
