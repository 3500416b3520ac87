import { join } from 'node:path';
import { expect, test } from 'vitest';
import { draftMariaDb, migratedModels } from '../../scripts/migration/mariadb.ts';
import { MODELS, readDatamodel } from '../../scripts/models/read.ts';
import { statementsIn } from '../../src/db/mariadb/migrate.ts';
import { readMigrations } from '../../src/db/migrations.ts';
import { migrateWith } from '../support/mariadb.ts';
import { newPlace, scratchFolder } from '../support/place.ts';
import { gimlet } from '../support/program.ts';
import { openRelay, through } from '../support/relay.ts';
import { openShop, openTestStore } from '../support/shop.ts';
import { expectFilled, fillStore } from '../support/store.ts';

const OWN = `table_schema = database() AND table_name <> '_prisma_migrations'`;
const KINDS = {
  int: 'Int',
  bigint: 'BigInt',
  tinyint: 'Boolean',
  datetime: 'DateTime',
  varchar: 'String',
  longtext: 'String',
};

/** Each column, index and link that the server has, as a line in Prisma's words. */
async function linesIn(place) {
  const columns = await place.sql(`SELECT table_name t, column_name c, data_type d, column_type type, is_nullable n,
    column_default v, extra FROM information_schema.columns WHERE ${OWN}`);
  const indexes = await place.sql(`SELECT table_name t, group_concat(column_name ORDER BY seq_in_index) c,
    if(index_name = 'PRIMARY', 'id', if(non_unique, 'normal', 'unique')) kind FROM information_schema.statistics
    WHERE ${OWN} AND index_name NOT LIKE '%fkey' GROUP BY table_name, index_name`);
  const links = await place.sql(`SELECT table_name t, column_name c, k.referenced_table_name p, delete_rule r
    FROM information_schema.key_column_usage k JOIN information_schema.referential_constraints
    USING (constraint_schema, constraint_name, table_name) WHERE constraint_schema = database()`);
  return [
    ...columns.map(({ t, c, d, type, n, v, extra }) => `${t}.${c} ${KINDS[d] ?? type} ${n} ${extra || (v ?? 'NULL')}`),
    ...indexes.map(({ t, c, kind }) => `${t} ${kind} ${c}`),
    ...links.map(({ t, c, p, r }) => `${t}.${c} to ${p} ${r.replace(' ', '')}`),
  ].sort();
}

/** The same from the models, without the code that drafts. */
function linesOf(text) {
  const { models, enums, indexes } = readDatamodel(text);
  function lineOf(table, { name, kind, type, isRequired, default: value, relationFromFields, relationOnDelete }) {
    if (kind === 'object')
      return relationFromFields.map((column) => `${table}.${column} to ${type} ${relationOnDelete.toUpperCase()}`);
    const values = enums.find((each) => each.name === type)?.values.map((each) => `'${each.name}'`);
    const isText = typeof value === 'string' && type !== 'BigInt';
    const shown = value?.name ? 'auto_increment' : isText ? `'${value}'` : value === undefined ? 'NULL' : Number(value);
    return `${table}.${name} ${values ? `enum(${values})` : type} ${isRequired ? 'NO' : 'YES'} ${shown}`;
  }
  return [
    ...models.flatMap(({ name, fields }) => fields.flatMap((field) => lineOf(name, field))),
    ...indexes.map(({ model, type, fields }) => `${model} ${type} ${fields.map(({ name }) => name)}`),
  ].sort();
}

const next = (sql, step) => [...readMigrations('mariadb'), { name: '9999_next', checksum: '', sql, step }];

test('the migrations give the tables that the models describe, whatever the server would choose', async () => {
  const { place } = await openTestStore();
  expect(await linesIn(place)).toEqual(linesOf(MODELS));
  expect(
    await place.sql(`SELECT DISTINCT engine, row_format, collation_name FROM information_schema.tables
      JOIN information_schema.columns USING (table_schema, table_name) WHERE ${OWN} AND collation_name IS NOT NULL`),
  ).toEqual([{ engine: 'InnoDB', row_format: 'Dynamic', collation_name: 'utf8mb4_nopad_bin' }]);
});

test('a draft that adds, changes and drops all kinds of part gives its models too, and keeps the rows', async () => {
  const place = await newPlace();
  await fillStore(place);
  const changed = MODELS.replace('model Album {', 'model Album {\nlabel String @default("None")\n@@index([artist, id])')
    .replace('@@index([skuId, id])', '@@index([skuId, status])')
    .replace('@@index([expiresAt])', '')
    .replace('  REFUNDED\n', '  REFUNDED\n  LOST\n')
    .replace(/(buyer +User\?.*onDelete: )SetNull/, '$1Restrict');
  const migrations = next(draftMariaDb(migratedModels(), changed));
  await migrateWith(place, migrations);
  expect(await linesIn(place)).toEqual(linesOf(changed));
  await migrateWith(place, [...migrations, { name: '9999_over', checksum: '', sql: draftMariaDb(changed, MODELS) }]);
  expect(await linesIn(place)).toEqual(linesOf(MODELS));
  await place.sql(`DELETE FROM _prisma_migrations WHERE migration_name LIKE '9%'`);
  await expectFilled(place);
});

test('a first start that is cut off after any statement goes on from there', async () => {
  const place = await newPlace();
  const relay = await openRelay(place.settings.databaseUrl);
  const migrations = readMigrations('mariadb');
  const struck = new Set();
  relay.onStatement = (statement, link) => {
    if (!/^(\s*-- .*)*\s*(CREATE (TABLE "|TRIGGER)|INSERT INTO ")/.test(statement) || struck.has(statement)) return;
    struck.add(statement);
    link.dropAnswer();
  };
  const failures = [];
  while (
    await migrateWith(through(place, relay.url), migrations).then(
      () => false,
      (error) => failures.push(error.message),
    )
  )
    expect(failures.at(-1)).toMatch(/stopped: Connection terminated/);
  expect(failures.length).toBeGreaterThanOrEqual(statementsIn(migrations[0].sql).length);
  expect(await linesIn(place)).toEqual(linesOf(MODELS));
  const [file, filled] = [join(scratchFolder(), 'shop.backup'), await newPlace()];
  await fillStore(filled);
  await gimlet(['backup', file], { place: filled });
  await gimlet(['restore', file], { place });
  await expectFilled(place);
});

test("a migration that fails says why, never takes another's table for its own, and goes on once that is mended", async () => {
  const shop = await openShop({ sample: true });
  const { place } = shop;
  await place.sql('CREATE TABLE "Crate" ("theirs" INT)');
  const sql = `UPDATE "Album" SET "price" = "price" + 1;\nCREATE TABLE "Crate" ("id" INT);\nALTER TABLE "Crate" ADD "size" INT;\n`;
  for (let tries = 0; tries < 2; tries++)
    await expect(migrateWith(place, next(sql))).rejects.toThrow(
      /9999_next stopped: Table 'Crate' already exists. Mend/,
    );
  expect(await place.sql('SHOW COLUMNS FROM "Crate"')).toMatchObject([{ Field: 'theirs' }]);
  await expect(openShop({ place })).rejects.toThrow('newer version');

  await place.sql('RENAME TABLE "Crate" TO theirs');
  const reprice = (query) => query('UPDATE "Album" SET "price" = "price" + ?', 100);
  const failing = (query) => reprice(query).then(() => query('nonsense'));
  await expect(migrateWith(place, next(sql, failing))).rejects.toThrow('nonsense');
  expect((await migrateWith(place, next(sql, reprice))).applied).toEqual(['9999_next']);
  expect((await shop.get('/albums/1')).json.price).toBe(58);
});
