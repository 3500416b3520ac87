import { expect, test } from 'vitest';
import { codesOf, times } from '../../support/client.ts';
import { CHANGES, subscribe } from '../../support/live.ts';
import { spawnShop } from '../../support/program.ts';
import { openShop, stoppedClock } from '../../support/shop.ts';

const DATES = 'state version publishAt publishedAt';
const datesOf = (shop, id = 1) => shop.ask(`{ article(id: ${id}) { ${DATES} } }`);
const timersIn = async ({ place }) => (await place.sql('SELECT * FROM "Timer"')).length;

test('an article is dated by its first publication, on the blog too', async () => {
  const clock = stoppedClock();
  const shop = await openShop({ clock });
  expect(await shop.create('Article', { title: 'Slow', state: 'DRAFT' }, 'publishedAt')).toEqual({ publishedAt: null });
  clock.advance(86_400);
  await shop.create('Article', { title: 'Quick' });
  clock.advance(86_400);
  const publishedAt = clock.in(0);
  for (const state of ['PUBLISHED', 'DRAFT', 'PUBLISHED']) {
    expect((await shop.update('Article', 1, { state }, 'publishedAt')).article).toEqual({ publishedAt });
    clock.advance(86_400);
  }
  expect((await shop.get('/')).text).toMatch(/Slow.*3 January 2030.*Quick.*2 January 2030/s);
});

test('of several instances one publishes, once, on time and with one change event', async () => {
  const clock = stoppedClock();
  const shop = await openShop({ clock, timerPoll: 0.01, access: 'open' });
  const others = await Promise.all(
    times(2, () => openShop({ place: shop.place, clock, timerPoll: 0.01, access: 'secured' })),
  );
  const publishAt = clock.in(60);
  await Promise.all(times(30, () => shop.create('Article', { publishAt })));
  await shop.create('Article', { publishAt: clock.in(59) });
  const live = subscribe('ws', others[0], CHANGES, { after: await shop.ask('{ latestChangeCursor }') });
  const published = async () => (await others[1].ask('{ articles { totalCount } }')).totalCount;

  clock.advance(59);
  await expect.poll(published).toBe(1);
  expect(await datesOf(shop)).toEqual({ state: 'DRAFT', version: 1, publishAt, publishedAt: null });
  clock.advance(1);
  await expect.poll(() => timersIn(shop)).toBe(0);
  const { nodes } = await shop.ask(`{ articles(first: 30) { nodes { ${DATES} } } }`);
  expect(nodes).toEqual(times(30, () => ({ state: 'PUBLISHED', version: 2, publishAt: null, publishedAt: publishAt })));
  await shop.create('Album');
  await expect.poll(() => live.results.at(-1)?.data.changes.subject).toBe('ALBUM');
  expect(live.results.map(({ data }) => data.changes.action)).toEqual(times(32, () => 'CREATED'));
});

test('a publication outlives the process that planned it', async () => {
  const first = await spawnShop();
  await first.create('Article', { publishAt: '2030-01-01T00:00:00Z' });
  await first.stop('SIGKILL');
  const shop = await openShop({ place: first.place, clock: stoppedClock('2030-02-01T00:00:00Z') });
  expect(await datesOf(shop)).toMatchObject({ state: 'PUBLISHED', publishedAt: '2030-01-01T00:00:00.000Z' });
  expect((await shop.ask('{ revisions { nodes { by { name } } } }')).nodes).toEqual([{ by: null }]);
});

test('a plan can be moved, and ends with a null, a publication or a deletion', async () => {
  const clock = stoppedClock();
  const shop = await openShop({ clock, timerPoll: 0.01 });
  for (const _ of times(5, Number)) await shop.create('Article', { publishAt: clock.in(10) });
  await shop.update('Article', 1, { publishAt: clock.in(99) });
  await shop.update('Article', 2, { publishAt: null });
  for (const state of ['PUBLISHED', 'DRAFT']) await shop.update('Article', 3, { state });
  await shop.remove('Article', 4);
  expect(await timersIn(shop)).toBe(2);
  clock.advance(10);
  await expect.poll(() => timersIn(shop)).toBe(1);
  expect((await shop.ask('{ articles { nodes { state } } }')).nodes.map(({ state }) => state)).toEqual([
    'DRAFT',
    'DRAFT',
    'DRAFT',
    'PUBLISHED',
  ]);
  expect((await shop.update('Article', 5, { publishAt: clock.in(9) })).userErrors).toMatchObject([
    { code: 'INVALID', field: ['input', 'publishAt'] },
  ]);
});

test('a former permalink redirects in one step, counts no view, and gives no draft away', async () => {
  const shop = await openShop({ access: 'open' });
  const visitor = await openShop({ place: shop.place, access: 'secured' });
  await shop.create('Article', { title: 'one' });
  for (const permalink of ['two', 'one', 'три/3']) await shop.update('Article', 1, { permalink });
  const answerTo = async (name) => {
    const { status, headers } = await visitor.get(`/blog/content/${name}?format=json`);
    return [status, headers.location, await visitor.ask(`{ articleByPermalink(permalink: "${name}") { restId } }`)];
  };
  const moved = [301, `/blog/content/${encodeURIComponent('три/3')}?format=json`, { restId: '1' }];
  expect([await answerTo('one'), await answerTo('two')]).toEqual([moved, moved]);
  expect((await visitor.get(moved[1])).json.title).toBe('one');
  expect((await visitor.get('/articles/1')).json.data.views).toBe(2);

  expect((await shop.create('Article', { title: 'one' }, 'permalink')).permalink).toBe('one-2');
  expect(await answerTo('one')).toEqual(moved);
  await shop.remove('Article', 2);
  await shop.create('Article', { permalink: 'two' });
  expect(await answerTo('two')).toEqual([200, undefined, { restId: '3' }]);
  await shop.update('Article', 1, { state: 'DRAFT' });
  expect(await answerTo('one')).toEqual([404, undefined, null]);
});

test('a category is renamed or deleted for all of its articles, which keep their order', async () => {
  const shop = await openShop();
  await shop.create('Article', { categories: ['a', 'b', 'c'] });
  const live = subscribe('ws', shop, CHANGES, { after: await shop.ask('{ latestChangeCursor }') });
  for (const [field, codes] of [
    ['categoryRename(id: 2, name: "C")', ['TAKEN']],
    ['categoryRename(id: 2, name: " ")', ['INVALID']],
    ['categoryRename(id: 3, name: "C")', []],
    ['categoryDelete(id: 1)', []],
    ['categoryDelete(id: 2)', []],
    ['categoryDelete(id: 2)', ['NOT_FOUND']],
    ['categoryAddArticles(name: "d", articleIds: [1])', []],
  ])
    expect(codesOf(await shop.write(field)), field).toEqual(codes);
  expect(await shop.ask('{ article(id: 1) { categories { name } } }')).toEqual({
    categories: [{ name: 'C' }, { name: 'd' }],
  });
  await expect.poll(() => live.results.length).toBe(4);
});
