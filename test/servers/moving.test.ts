import { join } from 'node:path';
import { expect, test } from 'vitest';
import { findPostgres, startCluster } from '../support/cluster.ts';
import { MARIADB, newPlace, placeOnOwnServer, scratchFolder, sqlitePlace } from '../support/place.ts';
import { gimlet } from '../support/program.ts';
import { contentsOf, expectFilled, fillStore } from '../support/store.ts';

const viaPostgres = MARIADB && findPostgres();

test(`a store goes from SQLite to this database${viaPostgres ? ', to PostgreSQL' : ''} and back, equal field by field`, async () => {
  const further = viaPostgres ? [(await placeOnOwnServer({ start: startCluster })).place, await newPlace()] : [];
  const places = [sqlitePlace(), await newPlace(), ...further, sqlitePlace()];
  await fillStore(places[0]);
  const [file, original] = [join(scratchFolder(), 'shop.backup'), await contentsOf(places[0])];
  for (const [before, place] of places.slice(1).entries()) {
    expect(await gimlet(['backup', file], { place: places[before] })).toMatchObject({ status: 0 });
    expect(await gimlet(['restore', file], { place })).toMatchObject({ status: 0 });
    expect(await contentsOf(place)).toEqual(original);
  }
  for (const place of places) await expectFilled(place);
});
