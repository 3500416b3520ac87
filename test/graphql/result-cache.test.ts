import { expect, test } from 'vitest';
import { openSecuredShop } from '../support/accounts.ts';
import { gimlet } from '../support/program.ts';
import { openShop, stoppedClock } from '../support/shop.ts';
import { countStatements } from '../support/statements.ts';

test.for([
  ['on', 0],
  ['off', 1],
])("with the cache %s, a visitor's repeated read takes %i statements", async ([cache, statements]) => {
  const shop = await openShop({ sample: true, access: 'secured', cache });
  // The start's housekeeping may still commit.
  await expect.poll(() => countStatements(() => shop.get('/albums/1'))).toBe(statements);
});

test('a command in another process is seen by the very next read', async () => {
  const shop = await openShop({ sample: true, access: 'secured' });
  for (let run = 0; run < 3; run++) expect((await shop.get('/albums/2')).json.title).toBe('Jeru');
  await gimlet(['import', 'albums', '-'], { place: shop.place, input: 'id,title\n2,Night Lights\n' });
  expect((await shop.get('/albums/2')).json.title).toBe('Night Lights');
});

test("a sale's status and key change with the clock alone", async () => {
  const clock = stoppedClock();
  const shop = await openSecuredShop({ clock });
  await shop.editor.create('Sku', { startsAt: clock.in(10), endsAt: clock.in(20) });
  const seen = [];
  for (const seconds of [0, 9.999, 0.001, 9.999, 0.001]) {
    clock.advance(seconds);
    const { status } = await shop.ask('{ sku(id: 1) { status } }');
    const { totalCount } = await shop.ask('{ skus(filter: { status: LIVE }) { totalCount } }');
    seen.push(`${status} ${totalCount} ${(await shop.get('/seckillskus/1')).json.data.exposed_key.length}`);
  }
  expect(seen).toEqual(['UPCOMING 0 0', 'UPCOMING 0 0', 'LIVE 1 32', 'LIVE 1 32', 'ENDED 0 0']);
});

test('one query gives each viewer their own answer, whoever asked first', async () => {
  const shop = await openSecuredShop();
  await shop.editor.create('Article', { state: 'DRAFT' });
  const seen = [];
  for (const client of [shop.editor, shop, shop, shop.editor, shop.member, shop]) {
    const { data } = await client.graphql('{ viewer { name } articles { totalCount } }');
    seen.push(`${data.viewer?.name} ${data.articles.totalCount}`);
  }
  expect(seen).toEqual(['editor 1', 'undefined 0', 'undefined 0', 'editor 1', 'member 0', 'undefined 0']);
});
