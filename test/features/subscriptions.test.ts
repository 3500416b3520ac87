import { once } from 'node:events';
import { setTimeout as sleep } from 'node:timers/promises';
import { describe, expect, test } from 'vitest';
import WebSocket from 'ws';
import { NOTHING } from '../../src/graphql/viewer.ts';
import { changeSubjects } from '../../src/server/features.ts';
import { newUser, openSecuredShop } from '../support/accounts.ts';
import { times } from '../support/client.ts';
import { CHANGES, liveClient, subscribe, TRANSPORTS, watchChanges } from '../support/live.ts';
import { spawnShop } from '../support/program.ts';
import { buy } from '../support/sale.ts';
import { openShop, stoppedClock } from '../support/shop.ts';
import { openSocket } from '../support/socket.ts';

const STOCK = 'subscription { skuStock(id: 1) { status remainingStock } }';
const codeOf = ({ errors }) => errors[0].extensions.code;

describe.each(TRANSPORTS)('over %s', (transport) => {
  test('skuStock sends the state at once, then follows the clock and the stock, at most ten times a second', async () => {
    const clock = stoppedClock();
    const shop = await openShop({ clock });
    await shop.create('Sku', { initialStock: 100, perBuyerLimit: 100, startsAt: clock.in(0.2), endsAt: clock.in(0.5) });
    const live = subscribe(transport, shop, STOCK);
    expect((await live.next()).data.skuStock).toEqual({ status: 'UPCOMING', remainingStock: 100 });
    clock.advance(0.2);
    expect((await live.next()).data.skuStock.status).toBe('LIVE');

    const started = performance.now();
    for (let sold = 0; sold < 100; sold++) await buy(shop);
    await expect.poll(() => live.values().at(-1)).toEqual({ status: 'SOLD_OUT', remainingStock: 0 });
    expect(live.results.length - 2).toBeLessThanOrEqual(1 + (performance.now() - started) / 99);
    clock.advance(0.3);
    await expect.poll(() => live.values().at(-1).status).toBe('ENDED');
  });

  test('a client that is disconnected during writes by two processes resumes with no gap and no repeat', async () => {
    const shop = await openShop();
    const elsewhere = await spawnShop({ place: shop.place });
    let after = await shop.ask('{ latestChangeCursor }');
    const writers = times(4, async (writer) => {
      for (let round = 0; round < 60; round++) await (writer % 2 ? shop : elsewhere).create('Album');
    });

    const seen = [];
    while (seen.length < 240) {
      const live = subscribe(transport, shop, CHANGES, { after });
      for (let taken = 0; taken < 30; taken++) seen.push((await live.next()).data.changes);
      live.stop();
      after = seen.at(-1).cursor;
    }
    await Promise.all(writers);
    expect(seen.map(({ nodeId }) => Buffer.from(nodeId, 'base64url').toString())).toEqual(
      times(240, (index) => `Album:${index + 1}`),
    );
  });

  test('a client never learns of a record that it may not see, and is told when one leaves its sight', async () => {
    const { member, other, editor, admin, ...visitor } = await openSecuredShop();
    const feeds = await Promise.all([visitor, member, other, admin].map((client) => watchChanges(transport, client)));
    const onlyOrders = await watchChanges(transport, admin, ['ORDER']);
    await editor.create('Article', { state: 'DRAFT' });
    for (const input of [{ state: 'PUBLISHED' }, { title: 'b' }, { state: 'DRAFT' }, { title: 'c' }])
      await editor.update('Article', '1', input);
    await visitor.get('/articles/1');
    await member.remove('Todo', (await member.create('Todo')).id);
    await editor.create('Sku');
    await buy(member);
    await editor.create('Album');

    const publicly = 'CREATED ARTICLE, UPDATED ARTICLE, DELETED ARTICLE';
    const story = (feed) =>
      feed
        .values()
        .map(({ action, subject }) => `${action} ${subject}`)
        .join(', ');
    await expect
      .poll(() => [...feeds, onlyOrders].map(story))
      .toEqual([
        `${publicly}, CREATED SKU, UPDATED SKU, CREATED ALBUM`,
        `${publicly}, CREATED TODO, DELETED TODO, CREATED SKU, CREATED ORDER, UPDATED SKU, CREATED ALBUM`,
        `${publicly}, CREATED SKU, UPDATED SKU, CREATED ALBUM`,
        `CREATED ARTICLE, ${'UPDATED ARTICLE, '.repeat(4)}CREATED SKU, CREATED ORDER, UPDATED SKU, CREATED ALBUM`,
        'CREATED ORDER',
      ]);
    expect(feeds[0].values()[2].node).toBeNull();
  });

  test('a subscription ends when its credential is revoked, changes its rights, or expires', async () => {
    const clock = stoppedClock();
    const { member, other, editor, admin } = await openSecuredShop({ clock });
    const feeds = await Promise.all([member, editor, other].map((client) => watchChanges(transport, client)));
    await admin.create('Album');
    await Promise.all(feeds.map((feed) => feed.next()));

    await member.ask('mutation { signOut { __typename } }');
    await admin.update('User', editor.user.id, { role: 'MEMBER' });
    await admin.create('Article', { state: 'DRAFT' });
    expect([codeOf(await feeds[0].next()), codeOf(await feeds[1].next())]).toEqual([
      'UNAUTHENTICATED',
      'UNAUTHENTICATED',
    ]);
    clock.advance(15 * 60);
    expect((await feeds[2].next()).errors[0].extensions.reason).toBe('TOKEN_EXPIRED');
    await expect.poll(() => feeds.map(({ ended }) => ended)).toEqual([true, true, true]);
  });

  test('the log keeps seven days, and an older cursor is told to refetch', async () => {
    const clock = stoppedClock();
    const shop = await openShop({ clock });
    const tooOld = await shop.ask('{ latestChangeCursor }');
    await shop.create('Album');
    const oldEnough = await shop.ask('{ latestChangeCursor }');
    clock.advance(60);
    const { id } = await shop.create('Album');
    await shop.create('Album');
    clock.advance(7 * 24 * 60 * 60 - 30);

    const later = await openShop({ place: shop.place, clock });
    await expect.poll(() => later.place.sql('SELECT "restId" FROM "Change"')).toHaveLength(2);
    expect(codeOf(await subscribe(transport, later, CHANGES, { after: tooOld }).next())).toBe('CURSOR_EXPIRED');
    expect((await subscribe(transport, later, CHANGES, { after: oldEnough }).next()).data.changes.nodeId).toBe(id);
    expect(codeOf(await subscribe(transport, later, CHANGES, { after: id }).next())).toBe('BAD_USER_INPUT');
  });

  test('limits and bad input are refused as they are in queries', async () => {
    const shop = await openShop({ maxDepth: 2 });
    expect(codeOf(await subscribe(transport, shop, CHANGES).next())).toBe('TOO_COMPLEX');
    expect(codeOf(await subscribe(transport, shop, STOCK).next())).toBe('BAD_USER_INPUT');
  });

  test('a stopping server breaks its streams, so that clients reconnect, and does not wait for them', async () => {
    const shop = await spawnShop({ args: ['--sample'], env: { GIMLET_HANDLE_TIMEOUT: '600' } });
    const live = subscribe(transport, shop, STOCK);
    await live.next();
    expect(await shop.stop()).toMatchObject({ status: 0, stderr: '' });
    await expect.poll(() => live.failure).toBeDefined();
  });
});

test('a subscriber that stops reading is not sent ahead, holds up nobody, and misses nothing', async () => {
  const shop = await openShop();
  const after = await shop.ask('{ latestChangeCursor }');
  const query = `subscription { changes(after: "${after}") { cursor node { ... on Article { version content } } } }`;
  await shop.create('Article', { content: '~'.repeat(400_000) });
  const slow = await openSocket(
    shop,
    `GET /graphql?query=${encodeURIComponent(query)} HTTP/1.1\r\nHost: localhost\r\nAccept: text/event-stream\r\n\r\n`,
  );
  await expect.poll(slow.received).toMatch(/x-accel-buffering: no/);
  slow.socket.pause();

  const fast = await watchChanges('sse', shop);
  await shop.place.sql(
    `INSERT INTO "Change" ("subject", "restId", "before", "after", "createdAt") VALUES ${times(120, () => `('ARTICLE', '1', '{}', '{}', '2030-01-01')`)}`,
  );
  await expect.poll(() => fast.results.length).toBe(120);
  await sleep(500);
  await shop.update('Article', '1', { content: 'Short again' });
  slow.socket.resume();
  await expect.poll(() => slow.received().split('"cursor"').length - 1).toBe(122);
  // Events that had been queued in memory would all hold the long text.
  expect(slow.received().split('Short again').length - 1).toBeGreaterThan(40);
});

test('a WebSocket checks its origin and its credential, limits its operations, and runs mutations', async () => {
  const shop = await openShop({ sample: true, maxSubscriptions: 1 });
  const [refusal] = await once(
    new WebSocket(`${shop.url}/graphql`, 'graphql-transport-ws', { origin: 'https://elsewhere.example' }),
    'error',
  );
  expect(refusal.message).toContain('403');
  const stranger = subscribe('ws', shop.with({ Authorization: 'Bearer guess' }), STOCK);
  await expect.poll(() => stranger.failure?.code).toBe(4403);

  const client = liveClient('ws', await newUser(shop, 'member'));
  const first = async (query) => (await client.iterate({ query }).next()).value;
  expect(codeOf(await first('mutation { albumDelete(id: 1) { deletedId } }'))).toBe('FORBIDDEN');
  await expect.poll(() => first(STOCK)).toMatchObject({ data: { skuStock: { status: 'LIVE' } } });
  await expect(first(STOCK)).rejects.toMatchObject([{ extensions: { code: 'TOO_COMPLEX' } }]);
});

test('an offer to upgrade to HTTP/2 is ignored, and its request is served', async () => {
  const shop = await openShop();
  expect(
    (
      await shop.http(
        'POST',
        '/albums',
        { title: 'a' },
        { connection: 'Upgrade, HTTP2-Settings', upgrade: 'h2c', 'http2-settings': '' },
      )
    ).status,
  ).toBe(201);
});

test('the change log keeps every column that a visibility filter reads', () => {
  for (const { name, visibleTo, scope } of changeSubjects) {
    for (const role of ['VISITOR', 'MEMBER', 'EDITOR', 'ADMIN']) {
      const filter = visibleTo({ role, id: 1 });
      if (filter !== NOTHING) expect(scope, name).toEqual(expect.arrayContaining(Object.keys(filter)));
    }
  }
});
