import { expect, onTestFinished, test, vi } from 'vitest';
import { Sqlite } from '../../src/db/sqlite/library.ts';
import { newUser, openSecuredShop, signIn } from '../support/accounts.ts';
import { ON_SERVER } from '../support/place.ts';
import { gimlet } from '../support/program.ts';
import { buy } from '../support/sale.ts';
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

const READS = {
  album: '{ album(id: 2) { title } }',
  offer: '{ album(id: 1) { offer { remainingStock } } }',
  otherOffer: '{ album(id: 2) { offer { remainingStock } genres { name } } }',
  albums: '{ albums { totalCount nodes { price } } }',
  sku: '{ sku(id: 1) { remainingStock } }',
  article: '{ article(id: 1) { title categories { name } } }',
};

/** A visitor's shop with every read cached, and a way to tell which of them a write evicts. */
async function openWarmShop() {
  const shop = await openShop({ sample: true, access: 'secured', rateLimit: 0 });
  const other = await openShop({ place: shop.place, access: 'open' });
  async function evictedBy(write) {
    for (const query of Object.values(READS)) await shop.ask(query);
    await write();
    // It catches up with the change log, in statements of its own.
    await shop.get('/ping');
    const evicted = [];
    for (const [name, query] of Object.entries(READS))
      if (await countStatements(() => shop.ask(query))) evicted.push(name);
    return evicted;
  }
  return { shop, other, evictedBy };
}

test("another server's write evicts only the results that it may have changed", async () => {
  const { other, evictedBy } = await openWarmShop();
  expect(await evictedBy(() => buy(other))).toEqual(['offer', 'sku']);
  expect(await evictedBy(() => other.update('Album', 3, { price: 1 }))).toEqual(['albums']);
  expect(await evictedBy(() => other.update('Article', 2, { title: 'New' }))).toEqual([]);
  expect(await evictedBy(() => other.create('Todo'))).toEqual([]);
  expect(await evictedBy(() => newUser(other, 'new'))).toEqual([]);
  // The sale leaves one album for another.
  expect(await evictedBy(() => other.update('Sku', 1, { albumId: 2 }))).toEqual(['offer', 'otherOffer', 'sku']);
});

test('a write that Gimlet did not make evicts everything', async () => {
  const { shop, evictedBy } = await openWarmShop();
  const counter = ON_SERVER ? 'revision' : 'restId:Todo';
  const byHand = () => shop.place.sql(`UPDATE "Counter" SET "value" = "value" + 1 WHERE "name" = '${counter}'`);
  expect(await evictedBy(byHand)).toEqual(Object.keys(READS));
  const beforeOwn = () => byHand().then(() => signIn(shop, 'nobody@example.com'));
  expect(await evictedBy(beforeOwn)).toEqual(Object.keys(READS));
});

test.skipIf(ON_SERVER)('a commit that lands while the cache catches up evicts nothing else', async () => {
  const { shop, other, evictedBy } = await openWarmShop();
  const elsewhere = new Sqlite(shop.place.file);
  onTestFinished(() => elsewhere.close());
  const statements = Object.getPrototypeOf(elsewhere.prepare('SELECT 1'));
  const { all } = statements;
  const spy = vi.spyOn(statements, 'all');
  onTestFinished(() => spy.mockRestore());
  async function commitTwice() {
    await other.create('Todo');
    spy.mockImplementation(function (...values) {
      if (this.source.includes('revision%')) {
        spy.mockRestore();
        elsewhere.exec(`UPDATE "Counter" SET "value" = "value" + 1 WHERE "name" = 'revision:described'`);
      }
      return all.apply(this, values);
    });
    await shop.ask(READS.article);
    expect(statements.all).toBe(all);
  }
  expect(await evictedBy(commitTwice)).toEqual([]);
});
