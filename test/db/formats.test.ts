import { cpSync, readFileSync } from 'node:fs';
import { join } from 'node:path';
import { fileURLToPath } from 'node:url';
import { expect, test } from 'vitest';
import { readMigrations } from '../../src/db/migrations.ts';
import { pathsOf } from '../../src/rest/route.ts';
import { routeFamilies } from '../../src/server/features.ts';
import { SETTING_NAMES } from '../../src/server/settings.ts';
import { CHANGES, subscribe } from '../support/live.ts';
import { MARIADB, newPlace, ON_SERVER, POSTGRES, postgresPlace, sqlitePlace } from '../support/place.ts';
import { gimlet } from '../support/program.ts';
import { openShop, stoppedClock } from '../support/shop.ts';
import { expectFilled } from '../support/store.ts';

// These fixtures and checksums never change: every later version must open what this format stored.
const fixture = (name) => fileURLToPath(new URL(`../fixtures/format-1/${name}`, import.meta.url));

async function storedPlace(database) {
  const place = database === 'SQLite' ? sqlitePlace() : await postgresPlace();
  const folder = place.file ? '' : 'uploads';
  cpSync(join(fixture('store'), folder), join(place.settings.dataDir, folder), { recursive: true });
  if (!place.file) await place.sql(readFileSync(fixture('postgresql.sql'), 'utf8'));
  return place;
}

/** Format 1 had no MariaDB, so only its backups get there. */
const DATABASES = MARIADB ? [] : [POSTGRES ? 'PostgreSQL' : 'SQLite'];

test.for(DATABASES)('a %s store of format 1 opens whole', async (database) => {
  await expectFilled(await storedPlace(database));
});

test('a backup of format 1 restores whole', async () => {
  const place = await newPlace();
  expect((await gimlet(['restore', fixture('shop.backup')], { place })).status).toBe(0);
  await expectFilled(place);
});

test.for([...DATABASES, 'restored'])('a change cursor of format 1 resumes on a %s store', async (database) => {
  const place = database === 'restored' ? await newPlace() : await storedPlace(database);
  if (database === 'restored') await gimlet(['restore', fixture('shop.backup')], { place });
  const shop = await openShop({ place, clock: stoppedClock() });
  const after = Buffer.from(`Change:2:${Date.UTC(2030)}`).toString('base64url');
  const { data } = await subscribe('ws', shop, CHANGES, { after }).next();
  expect(Buffer.from(data.changes.nodeId, 'base64url').toString()).toBe('Album:3');
});

// Format 1 stored this title unchanged in its search columns.
const TITLE = 'كِتَابُ 1961–1963';

async function expectRefolded(place) {
  const shop = await openShop({ place });
  const filters = ['albums', 'articles', 'skus', 'todos'].map((list) => [list, 'search']);
  for (const [list, filter] of [...filters, ['articles', 'titleContains']]) {
    const { nodes } = await shop.ask(
      `{ ${list}(filter: { ${filter}: "كتاب 1961-1963" }) { nodes { title version } } }`,
    );
    expect(nodes, list).toEqual([{ title: TITLE, version: 1 }]);
  }
  expect(await place.sql(`SELECT "sortTitle" FROM "Album" WHERE "id" = 1`)).toEqual([{ sortTitle: TITLE }]);
}

test.for(DATABASES)("a %s store's old rows are found as search now folds", async (database) => {
  const place = await storedPlace(database);
  const change = (table, ...columns) =>
    place.sql(
      `UPDATE "${table}" SET ${['title', 'searchText', ...columns].map((name) => `"${name}" = '${TITLE}'`)} WHERE "id" = 1`,
    );
  for (const each of [['Album', 'sortTitle'], ['Article', 'searchTitle'], ['Sku'], ['Todo']]) await change(...each);
  await place.sql('UPDATE "Todo" SET "ownerId" = 0');
  await expectRefolded(place);
});

test("a backup's old rows are found as search now folds", async () => {
  const place = await newPlace();
  expect((await gimlet(['restore', fixture('scripts.backup')], { place })).status).toBe(0);
  await expectRefolded(place);
});

test.skipIf(MARIADB)('refolding holds a batch at a time, however large the store', async () => {
  const place = await storedPlace(DATABASES.at(-1));
  const columns =
    '"title", "byline", "state", "featured", "sortTitle", "searchTitle", "createdAt", "updatedAt", "introduction", "content"';
  const text = `${'ب'.repeat(400_000)}–`;
  await place.sql(
    `WITH RECURSIVE n(i) AS (SELECT 100 UNION ALL SELECT i + 1 FROM n WHERE i < 219)
     INSERT INTO "Article" ("restId", "permalink", "searchText", ${columns})
     SELECT CAST(i AS TEXT), CAST(i AS TEXT), '${text}', ${columns} FROM n, "Article" WHERE "id" = 1`,
  );
  const env = { NODE_OPTIONS: '--max-old-space-size=80' };
  expect(await gimlet(['migrate'], { place, env })).toMatchObject({ status: 0 });
  expect(await place.sql(`SELECT "id" FROM "Article" WHERE "searchText" LIKE '%ب-'`)).toHaveLength(120);
});

test("PostgreSQL's first migration is unchanged", () => {
  expect(readMigrations('postgresql')[0].checksum).toBe(
    'ffbdbc89d429f1642dcb293691867fb4262179f34a7bd4e1fac45d171761dc2f',
  );
});

test.skipIf(ON_SERVER)("format 1's commands, flags, settings and routes are all still there", async () => {
  const { commands, settings, routes } = JSON.parse(readFileSync(fixture('interface.json'), 'utf8'));
  const served = routeFamilies.flatMap((family) =>
    family.routes.flatMap((route) => pathsOf(family, route).map((path) => `${route.method} ${path}`)),
  );
  expect([SETTING_NAMES, served]).toEqual([expect.arrayContaining(settings), expect.arrayContaining(routes)]);
  for (const [command, flags] of Object.entries(commands)) {
    const { stdout } = await gimlet([...command.split(' '), '--help']);
    expect(stdout.match(/--[\w-]+/g), command).toEqual(expect.arrayContaining(flags));
  }
});

test.skipIf(MARIADB)(
  'a large store shows how far its migration has got, and each artist is named by the oldest album',
  async () => {
    const place = await storedPlace(DATABASES.at(-1));
    const columns = '"title", "price", "sortTitle", "searchText", "createdAt", "updatedAt"';
    await place.sql(
      `WITH RECURSIVE n(i) AS (SELECT 100 UNION ALL SELECT i + 1 FROM n WHERE i < 50099)
     INSERT INTO "Album" ("id", "restId", "artist", "sortArtist", ${columns})
     SELECT 3 * i, CAST(i AS TEXT), CASE WHEN i < 15100 THEN 'A' ELSE 'a' END || (i % 15000), 'a' || (i % 15000), ${columns}
     FROM n, "Album" WHERE "id" = 1`,
    );
    await place.sql(`UPDATE "Album" SET "artist" = '', "sortArtist" = '' WHERE "id" = 2`);
    const { status, stderr } = await gimlet(['migrate'], { place, env: { NODE_OPTIONS: '--max-old-space-size=80' } });
    expect([status, stderr]).toEqual([0, expect.stringContaining('Finding the artists: 50,000 of 50,004 rows')]);
    expect(await (await openShop({ place })).ask('{ artists(first: 2) { totalCount nodes { name } } }')).toEqual({
      totalCount: 15_003,
      nodes: [{ name: 'A0' }, { name: 'A1' }],
    });
  },
);
