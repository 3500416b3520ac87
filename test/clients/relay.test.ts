import Relay from 'relay-runtime';
import { expect, test } from 'vitest';
import { spawnShop } from '../support/program.ts';
import { copyOfApp } from './tools.ts';

test("Relay's compiled operations page, refetch, append an edge and delete one", async () => {
  const app = copyOfApp('relay');
  app.run('relay-compiler');
  const compiled = async (name) => (await app.load(`__generated__/${name}.graphql.js`)).default;
  const shop = await spawnShop({ args: ['--sample'] });
  const environment = new Relay.Environment({
    network: Relay.Network.create(({ text }, variables) => shop.graphql(text, variables)),
    store: new Relay.Store(new Relay.RecordSource()),
  });
  const query = async (name, variables) => Relay.fetchQuery(environment, await compiled(name), variables).toPromise();
  const read = async (name, reference) => environment.lookup(Relay.getSelector(await compiled(name), reference)).data;

  const root = await query('ShelfQuery', {});
  const shelf = async () => (await read('Shelf_albums', root)).albums;
  const titles = async () => (await shelf()).edges.map(({ node }) => node.title.split(' ')[0]);
  expect(await titles()).toEqual(['Blue', 'Jeru']);
  await query('ShelfPageQuery', { cursor: (await shelf()).pageInfo.endCursor });
  expect(await titles()).toEqual(['Blue', 'Jeru', 'Sarah']);

  const { __id, edges } = await shelf();
  await shop.update('Album', edges[0].node.id, { price: '5' });
  await query('ShelfAlbumQuery', { id: edges[0].node.id });
  expect((await read('Shelf_album', edges[0].node)).price).toBe('5.00');

  async function commit(name, variables) {
    const request = { mutation: await compiled(name), variables: { ...variables, connections: [__id] } };
    await new Promise((onCompleted, onError) =>
      Relay.commitMutation(environment, { ...request, onCompleted, onError }),
    );
  }
  await commit('ShelfAddMutation', { input: { title: 'Kind of Blue', artist: 'Miles Davis', price: '24.99' } });
  await commit('ShelfRemoveMutation', { id: edges[1].node.id });
  expect(await titles()).toEqual(['Blue', 'Sarah', 'Kind']);
});
