import { expect, test } from 'vitest';
import { codesOf, times } from '../../support/client.ts';
import { numbersIn } from '../../support/place.ts';
import { gimlet, spawnShop } from '../../support/program.ts';
import { openShop } from '../../support/shop.ts';

const pricesIn = async (shop) => (await shop.ask('{ albums { nodes { price } } }')).nodes.map(({ price }) => price);

test('a percentage is exact, and rounds half up', async () => {
  const shop = await openShop();
  for (const [price, percent, expected] of [
    ['0.05', 10, '0.06'],
    ['0.04', 10, '0.04'],
    ['1.15', -10, '1.04'],
    ['5.00', 0.1, '5.01'],
    ['5.00', 0.7, '5.04'],
    ['50000000.00', 1e-8, '50000000.01'],
    ['909090909090.90', 10, '999999999999.99'],
    ['0.01', 1e15, '100000000000.01'],
    ['9.99', -100, '0.00'],
  ]) {
    const { restId } = await shop.create('Album', { price });
    expect(
      (await shop.write(`albumsReprice(filter: { restIds: ["${restId}"] }, percent: ${percent})`, 'count')).count,
    ).toBe(1);
    expect((await pricesIn(shop)).at(-1), `${price} by ${percent}`).toBe(expected);
  }
});

test('only the filter changes, once, with its regular SKUs and revisions but not its sales', async () => {
  const shop = await openShop({ sample: true });
  const { count } = await shop.write('albumsReprice(filter: { genre: "jazz", minPrice: 30 }, percent: 100)', 'count');
  expect([count, await pricesIn(shop)]).toEqual([2, ['113.98', '17.99', '79.98']]);
  const { data } = await shop.graphql(
    '{ albums { nodes { version offer { salePrice } } } revisions { nodes { fields } } }',
  );
  expect(data.albums.nodes.map(({ version, offer }) => [version, offer.salePrice])).toEqual([
    [2, '39.90'],
    [1, '17.99'],
    [2, '79.98'],
  ]);
  expect(data.revisions.nodes.map(({ fields }) => [fields.price, fields.genres])).toEqual([
    ['39.99', ['Jazz', 'Vocal']],
    ['56.99', ['Jazz', 'Hard bop']],
  ]);
});

test('one price that would be too high refuses all of them', async () => {
  const shop = await openShop();
  await gimlet(['import', 'albums', '-'], {
    place: shop.place,
    input: `title,price\n${'a,1\n'.repeat(600)}b,999999999999\n`,
  });
  for (const percent of [10, -100.01, '1e308'])
    expect(codesOf(await shop.write(`albumsReprice(percent: ${percent})`))).toEqual(['INVALID']);
  expect([await pricesIn(shop), await shop.ask('{ revisions { totalCount } }')]).toEqual([
    times(20, () => '1.00'),
    { totalCount: 0 },
  ]);
});

test('a catalogue that is larger than the heap is repriced', { timeout: 180_000 }, async () => {
  const writer = await openShop();
  await writer.create('Album', { description: '长'.repeat(4000) });
  const columns =
    '"title", "artist", "price", "sortTitle", "sortArtist", "searchText", "createdAt", "updatedAt", "description"';
  await writer.place.sql(
    `INSERT INTO "Album" ("restId", ${columns}) SELECT '' || i, ${columns} FROM ${numbersIn(2, 21_000)}, "Album"`,
  );
  const shop = await spawnShop({ place: writer.place, env: { NODE_OPTIONS: '--max-old-space-size=160' } });
  expect((await shop.write('albumsReprice(percent: 50)', 'count')).count).toBe(21_000);
  expect(await shop.ask('{ albums(filter: { minPrice: 1.5, maxPrice: 1.5 }) { totalCount } }')).toEqual({
    totalCount: 21_000,
  });
});
