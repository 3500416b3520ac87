import { channel } from 'node:diagnostics_channel';
import { readdirSync, rmSync, watch, writeFileSync } from 'node:fs';
import { join } from 'node:path';
import { expect, onTestFinished, test } from 'vitest';
import { newKey, newUser, openLastingShop } from '../../support/accounts.ts';
import { codesOf } from '../../support/client.ts';
import { newPlace, scratchFolder } from '../../support/place.ts';
import { gimlet } from '../../support/program.ts';
import { openShop, stoppedClock } from '../../support/shop.ts';

const asking = (kind) => `mutation { downloadLinkCreate(kind: "${kind}") { url userErrors { code } } }`;
const linkTo = async (client, kind) => (await client.ask(asking(kind))).url;
const uploadsOf = ({ place }) => join(place.settings.dataDir, 'uploads');

test('a link gives its own export to a browser without a credential, for a minute', async () => {
  const clock = stoppedClock();
  const { editor, member, ...shop } = await openLastingShop({ sample: true, clock });
  await member.create('Todo', { title: "A member's" });
  await editor.create('Todo', { title: "An editor's" });
  const url = await linkTo(editor, 'todos');

  const { text, headers } = await shop.get(url);
  expect(text).toBe((await editor.get('/export/todos')).text);
  expect(text).toContain("An editor's");
  expect(headers).toMatchObject({
    'content-disposition': 'attachment; filename="todos.csv"',
    'cache-control': 'no-store',
  });
  clock.advance(61);
  expect(await shop.get(url)).toMatchObject({ status: 403, json: { error: expect.stringContaining('expired') } });
});

test('orders and backups are for administrators, who must still be so when the link is used', async () => {
  const { editor, admin, ...shop } = await openLastingShop();
  for (const kind of ['orders', 'backup']) expect(await editor.codeOf(asking(kind))).toBe('FORBIDDEN');
  expect(codesOf(await editor.ask(asking('records')))).toEqual(['NOT_FOUND']);

  await admin.update('User', editor.user.id, { role: 'ADMIN' });
  const links = [await linkTo(editor, 'orders'), await linkTo(editor, 'backup')];
  await admin.update('User', editor.user.id, { role: 'EDITOR' });
  for (const url of links) expect((await shop.get(url)).status).toBe(403);
});

test('a link dies with the session, the key or the open server that gave it', async () => {
  const shop = await openShop();
  const owners = await linkTo(shop, 'backup');
  const admin = await newUser(shop, 'admin', 'ADMIN');
  const { key, apiKey } = await newKey(admin);
  const links = [await linkTo(shop.with({ 'x-api-key': key }), 'backup'), await linkTo(admin, 'backup')];
  const statuses = () => Promise.all([owners, ...links].map(async (url) => (await shop.get(url)).status));
  expect(await statuses()).toEqual([403, 200, 200]);
  await admin.write(`apiKeyRevoke(id: "${apiKey.id}")`);
  await admin.write('signOut');
  expect(await statuses()).toEqual([403, 403, 403]);
});

test('a client that waits for a backup is not taken for a stalled one', async () => {
  const shop = await openShop({ sample: true });
  const url = await linkTo(shop, 'backup');
  // The silence is over as soon as the backup has begun.
  const watcher = watch(uploadsOf(shop));
  const stall = ({ socket }) => watcher.once('change', () => socket.emit('timeout'));
  const requests = channel('http.server.request.start');
  requests.subscribe(stall);
  onTestFinished(() => requests.unsubscribe(stall) && watcher.close());
  expect((await shop.get(url)).status).toBe(200);
});

test('a ticket is no access token, an access token is no ticket, and a changed one is neither', async () => {
  const shop = await openShop({ access: 'open' });
  const { session } = await shop.write(
    'signUp(input: { name: "a", username: "a", password: "a secret" })',
    'session { accessToken }',
  );
  const [, ticket] = (await linkTo(shop, 'albums')).split('=');
  const [head, claims, signature] = ticket.split('.');
  const changed = Buffer.from(String(Buffer.from(claims, 'base64url')).replace('albums', 'backup')).toString(
    'base64url',
  );

  expect((await shop.get('/profile', { authorization: `Bearer ${ticket}` })).status).toBe(401);
  for (const guess of ['', session.accessToken, [head, changed, signature].join('.')])
    expect((await shop.get(`/download?ticket=${guess}`)).status).toBe(403);
});

test('downloaded backups restore with their uploads, and leave no file behind', async () => {
  const shop = await openShop({ sample: true, clock: stoppedClock() });
  const before = readdirSync(uploadsOf(shop));
  const url = await linkTo(shop, 'backup');
  const [first, second] = await Promise.all([shop.get(url), shop.get(url)]);
  expect([first.status, second.headers['content-disposition']]).toEqual([
    200,
    'attachment; filename="shop-2030-01-01.backup"',
  ]);

  const [file, place] = [join(scratchFolder(), 'shop.backup'), await newPlace()];
  writeFileSync(file, second.bytes);
  expect(await gimlet(['restore', file], { place })).toMatchObject({ status: 0 });
  const restored = await openShop({ place });
  const { cover } = await shop.ask('{ album(id: 1) { cover } }');
  for (const path of ['/export/albums', cover])
    expect((await restored.get(path)).bytes).toEqual((await shop.get(path)).bytes);
  await expect.poll(() => readdirSync(uploadsOf(shop))).toEqual(before);
});

test('a backup that lacks an upload says so in its name', async () => {
  const shop = await openShop({ sample: true });
  rmSync(join(uploadsOf(shop), (await shop.ask('{ files { nodes { restId } } }')).nodes[0].restId));
  expect((await shop.get(await linkTo(shop, 'backup'))).headers['content-disposition']).toMatch(/\.incomplete"$/);
});

test("without the owner's pages, the API hands out no backup", async () => {
  const shop = await openShop({ admin: false });
  expect(await shop.codeOf(asking('backup'))).toBe('FORBIDDEN');
  expect((await shop.get(await linkTo(shop, 'albums'))).status).toBe(200);
});
