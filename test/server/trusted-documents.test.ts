import { hash } from 'node:crypto';
import { join } from 'node:path';
import { expect, test } from 'vitest';
import { openSecuredShop } from '../support/accounts.ts';
import { firstAnswer, TRANSPORTS } from '../support/live.ts';
import { folderWith } from '../support/place.ts';
import { spawnShop } from '../support/program.ts';
import { openShop } from '../support/shop.ts';

const DOCUMENTS = {
  'sha256:album': 'query ($id: ID!) { album(id: $id) { title } }',
  todo: 'mutation { todoCreate(input: { title: "a" }) { todo { title } } }',
  stock: 'subscription ($id: ID!) { skuStock(id: $id) { remainingStock } }',
};
const APOLLO = {
  format: 'apollo-persisted-query-manifest',
  operations: Object.entries(DOCUMENTS).map(([id, body]) => ({ id, body })),
};
const JERU = { data: { album: { title: 'Jeru' } } };
const OTHER = '{ ping }';

const fileWith = (text) => join(folderWith({ 'manifest.json': text }), 'manifest.json');
const byHash = (sha256Hash) => ({ extensions: { persistedQuery: { version: 1, sha256Hash } } });
const waysToName = (id) => [{ doc_id: id, query: null }, { documentId: id }, byHash(id)];
const post = (client, params) => firstAnswer('http', client, params);
const overSocket = (client, params) => firstAnswer('ws', client, params);
const codeOf = ({ errors }) => errors?.[0].extensions.code;

async function openWithUsers(manifest) {
  // The users are made first, since making them takes operations that are not in the manifest.
  const { member, editor, place } = await openSecuredShop({ sample: true });
  const shop = await openShop({ place, trustedDocuments: fileWith(JSON.stringify(manifest)) });
  return { ...shop, member: shop.with(member.headers), editor: shop.with(editor.headers) };
}

test.for([DOCUMENTS, APOLLO])(
  "a manifest's operations run by their ids, over every transport (%#)",
  async (manifest) => {
    const { member, ...shop } = await openWithUsers(manifest);
    const variables = { id: 2, unused: 'x'.repeat(2000) };
    for (const named of [...waysToName('sha256:album'), { query: DOCUMENTS['sha256:album'] }]) {
      for (const send of [post, post, overSocket]) expect(await send(shop, { ...named, variables })).toEqual(JERU);
    }
    expect((await shop.get('/graphql?doc_id=sha256:album&variables={"id":2}')).json).toEqual(JERU);
    expect((await shop.get('/graphql?documentId=todo')).status).toBe(405);
    expect(codeOf(await post(shop, { doc_id: 'todo' }))).toBe('UNAUTHENTICATED');
    expect((await post(member, { doc_id: 'todo' })).data.todoCreate.todo.title).toBe('a');
    const stock = { documentId: 'stock', variables: { id: 1 } };
    for (const transport of TRANSPORTS)
      expect((await firstAnswer(transport, shop, stock)).data.skuStock.remainingStock).toBe(100);
  },
);

test('visitors and members run nothing else, and register nothing, while editors and REST go on', async () => {
  const { member, editor, ...shop } = await openWithUsers(DOCUMENTS);
  const registration = { query: OTHER, ...byHash(hash('sha256', OTHER)) };
  const registered = byHash(hash('sha256', OTHER));
  expect(codeOf(await post(member, registration))).toBe('FORBIDDEN');
  expect(codeOf(await post(editor, registered))).toBe('PERSISTED_QUERY_NOT_FOUND');
  expect(await overSocket(editor, { query: OTHER, ...byHash('not its hash') })).toEqual({ data: { ping: 'pong' } });
  for (const params of [{ query: OTHER }, registration, registered])
    for (const send of [post, overSocket]) expect(await send(editor, params)).toEqual({ data: { ping: 'pong' } });

  const untrusted = [
    { query: '' },
    { query: OTHER },
    registration,
    registered,
    { query: '{ __schema { types { name } } }' },
  ];
  for (const params of [...untrusted, ...waysToName('constructor'), { query: OTHER, doc_id: 'none' }]) {
    for (const client of [shop, member])
      for (const send of [post, overSocket])
        expect(codeOf(await send(client, params)), JSON.stringify(params)).toBe('FORBIDDEN');
  }
  expect(codeOf(await post(shop, {}))).toBe('FORBIDDEN');
  expect((await shop.get(`/graphql?query=${encodeURIComponent(OTHER)}`)).status).toBe(403);
  expect((await shop.http('POST', '/graphql', OTHER, { 'content-type': 'application/graphql' })).status).toBe(403);
  expect(await post(shop, { query: OTHER, doc_id: 'sha256:album', variables: { id: 2 } })).toEqual(JERU);
  expect((await post(editor, { doc_id: 'none' })).errors[0].message).toContain('No trusted document has this id');
  expect(codeOf(await post(shop.with({ authorization: 'Bearer stale' }), { query: OTHER }))).toBe('UNAUTHENTICATED');

  expect((await shop.get('/graphql', { accept: 'text/html' })).text).toContain('Welcome to Gimlet');
  expect([(await shop.get('/albums')).status, (await member.http('POST', '/todos', { title: 'a' })).status]).toEqual([
    200, 200,
  ]);
});

test('a file that is no manifest stops the start, and a faulty document gets a warning', async () => {
  for (const trustedDocuments of [
    'none.json',
    fileWith('{'),
    fileWith('[]'),
    fileWith('{"operations": [{"id": "a"}]}'),
  ])
    await expect(openShop({ trustedDocuments })).rejects.toThrow(/^GIMLET_TRUSTED_DOCUMENTS [^\n]+$/);
  const latin1 = fileWith(Buffer.from('{"a": "é"}', 'latin1'));
  await expect(openShop({ trustedDocuments: latin1 })).rejects.toThrow('not valid for encoding utf-8');
  const shop = await spawnShop({ env: { GIMLET_TRUSTED_DOCUMENTS: fileWith('\uFEFF{"a1": "{ albun { id } }"}') } });
  expect(shop.logs()[0].msg).toMatch(/^The trusted document a1 cannot run: Cannot query field "albun"/);
});
