import { XMLParser } from 'fast-xml-parser';
import protobuf from 'protobufjs';
import { expect, test } from 'vitest';
import YAML from 'yaml';
import { times } from '../support/client.ts';
import { expandedOf, responseChecker } from '../support/openapi.ts';
import { openShop } from '../support/shop.ts';

const DETAILS = {
  genres: ['Jazz', 'a, b'],
  year: 1959,
  description: 'Modal',
  cover: 'https://example.com/a.jpg',
  metadata: { 'a b': [1.5, null, { c: 'no' }] },
};

test('without expand=all, the new fields are neither read nor shown, however wrong they are', async () => {
  const shop = await openShop({ sample: true });
  const wrong = {
    genres: 1,
    year: 'x',
    cover: {},
    metadata: 1,
    stock: -1,
    album_id: '99',
    album_ids: ['99'],
    publish_at: 'x',
  };
  const before = await shop.ask('{ album(id: 1) { genres { name } year cover metadata stock } }');
  for (const query of ['', '?expand=none', '?noexpand=all']) {
    const { text } = await shop.http('PUT', `/albums/1${query}`, { title: 'a', ...wrong });
    expect(text).toBe('{\n    "id": "1",\n    "title": "a",\n    "artist": "",\n    "price": 0\n}');
    expect((await shop.http('PUT', `/seckillskus/1${query}`, wrong)).json.data).toEqual({ id: '1' });
    expect(Object.keys((await shop.http('PUT', `/articles/1${query}`, wrong)).json.data)).toHaveLength(7);
  }
  expect(await shop.ask('{ album(id: 1) { genres { name } year cover metadata stock } }')).toEqual(before);
});

test('an album goes in and comes out whole, and putting back what was read changes nothing', async () => {
  const shop = await openShop();
  const { status, json: album } = await shop.http('POST', '/albums?expand=all', {
    title: 'a',
    price: 2.5,
    stock: 3,
    ...DETAILS,
  });
  const offer = { sku_id: expect.any(Number), price: 2.5, stock_count: 3 };
  expect([status, album]).toEqual([201, { id: '1', title: 'a', artist: '', price: 2.5, stock: 3, offer, ...DETAILS }]);
  await shop.http('POST', `/seckillskus/${album.offer.sku_id}/orders`);
  const sold = { ...album, stock: 2, offer: { ...offer, stock_count: 2 } };
  expect((await shop.http('PUT', '/albums/1?expand=all', album)).json).toEqual(sold);
  expect((await shop.http('PATCH', '/albums/1?expand=all', { year: 0, cover: '', metadata: '' })).json).toEqual({
    ...sold,
    year: null,
    cover: null,
    metadata: {},
  });
  expect((await shop.http('PUT', '/albums/1?expand=all', { title: 'a' })).json).toMatchObject({
    genres: [],
    description: '',
    metadata: {},
    stock: 2,
  });
  const form = await shop.http('PATCH', '/albums/1?expand=all', 'genres=a,b&metadata={"c":1}', {
    'content-type': 'application/x-www-form-urlencoded',
  });
  expect(form.json).toMatchObject({ genres: ['a', 'b'], metadata: { c: 1 } });
});

test('articles and SKUs take their links, and a link to nothing is a 400 that names it', async () => {
  const shop = await openShop({ sample: true });
  const plan = { album_ids: ['2', '1'], metadata: { a: 1 }, publish_at: '2999-01-01T00:00:00.000Z' };
  expect((await shop.http('POST', '/articles?expand=all', { title: 'a', ...plan })).json.data).toMatchObject({
    ...plan,
    state: 0,
    published_at: '0001-01-01T00:00:00Z',
  });
  expect((await shop.http('PATCH', '/articles/4/state?expand=all', { state: 1 })).json.data).toMatchObject({
    album_ids: ['2', '1'],
    publish_at: '0001-01-01T00:00:00Z',
  });
  const link = { album_id: '3', metadata: { a: 1 } };
  expect((await shop.http('POST', '/seckillskus?expand=all', { title: 'a', ...link })).json.data).toMatchObject({
    sku_id: 3,
    ...link,
  });
  expect((await shop.http('PUT', '/seckillskus/3?expand=all', { album_id: '' })).json.data).toMatchObject({
    id: '3',
    album_id: null,
  });
  for (const [path, body, cause] of [
    ['/articles/1', { album_ids: ['99'] }, 'album_ids include'],
    ['/seckillskus/1', { album_id: '99' }, 'album_id names no album'],
    ['/albums/1', { title: 'a', cover: `/static/${crypto.randomUUID()}.png` }, 'cover is no uploaded file'],
    ['/albums/1', { title: 'a', metadata: [1] }, 'metadata must be an object'],
  ])
    expect(await shop.http('PUT', `${path}?expand=all`, body)).toMatchObject({
      status: 400,
      text: expect.stringContaining(cause),
    });
  expect((await shop.http('PUT', '/articles/99?expand=all', {})).status).toBe(404);
});

test('a streamed list is one document in every format, and the reference describes each answer', async () => {
  const shop = await openShop({ sample: true, maxPageSize: 2 });
  await Promise.all(times(2, () => shop.create('Album', DETAILS)));
  const get = (format) => shop.get(`/albums?expand=all&format=${format}`);
  const albums = (await get('json')).json;
  expect([albums.length, albums[4]]).toMatchObject([5, { ...DETAILS, stock: null, offer: null }]);
  expect(YAML.parse((await get('yaml')).text, { version: '1.1' })).toEqual(albums);
  const inXml = new XMLParser().parse((await get('xml')).text).ExpandedAlbums.ExpandedAlbum;
  const { bytes, headers } = await get('protobuf');
  const { root } = protobuf.parse((await shop.get('/api.proto')).text, { keepCase: true });
  for (const rows of [inXml, root.lookupType(headers['x-protobuf-message']).decode(bytes).items])
    expect(rows.map(({ metadata }) => JSON.parse(metadata))).toEqual(albums.map(({ metadata }) => metadata));

  const document = (await shop.get('/swagger/doc.json')).json;
  const check = responseChecker(document);
  for (const path of ['/albums', '/albums/{id}', '/articles', '/articles/{id}', '/seckillskus', '/seckillskus/{id}'])
    check(expandedOf(document.paths[path].get), await shop.get(`${path.replace('{id}', 1)}?expand=all`));
});
