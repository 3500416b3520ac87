import { onPostgres, startCluster } from '../test/support/cluster.ts';
import { onMariaDb, startMariaDb } from '../test/support/mariadb.ts';
import { CATALOGUE_QUERIES, fillCatalogue } from './catalogue.ts';
import { ALBUMS, fillShop, sqliteStore } from './data.ts';
import { load, median, printTable, ROUNDS, requestFile } from './load.ts';
import { compare, ratio } from './race.ts';
import { QUERIES, type Query } from './scale.ts';
import { type Env, startGimlet } from './servers.ts';
import { chosen } from './throughput.ts';

const ANALYZE_MARIADB =
  'ANALYZE TABLE "Album", "AlbumGenre", "Article", "ArticleAlbum", "Sku", "Todo", "User", "ApiKey"';

/** A new database on PostgreSQL and one on MariaDB, with the same rows. */
async function storesOn(urls: string[], name: string, fill: (store: Env) => Promise<unknown>): Promise<Env[]> {
  const stores: Env[] = [];
  for (const url of urls) {
    const [on, analyze] = url.startsWith('mysql') ? [onMariaDb, ANALYZE_MARIADB] : [onPostgres, 'VACUUM ANALYZE'];
    await on(url, `CREATE DATABASE ${name}`);
    const store = { ...sqliteStore(name), DATABASE_URL: url.replace(/\w+$/, name) };
    await fill(store);
    await on(store.DATABASE_URL, analyze);
    stores.push(store);
  }
  return stores;
}

async function underLoad(stores: Env[]): Promise<void> {
  const head = ['Work', 'Cache', 'PostgreSQL', 'p99, ms', 'MariaDB', 'p99, ms', 'MariaDB ÷ PostgreSQL'];
  const row = printTable('Database servers, in requests a second', head);
  for (const workload of chosen.filter(({ storeFor }) => !storeFor)) {
    const servers = [];
    for (const store of stores) servers.push(await startGimlet(store, Boolean(workload.cache)));
    // Each database has taken as many of an earlier workload's writes as it could.
    const results = await compare(
      { ...workload, comparable: workload.comparable && !/writes$|drop$/.test(workload.name) },
      servers,
    );
    const [postgres, mariadb] = results;
    const figures = results.flatMap(({ rate, p99 }) => [rate, p99.toFixed(1)]);
    row(workload.name, workload.cache ? 'on' : 'off', ...figures, ratio(mariadb, postgres));
  }
}

async function alone(stores: Env[], queries: Query[], row: ReturnType<typeof printTable>): Promise<void> {
  const servers = await Promise.all(stores.map((store) => startGimlet(store, false)));
  for (const [name, expected, calls] of queries) {
    const medians = [];
    for (const server of servers) {
      const [file, rounds] = [requestFile(await calls(server, ALBUMS)), [] as number[]];
      for (let round = 0; round < ROUNDS; round++) rounds.push((await load(server, file, expected, 1, 1)).p50);
      medians.push(median(rounds, Number).toFixed(1));
    }
    row(name, ...medians);
  }
  await Promise.all(servers.map((server) => server.stop()));
}

/** Each has its own default settings, and shares the two cores with the server and the load. */
export async function databases(): Promise<void> {
  const servers = [await startCluster(), await startMariaDb({ options: [] })];
  const urls = servers.map(({ url }) => url);
  try {
    const shops = await storesOn(urls, 'shop', fillShop);
    await underLoad(shops);
    const catalogues = await storesOn(urls, 'catalogue', (store) => fillCatalogue(ALBUMS, store));
    const row = printTable("Database servers: a lone client's median, cache off", [
      'Query',
      'PostgreSQL, ms',
      'MariaDB, ms',
    ]);
    await alone(
      shops,
      QUERIES.filter(([name]) => /TITLE_DESC|search/.test(name)),
      row,
    );
    await alone(catalogues, CATALOGUE_QUERIES, row);
  } finally {
    for (const server of servers) await server.remove();
  }
}
