import { cpSync } from 'node:fs';
import { fileURLToPath } from 'node:url';
import { expect, test } from 'vitest';
import { readMigrations } from '../../src/db/migrations.ts';
import { newPlace, sqlitePlace } from '../support/place.ts';
import { gimlet } from '../support/program.ts';
import { expectFilled } from '../support/store.ts';

// These fixtures and checksums never change: every later version must open what this format stored.
const fixture = (name) => fileURLToPath(new URL(`../fixtures/format-1/${name}`, import.meta.url));

test('a SQLite store of format 1 opens whole', async () => {
  const place = sqlitePlace();
  cpSync(fixture('store'), place.settings.dataDir, { recursive: true });
  await expectFilled(place);
});

test('a backup of format 1 restores whole', async () => {
  const place = await newPlace();
  expect((await gimlet(['restore', fixture('shop.backup')], { place })).status).toBe(0);
  await expectFilled(place);
});

test("PostgreSQL's first migration is unchanged", () => {
  expect(readMigrations('postgresql')[0].checksum).toBe(
    'ffbdbc89d429f1642dcb293691867fb4262179f34a7bd4e1fac45d171761dc2f',
  );
});
