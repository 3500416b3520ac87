import { readdirSync } from 'node:fs';
import { expect, test } from 'vitest';
import { sqlToReach } from '../../scripts/migration/engine.ts';
import { MODELS } from '../../scripts/models/read.ts';
import { HIDDEN_COLUMNS } from '../../src/db/generated/tables.ts';
import { PROVIDERS, readMigrations } from '../../src/db/migrations.ts';
import { Sqlite } from '../../src/db/sqlite/library.ts';
import { migrateSqlite } from '../../src/db/sqlite/migrate.ts';
import { MARIADB, newPlace, POSTGRES, PROVIDER, sqlitePlace } from '../support/place.ts';
import { gimlet } from '../support/program.ts';
import { openShop, openTestStore } from '../support/shop.ts';

const TABLES = `FROM pragma_table_list t, %s WHERE t.type = 'table' AND t.name NOT GLOB '[_s]*'`;

const SEARCHED = [...MODELS.matchAll(/^model (\w+) \{[^}]*\bsearchText\b/gm)].map(([, table]) => table);

/** Columns, indexes, keys and enums, one line each. */
const CATALOGUE = POSTGRES
  ? `SELECT concat_ws(' ', table_name, column_name, udt_name, is_nullable, column_default) AS line
     FROM information_schema.columns WHERE table_schema = 'public' AND table_name <> '_prisma_migrations'
     UNION SELECT indexdef FROM pg_indexes WHERE schemaname = 'public' AND indexname !~ '^_|Search$'
     UNION SELECT conname || pg_get_constraintdef(oid) FROM pg_constraint WHERE contype = 'f'
     UNION SELECT concat_ws(' ', enumtypid::regtype, enumlabel) FROM pg_enum ORDER BY 1`
  : `SELECT concat_ws(' ', t.name, c.name, c.type, c."notnull", c.dflt_value, c.pk) AS line
     ${TABLES.replace('%s', 'pragma_table_info(t.name) c')}
     UNION SELECT sql FROM sqlite_master WHERE type = 'index' AND sql IS NOT NULL
     UNION SELECT concat_ws(' ', t.name, k."from", k."table", k."to", k.on_delete)
     ${TABLES.replace('%s', 'pragma_foreign_key_list(t.name) k')} ORDER BY 1`;

async function catalogueOf(models) {
  const place = await newPlace();
  const sql = await sqlToReach(POSTGRES ? 'postgresql' : 'sqlite', models);
  for (const statement of sql.split(';').slice(0, -1)) await place.sql(statement);
  return place.sql(CATALOGUE);
}

// Prisma's engine has no say on MariaDB, whose tables have a test of their own.
test.skipIf(MARIADB)('the migrations give the database that the models describe', async () => {
  const migrated = await (await openTestStore()).place.sql(CATALOGUE);
  expect(migrated).toEqual(await catalogueOf(MODELS));
  expect(migrated).not.toEqual(await catalogueOf(MODELS.replace('model Album {', 'model Album {\n  notMigrated Int?')));
});

test('each counted or searched table has the triggers that keep its counter and its index', async () => {
  const { place } = await openTestStore();
  const namesIn = async (query) => (await place.sql(query)).map(({ name }) => name);
  const counted = (await namesIn(`SELECT "name" FROM "Counter" WHERE "name" LIKE 'rows:%'`)).map(
    (name) => name.split(':')[1],
  );
  expect([counted, SEARCHED]).toEqual([expect.arrayContaining(['Album']), expect.arrayContaining(['Album'])]);
  const wanted = counted.flatMap((table) => [`${table}_insert_count`, `${table}_delete_count`]);
  if (place.file)
    wanted.push(
      ...SEARCHED.flatMap((table) => ['insert', 'update', 'delete'].map((verb) => `${table}_${verb}_search`)),
    );
  const triggers = await namesIn(
    {
      sqlite: `SELECT name FROM sqlite_master WHERE type = 'trigger'`,
      postgresql: 'SELECT tgname AS name FROM pg_trigger',
      mariadb: 'SELECT trigger_name AS name FROM information_schema.triggers WHERE trigger_schema = database()',
    }[PROVIDER],
  );
  expect(wanted.filter((name) => !triggers.includes(name))).toEqual([]);
});

test('no read fetches the text that exists only to be searched', () => {
  for (const table of SEARCHED)
    expect(HIDDEN_COLUMNS[table.replace(/^./, (first) => first.toLowerCase())]?.searchText, table).toBe(true);
});

test.runIf(POSTGRES)('ids and sort columns compare bytewise, as on SQLite', async () => {
  const { place } = await openTestStore();
  const columns = await place.sql(
    `SELECT table_name, column_name, collation_name FROM information_schema.columns
     WHERE table_schema = 'public' AND data_type = 'text' AND column_name ~ '^(restId$|sort)'`,
  );
  expect(columns).not.toEqual([]);
  expect(columns.filter((column) => column.collation_name !== 'C')).toEqual([]);
});

test('a missing row counter is an error, not a count of 0', async () => {
  const shop = await openShop({ sample: true, logLevel: 'silent' });
  await shop.place.sql(`DELETE FROM "Counter" WHERE "name" = 'rows:Album'`);
  expect(await shop.codeOf('{ albums { totalCount } }')).toBe('INTERNAL_SERVER_ERROR');
});

test('every database has the same migrations, from its own first on', () => {
  const [sqlite, postgres, mariadb] = PROVIDERS.map((provider) => readMigrations(provider).map(({ name }) => name));
  expect([postgres, mariadb]).toEqual([sqlite, sqlite.slice(sqlite.indexOf('0008_checkout'))]);
});

test.for([
  ['Album', 'CREATE TABLE "Album" ("id" INTEGER, "name" TEXT)', `INSERT INTO "Album" VALUES (1, 'Theirs')`],
  [
    '_prisma_migrations',
    'CREATE TABLE _prisma_migrations (migration_name TEXT, checksum TEXT, finished_at DATE, rolled_back_at DATE)',
    `INSERT INTO _prisma_migrations VALUES ('20240101_init', 'a', '2024-01-01', NULL)`,
  ],
])("a database with another program's %s is refused, and left as it is", async ([table, ...statements]) => {
  const place = await newPlace();
  for (const statement of statements) await place.sql(statement);
  const listTables = {
    sqlite: 'SELECT name, (SELECT * FROM pragma_journal_mode) AS mode FROM sqlite_master',
    postgresql: `SELECT tablename FROM pg_tables WHERE schemaname = 'public'`,
    mariadb: 'SHOW TABLES',
  }[PROVIDER];
  const contents = async () => [await place.sql(listTables), await place.sql(`SELECT * FROM "${table}"`)];
  const before = await contents();
  await expect(openShop({ place })).rejects.toThrow(
    `another program's tables under names that Gimlet needs: ${table}.`,
  );
  expect(await contents()).toEqual(before);
});

test("a database with another program's tables of other names is shared", async () => {
  const place = await newPlace();
  await place.sql('CREATE TABLE albums (id INTEGER)');
  expect((await (await openShop({ place, sample: true })).get('/albums')).json).toHaveLength(3);
  expect(await place.sql('SELECT * FROM albums')).toEqual([]);
});

test('a SQLite file is copied before it is migrated, and a failed migration changes nothing', async () => {
  const place = sqlitePlace();
  await (await openShop({ place, sample: true })).close();
  const next = (sql, step) => [...readMigrations('sqlite'), { name: '9999_next', checksum: '', sql, step }];
  const artistsIn = (file) => new Sqlite(file).prepare('SELECT count(*) FROM "Artist"').pluck().get();

  await expect(migrateSqlite(place.file, next('DELETE FROM "Artist"; nonsense'))).rejects.toThrow(
    'The migration 9999_next failed',
  );
  const failing = (query) => query('DELETE FROM "Artist"').then(() => query('nonsense'));
  await expect(migrateSqlite(place.file, next('', failing))).rejects.toThrow('The migration 9999_next failed');
  expect(artistsIn(place.file)).toBe(3);
  const { copy } = await migrateSqlite(place.file, next('DELETE FROM "Artist"'));
  expect([artistsIn(copy), artistsIn(place.file)]).toEqual([3, 0]);
  expect(readdirSync(place.settings.dataDir)).toContain('gimlet.db.before-9999_next');
});

test.skipIf(MARIADB)('a migration that fails is named, with its cause', async () => {
  const { place } = await openTestStore();
  await place.sql(`DELETE FROM "_prisma_migrations" WHERE "migration_name" = '0006_user_version'`);
  expect(await gimlet(['migrate'], { place })).toMatchObject({
    status: 1,
    stderr: expect.stringMatching(
      /0006_user_version\nThe migration 0006_user_version failed, and was undone: .*column.*version.*\n$/,
    ),
  });
});
