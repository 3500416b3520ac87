import { albumsCsv, importAlbums, RARE_WORD, sqliteStore } from './data.ts';
import { type Call, graphql, load, median, printTable, ROUNDS, requestFile, send } from './load.ts';
import { GIMLET, run, type Server, startGimlet } from './servers.ts';

export const SIZES = [100_000, 1_000_000];
const ORDERS = ['OLDEST', 'NEWEST', 'TITLE_ASC', 'TITLE_DESC', 'PRICE_ASC', 'PRICE_DESC'];
const PAGE = '{ nodes { title } pageInfo { hasNextPage hasPreviousPage startCursor } }';

/** The page after a cursor near the end, as a client that paged forward would reach it. */
async function lastPage(server: Server, order: string): Promise<string> {
  const { data } = JSON.parse(await send(server, graphql(`{ albums(last: 21, orderBy: ${order}) ${PAGE} }`)));
  return `{ albums(after: "${data.albums.pageInfo.startCursor}", orderBy: ${order}) ${PAGE} }`;
}

export type Query = [name: string, expected: string, calls: (server: Server, size: number) => Call[] | Promise<Call[]>];

export const QUERIES: Query[] = [
  ...ORDERS.map(
    (order): Query => [
      `The last page, ${order}`,
      '"hasNextPage":false',
      async (server) => [graphql(await lastPage(server, order))],
    ],
  ),
  [
    'A rare search word',
    '"totalCount":10}',
    () => [graphql(`{ albums(filter: { search: "${RARE_WORD}" }) { nodes { title } totalCount } }`)],
  ],
  ['The unfiltered totalCount', '00000}', () => [graphql('{ albums { totalCount } }')]],
];

async function transfers(): Promise<void> {
  const row = printTable('Import and export', [
    'Albums',
    'Import, s',
    'Bare loop, s',
    'Import ÷ loop',
    'Import, peak MB',
    'Export, s',
    'Export, peak MB',
  ]);
  for (const size of SIZES) {
    const [store, bare] = [sqliteStore(`albums-${size}`), sqliteStore(`bare-${size}`)];
    const imported = await importAlbums(store, size);
    await run([process.execPath, GIMLET, 'migrate'], bare);
    const loop = Number(
      (
        await run([
          process.execPath,
          'bench/peers/insert-loop.mjs',
          `${bare.GIMLET_DATA_DIR}/gimlet.db`,
          albumsCsv(size),
        ])
      ).tail,
    );
    const exported = await run([process.execPath, GIMLET, 'export', 'albums'], store);
    if (exported.lines !== size + 1) throw new Error(`The export has ${exported.lines} lines`);
    row(
      size,
      imported.seconds.toFixed(1),
      loop.toFixed(1),
      (imported.seconds / loop).toFixed(2),
      imported.memory,
      exported.seconds.toFixed(1),
      exported.memory,
    );
  }
}

async function wholeList(server: Server): Promise<void> {
  const started = performance.now();
  let albums = 0;
  for await (const bytes of (await fetch(`${server.url}/albums`)).body ?? [])
    albums += Buffer.from(bytes).toString('latin1').split('{').length - 1;
  if (albums !== SIZES.at(-1)) throw new Error(`GET /albums gave ${albums} albums`);
  const seconds = ((performance.now() - started) / 1000).toFixed(1);
  console.log(
    `\n\`GET /albums\` of ${albums.toLocaleString('en')} rows: ${seconds} s, with a peak of ${Math.round(server.memory())} MB.`,
  );
}

/** Times each query on one server for each of the sizes. */
export async function compareSizes(title: string, servers: Server[], queries: Query[]): Promise<void> {
  const row = printTable(title, ['Query', '100,000 rows, ms', '1,000,000 rows, ms', 'Ratio']);
  for (const [name, expected, calls] of queries) {
    const times = [];
    for (const [index, server] of servers.entries()) {
      const requests = await calls(server, Number(SIZES[index]));
      // On a cold file, the first answer can take longer than a round.
      for (const first of requests.slice(0, 1)) await send(server, first);
      const file = requestFile(requests);
      const rounds = [];
      for (let round = 0; round <= ROUNDS; round++) rounds.push((await load(server, file, expected, 1, 2)).p50);
      times.push(median(rounds.slice(1), Number));
    }
    const [small = 0, large = 0] = times;
    row(name, small.toFixed(2), large.toFixed(2), (large / small).toFixed(2));
  }
}

export async function scale(): Promise<void> {
  await transfers();
  const servers = [];
  for (const size of SIZES) servers.push(await startGimlet(sqliteStore(`albums-${size}`), false));
  await compareSizes('Ten times the rows: a lone client, cache off', servers, QUERIES);
  for (const server of servers.slice(-1)) await wholeList(server);
  await Promise.all(servers.map((server) => server.stop()));
}
