import { readdirSync, readFileSync } from 'node:fs';
import { join } from 'node:path';
import { expect } from 'vitest';
import { readTable } from '../../src/db/backup/tables.ts';
import { TABLE_NAMES } from '../../src/db/models.ts';
import { readSettings } from '../../src/server/settings.ts';
import { openStore } from '../../src/server/store.ts';
import { bearing, newUser, openWebhook, signIn } from './accounts.ts';
import { fixtures } from './fixtures.ts';
import { openMailbox } from './mail.ts';
import { buy } from './sale.ts';
import { openShop, openTestStore, stoppedClock } from './shop.ts';

/** Gives a store a row in every table, and gaps at the end of its ids. */
export async function fillStore(place) {
  const [mailbox, clock] = [await openMailbox(), stoppedClock()];
  const outside = { smsWebhookUrl: (await openWebhook()).url, webhooksPrivate: true, ...mailbox.settings };
  const shop = await openShop({ place, sample: true, clock, ...outside });
  const member = await newUser(shop, 'member');
  for (const { fill } of fixtures) await fill?.({ shop, member });
  for (const { fillLast } of fixtures) await fillLast?.({ shop, member });
  // Not `timersDone`, whose plain SQL would miss a shop in a schema of its own.
  const { db } = await openStore(readSettings(place.settings));
  const atWork = { OR: [{ claim: { not: null } }, { dueAt: { lte: clock.now() } }] };
  await expect.poll(() => db.reader.timer.count({ where: atWork })).toBe(0);
  await db.close();
  await shop.close();
}

/** Checks, through the API, that a store holds what `fillStore` put in one of format 1, and carries on from there. */
export async function expectFilled(place) {
  const shop = await openShop({ place, clock: stoppedClock() });
  const member = bearing(shop, (await signIn(shop, 'member@example.com')).session);
  expect(
    await member.ask(
      '{ todos(filter: { search: "zahle" }) { nodes { restId title description completed createdAt } } }',
    ),
  ).toEqual({
    nodes: [
      {
        restId: '1',
        title: 'Zähle "alle" 唱片 😀',
        description: 'One\r\ntwo',
        completed: true,
        createdAt: '2030-01-01T00:00:00.000Z',
      },
    ],
  });
  expect(await shop.ask('{ dashboard { albums articles skus users orders revenue } }')).toEqual({
    albums: 4,
    articles: 4,
    skus: 2,
    users: 1,
    orders: 2,
    revenue: '79.80',
  });
  expect(await shop.ask('{ album(id: "9223372036854775807") { price } }')).toEqual({ price: '999999999999.99' });
  expect(await shop.ask('{ article(id: 1) { views categories { name } } }')).toEqual({
    views: 1,
    categories: [{ name: 'Guides' }],
  });
  expect(await shop.ask('{ artists { nodes { name albums { totalCount } } } }')).toEqual({
    nodes: ['An artist', 'Gerry Mulligan', 'John Coltrane', 'Sarah Vaughan'].map((name) => ({
      name,
      albums: { totalCount: 1 },
    })),
  });
  const dated = { publishedAt: '2030-01-01T00:00:00.000Z' };
  expect(await shop.ask('{ articles(orderBy: LATEST_PUBLISHED) { nodes { publishedAt } } }')).toEqual({
    nodes: [{ publishedAt: null }, dated, dated, dated],
  });
  const { endCursor } = (await shop.ask('{ category(id: 1) { articles(first: 1) { pageInfo { endCursor } } } }'))
    .articles.pageInfo;
  expect(await shop.ask(`{ category(id: 1) { articles(after: "${endCursor}") { nodes { restId } } } }`)).toEqual({
    articles: { nodes: [{ restId: '2' }] },
  });
  expect((await shop.get((await shop.get('/files')).json.files.at(-1).url)).text).toBe('Liner notes');
  expect((await buy(member, { quantity: 2, idempotencyKey: 'first' })).order.restId).toBe('2');

  expect((await buy(member)).order.restId).toBe('3');
  expect(await shop.ask('{ sku(id: 1) { remainingStock } }')).toEqual({ remainingStock: 97 });
  expect([
    (await member.create('Todo')).restId,
    (await shop.create('User', { name: 'New', username: 'new' })).restId,
  ]).toEqual(['3', '3']);
}

/** Every field of every row, and every uploaded file. */
export async function contentsOf(place) {
  const { db, uploadFolder } = await openTestStore({ place });
  const contents = { files: readdirSync(uploadFolder).map((name) => [name, readFileSync(join(uploadFolder, name))]) };
  for (const table of TABLE_NAMES) {
    const rows = [];
    for await (const batch of readTable(db.reader, table))
      rows.push(...batch.filter(({ name }) => !/^(revision|backup:)/.test(name)));
    expect(rows, table).not.toEqual([]);
    contents[table] = new Set(rows);
  }
  return contents;
}
