import { appendFileSync, existsSync, writeFileSync } from 'node:fs';
import { join } from 'node:path';
import type { Bulk } from '../src/db/bulk.ts';
import type { User } from '../src/db/models.ts';
import { hashToken } from '../src/features/accounts/secrets.ts';
import { createSku } from '../src/features/skus/writes.ts';
import { readSettings } from '../src/server/settings.ts';
import { openStore } from '../src/server/store.ts';
import { type Env, GIMLET, run, SCRATCH } from './servers.ts';
import { copyOf } from './stores.ts';

export const ALBUMS = 100_000;
export const BUYERS = 200_000;
/** The first users also have a session and todos. User 1 is an editor. */
export const SIGNED_IN = 1000;
const ADMIN = BUYERS + 1;
const TODOS_EACH = 100;
export const RARE_WORD = 'motorhead';

export const apiKeyOf = (userId: number): string => `gimlet_bench_${userId}`;

export const AS_ADMIN = { 'x-api-key': apiKeyOf(ADMIN) };

export const times = <T>(count: number, make: (index: number) => T): T[] =>
  Array.from({ length: count }, (_, index) => make(index));

/** Seeded, so that every run has the same data and the same requests. */
export function randomInts(seed: number): (below: number) => number {
  let state = seed;
  return (below) => {
    state = (state * 48_271) % 2_147_483_647;
    return state % below;
  };
}

/** From 5,000 made-up words. */
export function phrases(random: (below: number) => number): (length: number) => string {
  const syllable = (): string => `${'bcdfghklmnprstvw'[random(16)]}${'aeiou'[random(5)]}`;
  const words = times(5000, () =>
    times(2 + random(3), syllable)
      .join('')
      .replace(/^./, (first) => first.toUpperCase()),
  );
  return (length) => times(length, () => words[random(words.length)]).join(' ');
}

/** Ten rows hold the rare word, whatever the size. */
export function albumsCsv(rows: number): string {
  const file = join(SCRATCH, `albums-${rows}.csv`);
  if (existsSync(file)) return file;
  const random = randomInts(1);
  const phrase = phrases(random);
  writeFileSync(file, 'id,title,artist,price\n');
  for (let done = 0; done < rows; done += 10_000) {
    const line = (id: number): string =>
      `${id},${phrase(3)},${id % (rows / 10) === 0 ? 'Motorhead' : phrase(2)},${random(40)}.99\n`;
    appendFileSync(file, times(10_000, (index) => line(done + index + 1)).join(''));
  }
  return file;
}

export const sqliteStore = (name: string): Env => ({ GIMLET_DATA_DIR: join(SCRATCH, name) });

export function importAlbums(store: Env, rows: number): ReturnType<typeof run> {
  return run([process.execPath, GIMLET, 'import', 'albums', albumsCsv(rows)], store);
}

async function addUsers(bulk: Bulk, ids: number[], roleOf: (id: number) => User['role']): Promise<void> {
  const createdAt = new Date();
  await bulk.insert(
    'User',
    ids.map((id) => ({ id, name: 'Buyer', role: roleOf(id), createdAt })),
  );
  await bulk.insert(
    'ApiKey',
    ids.map((userId) => ({ userId, name: 'Bench', prefix: '', hash: hashToken(apiKeyOf(userId)), createdAt })),
  );
}

export async function addAdmin(env: Env): Promise<void> {
  const { db } = await openStore(readSettings({}, env));
  await db.write((tx) => addUsers(db.bulk(tx), [ADMIN], () => 'ADMIN'));
  await db.close();
}

/** Two large sales, and their buyers. */
export async function addSales(env: Env): Promise<void> {
  const store = await openStore(readSettings({}, env));
  for (const title of ['Sale', 'Another sale'])
    await createSku(store, { title, salePrice: '9.90', initialStock: 100_000_000, perBuyerLimit: 1000 });
  await store.db.write(async (tx) => {
    const bulk = store.db.bulk(tx);
    const createdAt = new Date();
    for (let done = 0; done < BUYERS; done += 1000) {
      const ids = times(1000, (index) => done + index + 1);
      await addUsers(bulk, ids, (id) => (id === 1 ? 'EDITOR' : 'MEMBER'));
    }
    await bulk.insert(
      'Session',
      times(SIGNED_IN, (index) => ({
        id: `session-${index + 1}`,
        userId: index + 1,
        expiresAt: new Date('2999-01-01'),
      })),
    );
    for (let round = 0; round < TODOS_EACH; round++) {
      const todo = {
        title: `Task number ${round}`,
        description: '',
        completed: false,
        searchText: `task number ${round}`,
        createdAt,
        updatedAt: createdAt,
      };
      await bulk.insert(
        'Todo',
        times(SIGNED_IN, (index) => ({ ...todo, restId: String(round * SIGNED_IN + index + 1), ownerId: index + 1 })),
      );
    }
  });
  await store.db.close();
}

export async function fillShop(env: Env): Promise<void> {
  await importAlbums(env, ALBUMS);
  await addSales(env);
}

export const shopFor = (user: string): Promise<Env> => copyOf('shop', fillShop, user);
