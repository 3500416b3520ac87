import {
  closeSync,
  existsSync,
  mkdirSync,
  openSync,
  readdirSync,
  readFileSync,
  rmSync,
  truncateSync,
  writeFileSync,
  writeSync,
} from 'node:fs';
import { join } from 'node:path';
import { pathToFileURL } from 'node:url';
import { expect, test } from 'vitest';
import { newPlace, ON_SERVER, scratchFolder, sqlitePlace } from '../support/place.ts';
import { gimlet, spawnShop } from '../support/program.ts';
import { openShop } from '../support/shop.ts';
import { fillStore } from '../support/store.ts';

const oneLine = (pattern) => ({ status: 1, stderr: expect.stringMatching(new RegExp(`^.*${pattern}.*\\n$`)) });

const ofSqlite = test.skipIf(ON_SERVER);

/** A filled store and its good backup. `backUp` checks that the backup survives. */
async function openBackedUp(place) {
  await fillStore(place);
  const file = join(scratchFolder(), 'shop.backup');
  await gimlet(['backup', file], { place });
  const good = readFileSync(file);
  async function backUp(from = place) {
    const result = await gimlet(['backup', file], { place: from });
    expect(readFileSync(file)).toEqual(good);
    return result;
  }
  return { place, file, backUp };
}

async function spoilOrders(place) {
  const [{ rootpage }] = await place.sql(`SELECT rootpage FROM sqlite_master WHERE name = 'Order'`);
  const descriptor = openSync(place.file, 'r+');
  writeSync(descriptor, Buffer.alloc(4096, 0xaa), 0, 4096, (rootpage - 1) * 4096);
  closeSync(descriptor);
}

ofSqlite.for([
  [0, 'an empty file'],
  [10_000, 'damaged'],
])('a SQLite file cut to %i bytes is no shop to any command, and the cure works', async ([size, cause]) => {
  const { place, file, backUp } = await openBackedUp(sqlitePlace());
  truncateSync(place.file, size);
  const refused = oneLine(`${cause}.*gimlet restore`);
  expect(await backUp()).toMatchObject(refused);
  for (const command of ['serve --sample --port 0', 'export albums', 'migrate'])
    expect(await gimlet(command.split(' '), { place })).toMatchObject(refused);
  rmSync(place.file);
  expect((await gimlet(['restore', file], { place })).status).toBe(0);
});

ofSqlite('a first start that was killed is taken up again', async () => {
  const place = sqlitePlace();
  for (const name of [place.file, `${place.file}.creating`]) writeFileSync(name, '');
  expect((await (await openShop({ place, sample: true })).get('/albums')).json).toHaveLength(3);
  expect(existsSync(`${place.file}.creating`)).toBe(false);
});

test('neither a missing store nor a new one replaces a good backup', async () => {
  const { backUp } = await openBackedUp(await newPlace());
  const lost = await newPlace();
  expect(await backUp(lost)).toMatchObject(oneLine(ON_SERVER ? 'holds no shop' : 'no database'));
  await (await openShop({ place: lost })).close();
  expect(await backUp(lost)).toMatchObject(oneLine('This store is empty'));
});

test.for([rmSync, truncateSync])('a backup that lacks an upload fails, and goes beside the good one', async (lose) => {
  const { place, file, backUp } = await openBackedUp(await newPlace());
  const folder = join(place.settings.dataDir, 'uploads');
  const [name] = readdirSync(folder);
  lose(join(folder, name));
  expect(await backUp()).toMatchObject({ status: 1, stderr: expect.stringContaining(`upload ${name} is missing`) });
  expect((await gimlet(['restore', `${file}.incomplete`], { place: await newPlace() })).status).toBe(0);
  await (await openShop({ place })).http('DELETE', `/static/${name}`);
  expect((await gimlet(['backup', file], { place })).status).toBe(0);
});

ofSqlite.for(['before the start', 'while serving'])(
  'a page that is damaged %s makes the server unready',
  async (when) => {
    const { place, backUp } = await openBackedUp(sqlitePlace());
    if (when === 'before the start') await spoilOrders(place);
    const shop = await spawnShop({ place });
    if (when === 'while serving') {
      await spoilOrders(place);
      // A commit by another process empties the server's cache of pages.
      await place.sql(`UPDATE "Album" SET "version" = 2`);
    } else expect((await shop.get('/readyz')).status).toBe(503);

    for (let tries = 0; tries < 2; tries++)
      expect(await shop.codeOf('{ orders { nodes { total } } }')).toBe('UNAVAILABLE');
    expect(await shop.get('/readyz')).toMatchObject({ status: 503, text: expect.stringContaining('restore') });
    expect((await shop.get('/albums')).status).toBe(200);
    expect(await backUp()).toMatchObject(oneLine('damaged.*restore'));
    expect(shop.logs().filter(({ level }) => level !== 'info')).toMatchObject([
      { msg: expect.stringContaining('restore') },
    ]);
  },
);

ofSqlite('a server whose file is deleted takes no more writes', async () => {
  const shop = await openShop({ place: sqlitePlace() });
  await shop.create('Album');
  rmSync(shop.place.file);
  expect([(await shop.http('POST', '/albums', { title: 'a' })).status, (await shop.get('/readyz')).status]).toEqual([
    503, 503,
  ]);
});

ofSqlite('a command that creates a store says so, and where', async () => {
  const cwd = scratchFolder();
  const run = (folder, input) => gimlet(['import', 'todos', '-', '--data-dir', folder], { cwd, input });
  const notice = (folder) => `Created a new database in ${join(cwd, folder, 'gimlet.db')}`;
  expect((await run('dtaa', 'id,title\n1,a')).stderr).toContain(notice('dtaa'));
  expect((await run('dtaa', 'id,title\n1,a')).stderr).toBe('');
  expect(await run('other', 'id,title\n1,')).toMatchObject({
    status: 1,
    stderr: expect.stringContaining(notice('other')),
  });
  expect((await gimlet(['migrate', '--data-dir', 'third'], { cwd })).stdout).toContain(notice('third'));
});

ofSqlite('a file: URL is decoded, and a data folder and a store of format 1 keep their literal names', async () => {
  const cwd = scratchFolder();
  for (const folder of ['a b', 'old%20one', '50%off']) mkdirSync(join(cwd, folder));
  const migrate = async (env) => (await gimlet(['migrate'], { cwd, env })).stdout;
  const base = pathToFileURL(cwd).pathname;
  expect(await migrate({ DATABASE_URL: `file://${base}/a%20b/x.db` })).toContain(join(cwd, 'a b/x.db'));
  for (const url of [`file://localhost${base}/a%20b/x.db`, 'file:a%20b/x.db', 'file:a b/x.db?connection_limit=1'])
    expect(await migrate({ DATABASE_URL: url }), url).toContain('up to date');
  expect(await migrate({ DATABASE_URL: 'file:50%off/x.db' })).toContain('50%off/x.db');
  expect(await migrate({ GIMLET_DATA_DIR: 'old%20one' })).toContain(join(cwd, 'old%20one/gimlet.db'));
  expect(await migrate({ DATABASE_URL: `file://${base}/old%20one/gimlet.db` })).toContain('up to date');
});
