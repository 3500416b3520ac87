import { expect, test } from 'vitest';
import { newPlace, sqlitePlace } from '../support/place.ts';
import { buy } from '../support/sale.ts';
import { openShop } from '../support/shop.ts';

/** Texts that some collation takes for one, or that some SQL mode would read in another way. */
const NEAR = [
  'a',
  'A',
  'a ',
  'a\t',
  'á',
  'ß',
  'ss',
  '😀',
  '😁',
  '\uffff',
  "it's",
  '"a"',
  'a\\',
  "\\'",
  '?',
  '/*',
  '0',
  'NULL',
];

/** They differ only in the last of 600 characters, of three bytes each. */
const LONG = ['二', '一', '三'].map((last) => '唱'.repeat(599) + last);

async function answersOn(place) {
  const shop = await openShop({ place, maxTitle: 600, maxSkuTitle: 600 });
  const answers = [];
  for (const text of NEAR) await shop.http('POST', '/albums', { id: text, title: text, artist: text });
  for (const text of LONG) await shop.create('Album', { title: text, artist: text, genres: ['Long'] });
  for (const text of [...NEAR, ...LONG]) {
    const query = `query ($text: String!) { albums(filter: { search: $text }) { nodes { restId } } }`;
    answers.push(await shop.ask(query, { text }), (await shop.get(`/albums/${encodeURIComponent(text)}`)).json);
  }
  const byTitle =
    'albums(first: 50, orderBy: TITLE_ASC) { nodes { restId title description } facets { artists { count artist { name } } } }';
  for (const field of [
    byTitle,
    `genres { nodes { ${byTitle} } }`,
    'artists(first: 50) { nodes { name albums { totalCount } } }',
  ])
    answers.push(await shop.ask(`{ ${field} }`));

  const window = { startsAt: '1000-01-01T00:00:00.001Z', endsAt: '9999-12-31T23:59:59.999Z' };
  const sale = { title: '😀'.repeat(600), initialStock: 50, perBuyerLimit: 50, ...window };
  answers.push(await shop.create('Sku', sale, 'title startsAt endsAt'));
  for (const idempotencyKey of [...NEAR, ...NEAR]) answers.push((await buy(shop, { idempotencyKey })).order.restId);
  return answers;
}

test('texts that are nearly alike, long titles and far times give the answers that SQLite gives', async () => {
  const expected = await answersOn(sqlitePlace());
  expect(new Set(expected.slice(-NEAR.length)).size).toBe(NEAR.length);
  expect(await answersOn(await newPlace())).toEqual(expected);
});
