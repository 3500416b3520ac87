import { existsSync, writeFileSync } from 'node:fs';
import { join } from 'node:path';
import { expect, test } from 'vitest';
import { readMigrations } from '../../src/db/migrations.ts';
import { clientOf } from '../support/client.ts';
import { newPlace, ON_SERVER, PROVIDER, scratchFolder } from '../support/place.ts';
import { gimlet, spawnShop } from '../support/program.ts';
import { openShop } from '../support/shop.ts';
import { openSocket } from '../support/socket.ts';

const oneLine = (pattern) => ({ status: 1, stderr: expect.stringMatching(new RegExp(`^.*${pattern}.*\\n$`)) });

test('it says where it is and who may write, and logs each request as JSON without its query', async () => {
  const shop = await spawnShop({ args: ['--sample'] });
  expect(shop.logs()[0].msg).toMatch(/\/graphql.*curl.*open.*GIMLET_ACCESS/);
  const { headers } = await clientOf(shop.url.replace('localhost', '127.0.0.1')).get('/albums/1?password=hunter2');
  await expect
    .poll(() => shop.logs().at(-1))
    .toMatchObject({ requestId: headers['x-request-id'], path: '/albums/1', status: 200 });
  expect(shop.output.stdout).not.toContain('hunter2');
});

test('the sample fills only a database that this start created', async () => {
  const first = await openShop();
  await first.close();
  expect((await (await openShop({ place: first.place, sample: true })).get('/albums')).json).toEqual([]);
});

test('on SIGTERM it finishes the request in flight, saves the views and closes the database', async () => {
  const shop = await spawnShop({ args: ['--sample'] });
  await shop.get('/articles/1');
  await openSocket(shop, '');
  const client = await openSocket(
    shop,
    'POST /todos HTTP/1.1\r\nHost: localhost\r\nContent-Length: 16\r\nExpect: 100-continue\r\n\r\n',
  );
  await expect.poll(client.received).toContain('100 Continue');
  const exited = shop.stop('SIGTERM');
  await expect.poll(() => shop.get('/ping').catch(({ code }) => code)).toBe('ECONNREFUSED');
  client.socket.write('{"title":"Last"}');

  expect(await client.closed).toContain('200 OK');
  expect(await exited).toMatchObject({ status: 0, stderr: '' });
  if (!ON_SERVER) expect(existsSync(`${shop.place.file}-wal`)).toBe(false);
  expect(await shop.place.sql('SELECT "title" FROM "Todo"')).toEqual([{ title: 'Last' }]);
  expect(await shop.place.sql('SELECT "views" FROM "Article" WHERE "id" = 1')).toEqual([{ views: 1 }]);
});

test('an unexpected error is logged whole, and answered without its detail', async () => {
  const shop = await spawnShop();
  await shop.place.sql('ALTER TABLE "Sku" RENAME COLUMN "image" TO "picture"');
  const [rest, graphql] = [await shop.get('/seckillskus'), await shop.graphql('{ skus { nodes { id } } }')];
  expect([rest.status, rest.json.code, graphql.errors[0].extensions.code]).toEqual([
    500,
    20010001,
    'INTERNAL_SERVER_ERROR',
  ]);
  expect(rest.text + JSON.stringify(graphql)).not.toMatch(/image|prisma/i);
  await expect
    .poll(() => shop.logs().find(({ level }) => level === 'error'))
    .toMatchObject({
      requestId: rest.headers['x-request-id'],
      err: { stack: expect.stringContaining('image') },
    });
});

test('a port in use gets one clear line, and does not cost the sample', async () => {
  const { port } = new URL((await openShop()).url);
  const place = await newPlace();
  expect(await gimlet(['serve', '--sample', '--port', port], { place })).toMatchObject(
    oneLine(`${port} is already in use.*--port`),
  );
  expect((await (await openShop({ place, sample: true })).get('/albums')).json).toHaveLength(3);
});

test('a folder that cannot be written gets one clear line', async () => {
  const file = join(scratchFolder(), 'file');
  writeFileSync(file, '');
  expect(await gimlet(['serve', '--data-dir', join(file, 'data')])).toMatchObject(
    oneLine('Cannot write to the data folder'),
  );
});

test('a file that is no database gets one clear line', async () => {
  const folder = scratchFolder();
  writeFileSync(join(folder, 'gimlet.db'), 'These are not the bytes of a database.');
  expect(await gimlet(['migrate', '--data-dir', folder])).toMatchObject(oneLine('not a database'));
});

test('migrate applies each migration once, and refuses a database from a newer version', async () => {
  const place = await newPlace();
  const together = await Promise.all([1, 2, 3].map(() => gimlet(['migrate'], { place })));
  expect(together.map(({ status }) => status)).toEqual([0, 0, 0]);
  expect(together.flatMap(({ stdout }) => /^Applied (.*)\./.exec(stdout)?.[1].split(', ') ?? []).sort()).toEqual(
    readMigrations(PROVIDER).map(({ name }) => name),
  );
  await place.sql(
    `INSERT INTO _prisma_migrations (id, checksum, migration_name, finished_at) VALUES ('a', 'b', '9999_future', current_timestamp)`,
  );
  expect(await gimlet(['serve'], { place })).toMatchObject(oneLine('newer version'));
});

test('a flag wins over the environment, which wins over .env', async () => {
  const cwd = scratchFolder();
  writeFileSync(join(cwd, '.env'), 'GIMLET_DATA_DIR=from-file\n');
  const env = { GIMLET_DATA_DIR: 'from-env' };
  const made = () => ['from-flag', 'from-env', 'from-file'].filter((folder) => existsSync(join(cwd, folder)));
  await gimlet(['migrate', '--data-dir', 'from-flag'], { cwd, env });
  expect(made()).toEqual(['from-flag']);
  await gimlet(['migrate'], { cwd, env });
  expect(made()).toEqual(['from-flag', 'from-env']);
  await gimlet(['migrate'], { cwd });
  expect(made()).toHaveLength(3);
});

test('a bad setting stops the start with its name, and wrong usage exits with 2', async () => {
  const env = { GIMLET_ACCESS: 'ajar', PORT: 'eighty', GIMLET_TRUST_PROXY: 'maybe' };
  expect(await gimlet(['serve'], { env })).toMatchObject({
    status: 1,
    stderr: expect.stringMatching(/^PORT must.*\nGIMLET_ACCESS must.*\nGIMLET_TRUST_PROXY must.*\n$/),
  });
  for (const args of [[], ['dance'], ['serve', '--prot', '1'], ['serve', '--port', 'x']])
    expect((await gimlet(args)).status, args.join()).toBe(2);
  expect(await gimlet(['serve', '--help'])).toMatchObject({ status: 0, stdout: expect.stringContaining('--sample') });
});

test('a misspelt setting and a short secret get a warning', async () => {
  const shop = await spawnShop({ env: { GIMLET_SIGNUP: 'off', GIMLET_SECRET: 'abc' } });
  expect((await shop.stop()).stderr).toMatch(/^Warning: GIMLET_SIGNUP is not.*\nWarning: GIMLET_SECRET has under.*\n$/);
});
