import { brotliDecompressSync, gunzipSync } from 'node:zlib';
import { expect, test } from 'vitest';
import { times } from '../support/client.ts';
import { openShop } from '../support/shop.ts';

test('unknown paths, trailing slashes, wrong methods and HEAD are answered as the Gin services would', async () => {
  const shop = await openShop({ sample: true });
  for (const path of ['/nowhere', '/nowhere/', '//elsewhere.example/', '/albums/%E0%A4%A']) {
    expect(await shop.get(path), path).toMatchObject({ status: 404, text: '404 page not found' });
  }
  expect(await shop.get('/albums/?page=2')).toMatchObject({ status: 301, headers: { location: '/albums?page=2' } });
  expect(await shop.http('POST', '/api/v1/articles/')).toMatchObject({
    status: 307,
    headers: { location: '/api/v1/articles' },
  });
  expect(await shop.http('DELETE', '/albums')).toMatchObject({ status: 405, headers: { allow: 'GET, HEAD, POST' } });
  const length = String((await shop.get('/albums/1')).bytes.length);
  expect(await shop.http('HEAD', '/albums/1')).toMatchObject({
    status: 200,
    text: '',
    headers: { 'content-length': length },
  });
});

test('JSON is written as Go writes it', async () => {
  const shop = await openShop();
  const { text } = await shop.http('POST', '/albums', { id: 'a/b c', title: '<b>&\u2028é', price: 20.5 });
  expect(text).toBe(
    '{\n    "id": "a/b c",\n    "title": "\\u003cb\\u003e\\u0026\\u2028é",\n    "artist": "",\n    "price": 20.5\n}',
  );
  expect((await shop.get('/albums/a%2Fb%20c')).text).toBe(text);
});

test("an album's id may look like a GraphQL id", async () => {
  const shop = await openShop();
  const { id } = await shop.create('Album', { title: 'First' });
  await shop.http('POST', '/albums', { id, title: 'Second' });
  expect((await shop.get(`/albums/${id}`)).json.title).toBe('Second');
});

test('a whole list that is streamed has the same bytes as one that is not', async () => {
  const shop = await openShop();
  await Promise.all(
    times(12, (index) =>
      Promise.all([shop.create('Album', { title: `[${index}]` }), shop.create('Todo', { title: `] ${index} [` })]),
    ),
  );
  const streaming = await openShop({ place: shop.place, maxPageSize: 5 });
  for (const path of ['/albums', '/todos', '/api/todos']) {
    const streamed = await streaming.get(path);
    expect(streamed.headers['transfer-encoding']).toBe('chunked');
    expect(streamed.text).toBe((await shop.get(path)).text);
    expect(gunzipSync((await streaming.get(path, { 'accept-encoding': 'gzip' })).bytes).toString()).toBe(streamed.text);
  }
  const page = await streaming.get('/albums?page=3&page_size=50');
  expect([page.json.map(({ id }) => id), page.headers['x-total-count']]).toEqual([['11', '12'], '12']);
});

test('large bodies are compressed when the client asks', async () => {
  const shop = await openShop({ sample: true });
  const path = '/articles';
  const [brotli, gzip] = [
    await shop.get(path, { 'accept-encoding': 'gzip;q=0.5, br' }),
    await shop.get(path, { 'accept-encoding': 'br;q=0, gzip' }),
  ];
  const { data } = (await shop.get(path)).json;
  expect([JSON.parse(brotliDecompressSync(brotli.bytes)).data, JSON.parse(gunzipSync(gzip.bytes)).data]).toEqual([
    data,
    data,
  ]);
  expect(gzip.headers.vary).toContain('Accept-Encoding');
  expect((await shop.get('/ping', { 'accept-encoding': 'gzip' })).text).toBe('{"message":"pong"}');
});
