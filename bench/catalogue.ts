import { appendFileSync, cpSync, writeFileSync } from 'node:fs';
import { join } from 'node:path';
import { ALBUMS, albumsCsv, phrases, randomInts, sqliteStore, times } from './data.ts';
import { type Call, graphql, printTable, send } from './load.ts';
import { compareSizes, type Query, SIZES } from './scale.ts';
import { type Env, GIMLET, run, SCRATCH, startGimlet } from './servers.ts';
import { copyOf } from './stores.ts';

const GENRES = 20;
const RARE_ALBUMS = 1000;
/** The albums whose pages are asked for. Each has a sale and three articles. */
const SHOWN = 500;

export const shownIds = (size: number): number[] => times(SHOWN, (index) => (index + 1) * (size / SHOWN) - index);

/** Every album has stock, a cover and one of 20 genres, and every artist about ten albums. Each title ends in `suffix`. */
export async function fillCatalogue(size: number, store: Env, suffix = ''): Promise<void> {
  const random = randomInts(2);
  const phrase = phrases(random);
  const artists = times(size / 10, () => phrase(2));
  async function load(kind: string, header: string, count: number, line: (id: number) => string): Promise<void> {
    const file = join(SCRATCH, `${kind}.csv`);
    writeFileSync(file, `${header}\n`);
    for (let done = 0; done < count; done += SHOWN)
      appendFileSync(file, times(SHOWN, (index) => `${line(done + index + 1)}\n`).join(''));
    await run([process.execPath, GIMLET, 'import', kind, file], store);
  }
  await load('albums', 'id,title,artist,price,genres,stock,cover', size, (id) => {
    const genres = `Genre ${random(GENRES)}${id % (size / RARE_ALBUMS) === 0 ? ', Rare' : ''}`;
    return `${id},${phrase(3)}${suffix},${artists[random(artists.length)]},${random(40)}.99,"${genres}",5,https://example.com/${id}.jpg`;
  });
  const shown = shownIds(size);
  await load('skus', 'id,title,price,stock,album_id', SHOWN, (id) => `${id},${phrase(2)},0.50,10,${shown[id - 1]}`);
  await load('articles', 'id,title,album_ids', 3 * SHOWN, (id) => `${id},${phrase(4)},${shown[id % SHOWN]}`);
}

/** BENCH_ALBUMS makes a quick trial of a part that takes its size from here. */
export function albumsOr(usual: number): number {
  const size = Number(process.env.BENCH_ALBUMS ?? usual);
  if (size > 0 && size % RARE_ALBUMS === 0) return size;
  throw new Error(`BENCH_ALBUMS must be a multiple of ${RARE_ALBUMS}`);
}

export function catalogueFor(user: string, size = ALBUMS): Promise<Env> {
  return copyOf(`catalogue-${size}`, (store) => fillCatalogue(size, store), user);
}

const ALBUM_PAGE = `query ($id: ID!) { album(id: $id) {
  title cover(width: 640) genres { name } offer { id salePrice remainingStock }
  recordedBy { name albums(first: 6) { nodes { title cover(width: 160) } } }
  articles(first: 3) { totalCount nodes { title permalink } }
} }`;

export const albumPage = (id: number): Call => graphql(ALBUM_PAGE, { id: String(id) });

const NODES = 'nodes { title price cover(width: 320) }';
export const FACETS =
  'totalCount facets { genres { genre { name } count } artists { artist { name } count } minPrice maxPrice }';

const genrePage = (genre: string, more = ''): Call[] => [
  graphql(`{ albums(filter: { genre: "${genre}" }) { ${NODES} ${more} } }`),
];

export const CATALOGUE_QUERIES: Query[] = [
  ["An album's page", '"totalCount":3', (_, size) => shownIds(size).map(albumPage)],
  ["A genre's first page", '"title"', () => genrePage('Genre 7')],
  [
    'Four albums of each of 20 genres',
    '"title"',
    () => [graphql(`{ genres { nodes { albums(first: 4) { ${NODES} } } } }`)],
  ],
  ['With facets, 1,000 matches at both sizes', `"totalCount":${RARE_ALBUMS},`, () => genrePage('Rare', FACETS)],
  ['With facets, a twentieth of the albums', '"minPrice":"0.99"', () => genrePage('Genre 7', FACETS)],
];

export async function catalogue(): Promise<void> {
  const [stores, servers] = [[] as Env[], []];
  for (const size of SIZES) stores.push(await catalogueFor('Gimlet', size));
  for (const store of stores) servers.push(await startGimlet(store, false));
  await compareSizes('The catalogue: a lone client, cache off', servers, CATALOGUE_QUERIES);
  await Promise.all(servers.map((server) => server.stop()));

  const row = printTable('Repricing every album', ['Albums', 'Seconds', 'Peak MB']);
  for (const [index, store] of stores.entries()) {
    const server = await startGimlet({ ...store, GIMLET_ACCESS: 'open' }, false);
    const started = performance.now();
    const answer = await send(server, graphql('mutation { albumsReprice(percent: 10) { count } }'));
    if (!answer.includes(`"count":${SIZES[index]}}`)) throw new Error(`The repricing gave ${answer}`);
    row(Number(SIZES[index]), ((performance.now() - started) / 1000).toFixed(1), server.memory());
    await server.stop();
  }
}

/** Nearly every album has an artist of its own, which is the most work. */
export async function migration(): Promise<void> {
  const row = printTable('Migrating a store of format 1', ['Albums', 'Seconds', 'Peak MB']);
  for (const size of SIZES) {
    const store = sqliteStore(`format-1-${size}`);
    const [folder, csv] = [String(store.GIMLET_DATA_DIR), albumsCsv(size)];
    cpSync('test/fixtures/format-1/store', folder, { recursive: true });
    await run([process.execPath, 'bench/peers/insert-loop.mjs', join(folder, 'gimlet.db'), csv]);
    const { seconds, memory } = await run([process.execPath, GIMLET, 'migrate'], store);
    row(size, seconds.toFixed(1), memory);
  }
}
