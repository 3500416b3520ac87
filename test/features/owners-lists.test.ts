import { expect, test } from 'vitest';
import { newUser, openSecuredShop } from '../support/accounts.ts';
import { checkOut, step } from '../support/basket.ts';
import { openShop } from '../support/shop.ts';

const idsOf = async (client, field) =>
  (await client.ask(`{ ${field} { nodes { restId } } }`)).nodes.map(({ restId }) => restId);

test('maxStock finds what runs low, also within a genre, and never an album without a stock', async () => {
  const shop = await openShop();
  for (const stock of [0, 2, 3, undefined]) await shop.create('Album', { stock, genres: stock === 0 ? [] : ['Jazz'] });
  await shop.create('Sku', { albumId: '4', initialStock: 1 });
  expect(await idsOf(shop, 'albums(filter: { maxStock: 2 })')).toEqual(['1', '2']);
  expect(await idsOf(shop, 'albums(filter: { maxStock: 2, inStock: true })')).toEqual(['2']);
  expect(await idsOf(shop, 'albums(filter: { maxStock: 2, genre: "Jazz" })')).toEqual(['2']);
});

test("a checkout is found by its number, its tracking number or its buyer's login, and only by who may see it", async () => {
  const { admin, member, other, ...shop } = await openSecuredShop({ sample: true });
  const odd = await newUser(shop, 'a_b', 'MEMBER', admin);
  for (const buyer of [member, other, odd]) await checkOut(buyer);
  await step(admin, 'MarkPaid', { restId: 1 });
  await step(admin, 'Ship', { restId: 1 }, 'trackingNumber: "RR9"');
  const found = (search, client = admin) => idsOf(client, `checkouts(filter: { search: ${JSON.stringify(search)} })`);

  const expected = {
    '#2': ['2'],
    ' 3 ': ['3'],
    RR9: ['1'],
    OTHER: ['2'],
    'a_b@example.com': ['3'],
    '': ['1', '2', '3'],
  };
  for (const [search, ids] of Object.entries(expected)) expect(await found(search), search).toEqual(ids);
  for (const search of ['%', 'o_her', '\\', '99999999999999999999']) expect(await found(search), search).toEqual([]);
  expect([await found('2', member), await found('other', member)]).toEqual([[], []]);
  expect(await idsOf(admin, 'orders(orderBy: NEWEST)')).toEqual(['3', '2', '1']);
});

test('users are found by role and by a part of a login', async () => {
  const { admin, editor, other } = await openSecuredShop();
  expect(await idsOf(admin, 'users(filter: { role: ADMIN })')).toEqual([admin.user.restId]);
  expect(await idsOf(admin, 'users(filter: { search: "THER@" })')).toEqual([other.user.restId]);
  expect(await idsOf(admin, 'users(filter: { role: EDITOR, search: "example" })')).toEqual([editor.user.restId]);
});

test('files come newest first, with a small copy of each picture', async () => {
  const shop = await openShop({ sample: true });
  expect(await idsOf(shop, 'files(orderBy: NEWEST)')).toEqual((await idsOf(shop, 'files')).toReversed());
  const [{ url, small }] = (await shop.ask('{ files { nodes { url small: url(width: 100) } } }')).nodes;
  expect(small).toBe(`${url}?width=160`);
});

test('a revision leads to the next of its record, and the last to the record', async () => {
  const shop = await openShop({ sample: true });
  for (const [id, title] of [
    [1, 'Second'],
    [2, 'Other'],
    [1, 'Third'],
  ])
    await shop.update('Album', id, { title });
  await shop.remove('Album', 2);
  const { nodes } = await shop.ask('{ revisions { nodes { type next { fields } node { ... on Album { title } } } } }');
  expect(nodes.map(({ type, next, node }) => [type, next?.fields.title, node?.title])).toEqual([
    ['Album', undefined, undefined],
    ['Album', undefined, 'Third'],
    ['Album', 'Other', undefined],
    ['Album', 'Second', 'Third'],
  ]);
});

test('a preview is what the article will be, and the shop tells its time zone', async () => {
  const shop = await openShop({
    publicUrl: 'http://localhost/store',
    maxContent: 60,
    timeZone: 'Asia/Tokyo',
    storefront: true,
  });
  const content = '**a** <script>b</script> ![c](/static/d.png)';
  const preview = 'query ($content: String!) { articlePreview(content: $content) }';
  expect(await shop.ask(preview, { content })).toBe(
    (await shop.create('Article', { content }, 'contentHtml')).contentHtml,
  );
  expect(await shop.codeOf(preview, { content: 'a'.repeat(61) })).toBe('BAD_USER_INPUT');
  expect(await shop.ask('{ shop { timeZone storefront } }')).toEqual({
    timeZone: 'Asia/Tokyo',
    storefront: '/store/shop/',
  });
});

test("an album's sales can be listed newest first", async () => {
  const shop = await openShop();
  const { id } = await shop.create('Album');
  for (const title of ['First', 'Second', 'Third']) await shop.create('Sku', { title, albumId: id });
  const { sales } = await shop.ask('{ album(id: 1) { sales(first: 2, orderBy: NEWEST) { nodes { title } } } }');
  expect(sales.nodes).toEqual([{ title: 'Third' }, { title: 'Second' }]);
});
