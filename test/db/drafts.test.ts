import { execFile } from 'node:child_process';
import { readdirSync, readFileSync, writeFileSync } from 'node:fs';
import { join } from 'node:path';
import { promisify } from 'node:util';
import { expect, test } from 'vitest';
import { draftMariaDb, migratedModels } from '../../scripts/migration/mariadb.ts';
import { draftPostgres } from '../../scripts/migration/postgres.ts';
import { draftSqlite } from '../../scripts/migration/sqlite.ts';
import { MODELS, readModels } from '../../scripts/models/read.ts';
import { PROVIDERS, readMigrations } from '../../src/db/migrations.ts';
import { migrateSqlite } from '../../src/db/sqlite/migrate.ts';
import { copyOfProject } from '../support/checkout.ts';
import { migrateWith } from '../support/mariadb.ts';
import { MARIADB, newPlace, ON_SERVER, POSTGRES, PROVIDER } from '../support/place.ts';
import { expectFilled, fillStore } from '../support/store.ts';

const EXISTING = readMigrations(PROVIDER);

async function draft(models, migrations = EXISTING) {
  if (MARIADB) return draftMariaDb(migrations.at(-1).models ?? migratedModels(), models);
  return POSTGRES ? draftPostgres(migrations, models) : (await draftSqlite(migrations, models)).sql;
}

const adding = (models, model, lines) =>
  models.replace(new RegExp(`^model ${model} \\{.*?(?=^})`, 'ms'), `$&${lines}\n`);

const withCrates = (tags, sizes = 'SMALL\nLARGE') => `${MODELS}
enum CrateSize {\n${sizes}\n}
/// ${tags}
model Crate {
  id         Int       @id @default(autoincrement())
  restId     String    @unique /// @bytewise
  size       CrateSize
  searchText String /// @hidden
}`;

/** A filled store, which `migrate` takes to each set of models in turn by a draft. */
async function openDrafts() {
  const place = await newPlace();
  await fillStore(place);
  const migrations = [...EXISTING];
  return {
    place,
    migrations,
    async migrate(models) {
      const sql = await draft(models, migrations);
      migrations.push({ name: `9${migrations.length}_next`, checksum: '', sql, models });
      if (MARIADB) await migrateWith(place, migrations);
      else await (POSTGRES ? place.sql(sql) : migrateSqlite(place.file, migrations));
    },
    addCrate: (id, size) =>
      place.sql(`INSERT INTO "Crate" ("restId", "size", "searchText") VALUES ('${id}', '${size}', 'crate of ${id}')`),
    async counters() {
      const rows = await place.sql(`SELECT "name", "value" FROM "Counter" WHERE "name" LIKE '%Crate%'`);
      return Object.fromEntries(rows.map(({ name, value }) => [name, Number(value)]));
    },
  };
}

test('the migrations leave nothing to draft', async () => {
  expect(await draft(MODELS)).toBe('');
});

test("a draft adds a model's counters and search index, and follows its tags as they change", async () => {
  const { place, migrations, migrate, addCrate, counters } = await openDrafts();
  const indexed = async (word) =>
    (
      await place.sql(
        ON_SERVER
          ? `SELECT 1 FROM "Crate" WHERE "searchText" LIKE '%${word}%'`
          : `SELECT rowid FROM "CrateSearch"('${word}')`,
      )
    ).length;

  await migrate(withCrates('@numbered @counted'));
  for (const id of ['aaa', 'bbb', 'ccc']) await addCrate(id, 'SMALL');
  await place.sql(`DELETE FROM "Crate" WHERE "restId" = 'ccc'`);
  expect(await counters()).toEqual({ 'restId:Crate': 0, 'rows:Crate': 2 });

  const bySize = withCrates('@counted(size) @searched', 'SMALL\nLARGE\nHUGE');
  await migrate(bySize);
  expect(await draft(bySize, migrations)).toBe('');
  for (const id of ['ddd', 'eee']) await addCrate(id, 'HUGE');
  await place.sql(`UPDATE "Crate" SET "size" = 'LARGE', "searchText" = 'fff' WHERE "restId" = 'aaa'`);
  await place.sql(`DELETE FROM "Crate" WHERE "restId" = 'eee'`);
  expect(await counters()).toEqual({ 'rows:Crate:SMALL': 1, 'rows:Crate:LARGE': 1, 'rows:Crate:HUGE': 1 });
  const found = [];
  for (const word of ['aaa', 'bbb', 'ddd', 'eee', 'fff']) found.push(await indexed(word));
  expect(found).toEqual([0, 1, 1, 0, 1]);
  if (POSTGRES) {
    expect(await place.sql(`SELECT FROM pg_indexes WHERE indexname = 'CrateSearch'`)).toHaveLength(1);
    expect(
      await place.sql(
        `SELECT column_name FROM information_schema.columns WHERE table_name = 'Crate' AND collation_name = 'C'`,
      ),
    ).toEqual([{ column_name: 'restId' }]);
  }

  await migrate(MODELS);
  expect([await counters(), await draft(MODELS, migrations)]).toEqual([{}, '']);
});

test('a relation that makes SQLite copy every table costs no row, trigger, check or last id', async () => {
  const { place, migrate } = await openDrafts();
  const linked = ['Album', 'Article', 'Sku', 'Order', 'Todo', 'User', 'Change'];
  const link = 'crateId Int?\ncrate Crate? @relation(fields: [crateId], references: [id])';
  const models = linked.reduce((text, model) => adding(text, model, link), withCrates('@counted'));
  const triggers = () =>
    place.sql(
      {
        sqlite: `SELECT sql FROM sqlite_master WHERE type = 'trigger' AND name NOT LIKE 'Crate%' ORDER BY 1`,
        postgresql: `SELECT tgname FROM pg_trigger WHERE NOT tgisinternal AND tgname NOT LIKE 'Crate%' ORDER BY 1`,
        mariadb: `SELECT action_statement FROM information_schema.triggers
          WHERE trigger_schema = database() AND trigger_name NOT LIKE 'Crate%' ORDER BY 1`,
      }[PROVIDER],
    );
  const before = await triggers();
  await migrate(adding(models, 'Crate', linked.map((model) => `of${model} ${model}[]`).join('\n')));

  expect(await triggers()).toEqual(before);
  await expect(place.sql('UPDATE "Sku" SET "remainingStock" = 5')).rejects.toThrow('Sku_stock_adds_up');
  await expect(place.sql('UPDATE "Order" SET "quantity" = 0')).rejects.toThrow(/check/i);
  // This version does not know the draft, and would take the store for a newer one.
  await place.sql(`DELETE FROM "_prisma_migrations" WHERE "migration_name" LIKE '9%'`);
  await expectFilled(place);
});

test('a draft that could fail on a shop is refused, and one that loses data says so', async () => {
  const existing = readMigrations('sqlite');
  await expect(draftSqlite(existing, adding(MODELS, 'Album', 'weight Int'))).rejects.toThrow(
    'no value for Album.weight',
  );
  await expect(draftSqlite(existing, MODELS.replace(/ +soldBeforeImport +Int.*/, ''))).rejects.toThrow(
    'so it was not written',
  );
  expect((await draftSqlite(existing, MODELS.replace(/ +birthday .*/, ''))).dropped).toEqual(['User.birthday']);
  if (!MARIADB)
    await expect(draft(MODELS, [...EXISTING, { name: '9999_bad', sql: 'nonsense;' }])).rejects.toThrow('9999_bad');
});

test.for(
  [
    [withCrates('@count'), 'Crate cannot have the tag @count'],
    [withCrates('@counted(restId)'), 'must be a required enum'],
    [withCrates('@searched').replace(/@hidden\n}$/, '\n}'), 'Crate is @searched, so it needs'],
    [adding(MODELS, 'Album', 'weight Nonsense'), 'Nonsense'],
    [
      adding(
        withCrates(''),
        'Crate',
        'inId Int?\nin Crate? @relation("in", fields: [inId], references: [id])\nheld Crate[] @relation("in")',
      ),
      'of Crate form a circle',
    ],
  ].map((row) => row.toReversed()),
)('a mistake in the models is named: %s', ([cause, models]) => {
  expect(() => readModels(models)).toThrow(cause);
});

test('models that MariaDB cannot hold are named', () => {
  const cascading = 'userId Int\nuser User @relation(fields: [userId], references: [id], onDelete: Cascade)';
  const owned = adding(adding(withCrates('@counted'), 'Crate', cascading), 'User', 'crates Crate[]');
  expect(() => draftMariaDb(MODELS, owned)).toThrow('Crate is @counted, so it cannot have "onDelete: Cascade"');
  expect(() => draftMariaDb(MODELS, adding(MODELS, 'Album', '@@index([title, artist])'))).toThrow('must be @short');
});

test.skipIf(ON_SERVER)('two drafts in a row each hold their own change, with no git history', async () => {
  const cwd = copyOfProject();
  const run = (name) => promisify(execFile)('npm', ['run', 'migration', '--', name], { cwd });
  const first = adding(MODELS, 'Album', 'weight Int?');
  for (const [name, models] of Object.entries({ weight: first, colour: adding(first, 'Album', 'colour String?') })) {
    writeFileSync(join(cwd, 'prisma/schema.prisma'), models);
    await run(name);
  }
  for (const provider of PROVIDERS) {
    const folder = join(cwd, 'prisma/migrations', provider);
    const drafts = readdirSync(folder)
      .filter((name) => /^\d/.test(name))
      .slice(readMigrations(provider).length);
    const added = drafts.map((name) => readFileSync(join(folder, name, 'migration.sql'), 'utf8').match(/"[a-z]+"/g));
    expect(added).toEqual([['"weight"'], ['"colour"']]);
  }
  await expect(run('more')).rejects.toThrow('nothing to draft');
});
