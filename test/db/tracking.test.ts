import { expect, test } from 'vitest';
import { ReadSet } from '../../src/db/tracking/read-set.ts';
import { openShop, openTestStore } from '../support/shop.ts';

// In the schema's own queries, a second read often evicts the result anyway. Each of these reads stands alone.
test.for([
  [
    'a change to a table that only its filter names',
    (client) => client.sku.findMany({ where: { restId: '1', album: { title: { not: 'New' } } } }),
    (shop) => shop.update('Album', 1, { title: 'New' }),
  ],
  [
    'a row that moves to another parent',
    (client) => client.sku.findMany({ where: { albumId: 1 } }),
    (shop) => shop.update('Sku', 1, { albumId: 2 }),
  ],
  [
    'a deletion that the database cascades',
    (client) => client.albumGenre.findMany({ where: { albumId: 2 } }),
    (_, db) => db.write((tx) => tx.album.deleteMany({ where: { id: 2 } })),
  ],
])('a read is outdated by %s', async ([, read, write]) => {
  const shop = await openShop({ sample: true });
  const { db } = await openTestStore({ place: shop.place });
  const [noted, moment] = [new ReadSet(), await db.moment()];
  const before = await read(db.noting(noted).reader);
  const holds = () => db.moment().then(() => db.commits.holds([...noted.marks], moment));

  await shop.create('Todo');
  expect(await holds()).toBe(true);
  await write(shop, db);
  expect(await read(db.reader)).not.toEqual(before);
  expect(await holds()).toBe(false);
});
