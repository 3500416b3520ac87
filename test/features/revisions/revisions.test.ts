import { expect, test } from 'vitest';
import { openSecuredShop } from '../../support/accounts.ts';
import { codesOf, nodeId } from '../../support/client.ts';
import { gimlet } from '../../support/program.ts';
import { buy } from '../../support/sale.ts';
import { openShop, stoppedClock } from '../../support/shop.ts';

const revisionsIn = async (shop, filter) =>
  (
    await shop.ask(
      'query ($filter: RevisionFilter) { revisions(filter: $filter) { nodes { id nodeId action by { name } fields } } }',
      { filter },
    )
  ).nodes;

const restore = (shop, { id }, selection = 'id') => shop.write(`revisionRestore(id: "${id}")`, `node { ${selection} }`);

const undo = async (shop, selection) => restore(shop, (await revisionsIn(shop))[0], selection);

test('every route keeps what was there and who changed it, and purchases and views keep nothing', async () => {
  const { editor, member, admin, ...shop } = await openSecuredShop({ sample: true });
  await editor.update('Album', 1, { title: 'By GraphQL' });
  await editor.http('PATCH', '/albums/1', { title: 'By REST' });
  await admin.http('PUT', '/seckillskus/1', { cost_price: 1 });
  await editor.http('POST', '/column', { name: 'Picks', article: { id: 1 } });
  await editor.http('DELETE', '/articles/1');
  for (const [kind, id] of [
    ['albums', 1],
    ['skus', 1],
    ['articles', 2],
  ])
    for (let run = 0; run < 2; run++)
      await gimlet(['import', kind, '-'], { place: shop.place, input: `id,title\n${id},Imported\n` });
  await Promise.all([buy(member), shop.get('/articles/2'), editor.update('Album', 1, { title: '' })]);

  expect((await revisionsIn(editor)).toReversed()).toMatchObject([
    {
      nodeId: nodeId('Album', 1),
      action: 'UPDATED',
      by: { name: 'editor' },
      fields: {
        title: 'Blue Train',
        price: '56.99',
        genres: ['Jazz', 'Hard bop'],
        metadata: { label: 'Blue Note' },
        version: 1,
      },
    },
    { fields: { title: 'By GraphQL' } },
    { nodeId: nodeId('Sku', 1), by: { name: 'admin' }, fields: { salePrice: '39.90', albumId: '1' } },
    { action: 'UPDATED', fields: { categories: ['Guides'] } },
    { action: 'DELETED', fields: { categories: ['Guides', 'Picks'], content: expect.stringContaining('crackles') } },
    { by: { name: 'Local owner' }, fields: { title: 'By REST' } },
    { fields: { salePrice: '1.00', albumId: '1' } },
    { fields: { albumIds: ['1', '2', '3'] } },
  ]);
  expect((await revisionsIn(editor, { nodeId: nodeId('Article', 1) })).length).toBe(2);
  expect([
    (await revisionsIn(editor, { action: 'DELETED' })).length,
    await revisionsIn(editor, { action: 'CREATED' }),
  ]).toEqual([1, []]);
  expect(await editor.codeOf('{ revisions(filter: { nodeId: "1" }) { totalCount } }')).toBe('BAD_USER_INPUT');
  for (const client of [shop, member])
    expect(await client.ask(`{ node(id: "${nodeId('Revision', 5)}") { id } }`)).toBeNull();
  await admin.remove('User', editor.user.id);
  expect((await revisionsIn(admin)).at(-1).by).toBeNull();
});

test('a deleted album comes back under its ids, in its place, with its links and its present stock', async () => {
  const shop = await openShop({ sample: true });
  const page = `{ albums(first: 3) { edges { cursor node {
    id title year description cover metadata createdAt stock recordedBy { id } genres { id name }
    sales { nodes { id } } articles { nodes { albums { restId } } } } } } skus(filter: { kind: REGULAR }) { nodes { id status image } } }`;
  const before = (await shop.graphql(page)).data;
  const { id: skuId } = before.skus.nodes[0];
  const { order } = await buy(shop, { skuId, quantity: 2 });
  await shop.remove('Album', 1);
  await shop.write(`orderCancel(id: "${order.id}")`);
  const [deletion] = await revisionsIn(shop);
  expect((await restore(shop, deletion, '... on Album { version }')).node).toEqual({ version: 2 });
  expect((await shop.graphql(page)).data).toEqual(before);
  expect(codesOf(await restore(shop, deletion))).toEqual(['TAKEN']);
});

test('links and a cover whose targets have gone or changed hands are left out', async () => {
  const shop = await openShop({ sample: true });
  const { cover } = await shop.ask('{ album(id: 2) { cover } }');
  await shop.remove('Article', 2);
  await shop.remove('Album', 2);
  const [album, article] = await revisionsIn(shop);
  await shop.http('DELETE', cover);
  const stranger = await shop.create('Album', { restId: '2' });
  await shop.write('categoryRename(id: 1, name: "How-tos")');
  await shop.write('categoryDelete(id: 2)');
  expect((await restore(shop, article, '... on Article { albums { restId } categories { name } }')).node).toEqual({
    albums: [{ restId: '1' }, { restId: '3' }],
    categories: [{ name: 'How-tos' }],
  });
  expect((await restore(shop, album)).userErrors).toEqual([
    { code: 'TAKEN', field: ['id'], message: 'Another Album now has the id 2' },
  ]);
  await shop.remove('Album', stranger.id);
  expect((await restore(shop, album, '... on Album { title cover }')).node).toEqual({ title: 'Jeru', cover: null });
});

test("a sale's stock is never rewound, even by an older revision of a deleted one", async () => {
  const shop = await openShop();
  await shop.create('Sku', { salePrice: 5, initialStock: 10 });
  await shop.update('Sku', 1, { salePrice: 6, initialStock: 4 });
  await buy(shop);
  const terms = '... on Sku { salePrice initialStock remainingStock }';
  expect((await undo(shop, terms)).node).toEqual({ salePrice: '5.00', initialStock: 4, remainingStock: 3 });
  expect((await undo(shop, terms)).node.salePrice).toBe('6.00');

  await gimlet(['import', 'skus', '-'], { place: shop.place, input: 'id,title,price,raw_stock,stock\n7,a,5,10,8\n' });
  await shop.update('Sku', 7, { salePrice: 6, initialStock: 3 });
  const [older] = await revisionsIn(shop);
  await shop.remove('Sku', 7);
  expect((await restore(shop, older, terms)).node).toEqual({ salePrice: '5.00', initialStock: 3, remainingStock: 1 });
});

test('an article comes back with its date, views, redirects and plan, unless its permalink is taken', async () => {
  const clock = stoppedClock();
  const shop = await openShop({ clock, timerPoll: 0.01 });
  const { publishedAt } = await shop.create('Article', { permalink: 'old' }, 'publishedAt');
  await shop.place.sql('UPDATE "Article" SET "views" = 7');
  await shop.update('Article', 1, { permalink: 'new', state: 'DRAFT', publishAt: clock.in(60) });
  await shop.remove('Article', 1);
  const [deletion] = await revisionsIn(shop);
  await shop.create('Article', { permalink: 'new' });
  expect((await restore(shop, deletion)).userErrors).toEqual([
    { code: 'TAKEN', field: ['id'], message: 'permalink belongs to another article' },
  ]);
  await shop.remove('Article', 2);
  await restore(shop, deletion);
  clock.advance(60);
  await expect
    .poll(() => shop.ask('{ articleByPermalink(permalink: "old") { state views publishedAt } }'))
    .toEqual({ state: 'PUBLISHED', views: 7, publishedAt });
  // Undoing the clock's publication must not plan it again.
  expect((await undo(shop, '... on Article { state publishAt }')).node).toEqual({ state: 'DRAFT', publishAt: null });
});

test('revisions are kept for 30 days', async () => {
  const clock = stoppedClock();
  const shop = await openShop({ sample: true, clock });
  for (const title of ['Second', 'Third']) {
    await shop.update('Album', 1, { title });
    clock.advance(86_400);
  }
  clock.advance(28.5 * 86_400);
  const later = await openShop({ place: shop.place, clock });
  expect(await revisionsIn(later)).toMatchObject([{ fields: { title: 'Second' } }]);
  expect(codesOf(await restore(later, { id: '1' }))).toEqual(['NOT_FOUND']);
});
