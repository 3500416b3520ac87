import { existsSync, readFileSync, statSync } from 'node:fs';
import { join } from 'node:path';
import { expect, test } from 'vitest';
import { bearing, PASSWORD, signIn } from '../support/accounts.ts';
import { codesOf } from '../support/client.ts';
import { MARIADB, newPlace, ON_SERVER, scratchFolder } from '../support/place.ts';
import { gimlet } from '../support/program.ts';
import { openShop } from '../support/shop.ts';

const CREATE = ['admin', 'create', '--email', 'admin@example.com'];

test("the first administrator secures a live server at once, and takes over the local owner's records", async () => {
  const shop = await openShop();
  await Promise.all([shop.create('Todo', { title: 'Mine' }), shop.create('Article')]);
  expect(await gimlet([...CREATE, '--name', 'The boss'], { place: shop.place, input: `${PASSWORD}\n` })).toMatchObject({
    status: 0,
    stderr: '',
  });

  expect(await shop.http('POST', '/albums', { title: 'a' })).toMatchObject({
    status: 401,
    json: { message: expect.stringContaining('an administrator exists') },
  });
  expect(
    (await shop.get('/ping', { origin: 'http://localhost:5173' })).headers['access-control-allow-origin'],
  ).toBeUndefined();
  const admin = bearing(shop, (await signIn(shop, 'admin@example.com')).session);
  expect((await admin.get('/todos')).json).toMatchObject([{ title: 'Mine' }]);
  expect(await shop.ask('{ article(id: 1) { author { name } } }')).toEqual({ author: { name: 'The boss' } });

  expect(
    (
      await gimlet(['admin', 'reset-password', '--email', 'ADMIN@example.com'], {
        place: shop.place,
        input: 'a new one',
      })
    ).status,
  ).toBe(0);
  expect((await admin.get('/todos')).status).toBe(401);
  expect(codesOf(await signIn(shop, 'admin@example.com', 'a new one'))).toEqual([]);
});

test('mistakes are named, and the password is never a flag', async () => {
  const place = await newPlace();
  const failure = (pattern) => ({ status: 1, stderr: expect.stringMatching(pattern) });
  expect(await gimlet(CREATE, { place })).toMatchObject(failure(/No password/));
  expect(await gimlet(['admin', 'create', '--email', 'nonsense'], { place, input: 'short' })).toMatchObject(
    failure(/email must.*password must/),
  );
  expect(await gimlet(['admin', 'reset-password', '--email', 'a@example.com'], { place })).toMatchObject(
    failure(/No account/),
  );
  expect((await gimlet([...CREATE, '--password', PASSWORD], { place })).status).toBe(2);
});

test.skipIf(ON_SERVER)("the generated secret and the database are their owner's alone", async () => {
  const { place } = await openShop();
  for (const file of ['secret', 'gimlet.db'])
    expect(statSync(join(place.settings.dataDir, file)).mode & 0o777).toBe(0o600);
});

test('the command says which database it used, and a reset password works at once after ten wrong tries', async () => {
  const shop = await openShop();
  const run = (...args) => gimlet(args, { place: shop.place, input: PASSWORD });
  expect((await run(...CREATE)).stdout).toContain(shop.place.file ?? (MARIADB ? 'MariaDB' : 'PostgreSQL'));
  const login = async (password) =>
    (await shop.http('POST', '/login', { username: 'admin@example.com', password })).status;
  for (let tries = 0; tries < 10; tries++) await login('forgotten');
  expect(await login(PASSWORD)).toBe(429);
  await run('admin', 'reset-password', '--email', 'admin@example.com');
  expect(await login(PASSWORD)).toBe(200);
});

test('a data folder that Gimlet creates is hidden from git, and one that existed is left alone', async () => {
  const cwd = scratchFolder();
  for (const folder of ['new', '.']) expect((await gimlet(['migrate', '--data-dir', folder], { cwd })).status).toBe(0);
  expect([readFileSync(join(cwd, 'new/.gitignore'), 'utf8'), existsSync(join(cwd, '.gitignore'))]).toEqual([
    '*\n',
    false,
  ]);
});
