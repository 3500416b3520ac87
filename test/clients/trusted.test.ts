import { readFileSync, writeFileSync } from 'node:fs';
import { ApolloClient, ApolloLink, gql, HttpLink, InMemoryCache } from '@apollo/client';
import { PersistedQueryLink } from '@apollo/client/link/persisted-queries';
import { GraphQLWsLink } from '@apollo/client/link/subscriptions';
import { generatePersistedQueryIdsFromManifest } from '@apollo/persisted-query-lists';
import Relay from 'relay-runtime';
import { firstValueFrom } from 'rxjs';
import { expect, onTestFinished, test } from 'vitest';
import { liveClient } from '../support/live.ts';
import { spawnShop } from '../support/program.ts';
import { copyOfApp } from './tools.ts';

const openTrusting = (file) =>
  spawnShop({ args: ['--sample'], env: { GIMLET_ACCESS: 'secured', GIMLET_TRUSTED_DOCUMENTS: file } });

function configure(file, change) {
  const config = JSON.parse(readFileSync(file, 'utf8'));
  change(config);
  writeFileSync(file, JSON.stringify(config));
}

test('Apollo Client runs the operations of its generated manifest, and no other', async () => {
  const app = copyOfApp('apollo');
  app.run('generate-persisted-query-manifest');
  const file = `${app.folder}/persisted-query-manifest.json`;
  const shop = await openTrusting(file);
  const sent = [];
  const http = new HttpLink({
    uri: `${shop.url}/graphql`,
    fetch: (url, init) => sent.push(init.body) && fetch(url, init),
  });
  const client = new ApolloClient({
    cache: new InMemoryCache(),
    link: ApolloLink.from([
      new PersistedQueryLink(
        generatePersistedQueryIdsFromManifest({ loadManifest: () => JSON.parse(readFileSync(file, 'utf8')) }),
      ),
      ApolloLink.split(
        ({ operationType }) => operationType === 'subscription',
        new GraphQLWsLink(liveClient('ws', shop)),
        http,
      ),
    ]),
  });
  onTestFinished(() => client.stop());
  const { ALBUM, STOCK } = await app.load('src/shelf.js');

  expect((await client.query({ query: ALBUM, variables: { id: 2 } })).data.album.title).toBe('Jeru');
  expect(sent).toEqual([expect.not.stringContaining('"query"')]);
  expect((await firstValueFrom(client.subscribe({ query: STOCK }))).data.skuStock.remainingStock).toBe(100);
  const stranger = new ApolloClient({ cache: new InMemoryCache(), link: http });
  await expect(stranger.query({ query: gql`{ ping }` })).rejects.toThrow('not one of the trusted documents');
});

test('Relay runs its persisted queries by their ids', async () => {
  const app = copyOfApp('relay');
  configure(`${app.folder}/relay.config.json`, (config) =>
    Object.assign(config, { persistConfig: { file: 'persisted.json' } }),
  );
  writeFileSync(`${app.folder}/persisted.json`, '{}');
  app.run('relay-compiler');
  const shop = await openTrusting(`${app.folder}/persisted.json`);
  const environment = new Relay.Environment({
    network: Relay.Network.create(async ({ id, text }, variables) => {
      expect(text).toBeNull();
      return (await shop.http('POST', '/graphql', { doc_id: id, variables })).json;
    }),
    store: new Relay.Store(new Relay.RecordSource()),
  });
  const compiled = async (name) => (await app.load(`__generated__/${name}.graphql.js`)).default;
  const root = await Relay.fetchQuery(environment, await compiled('ShelfPageQuery'), { count: 3 }).toPromise();
  const { albums } = environment.lookup(Relay.getSelector(await compiled('Shelf_albums'), root)).data;
  expect(albums.edges.map(({ node }) => node.title.split(' ')[0])).toEqual(['Blue', 'Jeru', 'Sarah']);
  expect(await shop.codeOf('{ ping }')).toBe('FORBIDDEN');
});

test("Code Generator's persisted documents run by their ids", async () => {
  const app = copyOfApp('codegen');
  configure(`${app.folder}/codegen.json`, ({ generates }) =>
    Object.assign(generates['gql/'], { presetConfig: { persistedDocuments: true } }),
  );
  app.run('graphql-codegen');
  const shop = await openTrusting(`${app.folder}/gql/persisted-documents.json`);
  const { FindDocument } = await app.load('gql/graphql.ts');
  const request = { documentId: FindDocument.__meta__.hash, variables: { id: 'QWxidW06Mg' } };
  expect((await shop.http('POST', '/graphql', request)).json.data.node.price).toBe('17.99');
});
