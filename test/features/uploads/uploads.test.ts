import { randomBytes, randomUUID } from 'node:crypto';
import { existsSync, readdirSync, utimesSync, writeFileSync } from 'node:fs';
import { join } from 'node:path';
import { expect, test } from 'vitest';
import { multipart, times } from '../../support/client.ts';
import { openShop } from '../../support/shop.ts';
import { openSocket } from '../../support/socket.ts';

const PNG = Buffer.from(
  '89504e470d0a1a0a0000000d49484452000000010000000108000000003a7e9b550000000a49444154789c6360000000020001',
  'hex',
);

const upload = async (shop, ...entries) => shop.http('POST', '/upload', ...(await multipart(entries)));

function stored({ place }) {
  const folder = join(place.settings.dataDir, 'uploads');
  return existsSync(folder) ? readdirSync(folder) : [];
}

test('the type is judged from the content, and only a raster image is shown inline', async () => {
  const shop = await openShop();
  const svg = '<svg xmlns="http://www.w3.org/2000/svg"><script>alert(1)</script></svg>';
  const { files } = (
    await upload(shop, ['file', [PNG, '封面 (1).txt']], ['f1', [svg, '../../a.png']], ['file', ['', 'empty']])
  ).json;
  expect(files).toMatchObject([
    { name: '封面 (1).txt', type: 'image/png', size: PNG.length },
    { name: '../../a.png', type: 'image/svg+xml' },
    { name: 'empty', size: 0 },
  ]);
  expect(stored(shop).sort()).toEqual(files.map(({ url }) => url.replace('/static/', '')).sort());
  const [image, other, empty] = await Promise.all(files.map(({ url }) => shop.get(url)));
  expect([image.bytes, empty.text]).toEqual([PNG, '']);
  expect(image.headers['content-disposition']).toMatch(/^inline;.*UTF-8''%E5%B0%81%E9%9D%A2%20%281%29.txt$/);
  expect(other.headers).toMatchObject({
    'content-disposition': expect.stringMatching(/^attachment/),
    'x-content-type-options': 'nosniff',
  });
  expect(await shop.create('Sku', { image: files[0].url }, 'image')).toEqual({ image: files[0].url });
  for (const path of ['/static/../gimlet.db', '/static/..%2Fsecret', '/static/%00'])
    expect((await shop.get(path)).status).toBe(404);
});

test('a large file arrives whole, and is served with ETag and Range', async () => {
  const shop = await openShop();
  const content = randomBytes(5_000_000);
  const [{ url }] = (await upload(shop, ['file', [content, 'a']])).json.files;
  const { bytes, headers } = await shop.get(url);
  expect(bytes.equals(content)).toBe(true);
  expect((await shop.get(url, { 'if-none-match': headers.etag })).status).toBe(304);
  for (const [range, start, end] of [
    ['2-5', 2, 6],
    ['4999998-', 4_999_998],
    ['-3', 4_999_997],
    ['4999999-9999999', 4_999_999],
  ]) {
    expect(await shop.get(url, { range: `bytes=${range}` })).toMatchObject({
      status: 206,
      bytes: content.subarray(start, end),
    });
  }
  expect((await shop.get(url, { range: 'bytes=5000000-' })).status).toBe(416);
  expect((await shop.get(url, { range: 'bytes=0-1', 'if-range': '"older"' })).status).toBe(200);
});

test('GraphQL uploads, lists and deletes files', async () => {
  const shop = await openShop();
  const query = 'mutation ($files: [Upload!]!) { fileUpload(files: $files) { files { id name } userErrors { code } } }';
  async function send(paths, client = shop) {
    const operations = JSON.stringify({ query, variables: { files: paths.map(() => null) } });
    return (
      await client.http(
        'POST',
        '/graphql',
        ...(await multipart([
          ['operations', operations],
          ['map', JSON.stringify({ 0: paths })],
          ['0', [PNG, 'a.png']],
        ])),
      )
    ).json;
  }
  expect((await send(['variables.__proto__.polluted'])).errors[0].extensions.code).toBe('BAD_USER_INPUT');
  expect((await send(['variables.files.0', 'variables.files.1'])).data.fileUpload.userErrors).toEqual([
    { code: 'INVALID' },
  ]);
  expect(
    (await send(['variables.files.0'], shop.with({ origin: 'https://elsewhere.example' }))).errors[0].extensions.code,
  ).toBe('UNAUTHENTICATED');
  expect(await shop.codeOf(query, { files: [{ path: '/etc/hostname', name: 'a', size: 1 }] })).toBe('BAD_USER_INPUT');

  const { files } = (await send(['variables.files.0'])).data.fileUpload;
  expect(await shop.ask('{ files { nodes { id name } } }')).toEqual({ nodes: files });
  await shop.remove('File', files[0].id);
  await expect.poll(() => stored(shop)).toEqual([]);
});

test('an upload past a limit names the limit, and leaves nothing behind', async () => {
  const shop = await openShop({ maxUpload: 100_000, maxFiles: 2 });
  const small = ['file', ['a', 'a']];
  expect(await upload(shop, small, ['file', [Buffer.alloc(100_001), 'b']])).toMatchObject({
    status: 413,
    text: expect.stringContaining('GIMLET_MAX_UPLOAD'),
  });
  expect(await upload(shop, ['file', [Buffer.alloc(8_000_000), 'b']])).toMatchObject({ status: 413 });
  expect(await upload(shop, ...times(3, () => small))).toMatchObject({
    status: 413,
    text: expect.stringContaining('GIMLET_MAX_FILES'),
  });
  expect((await upload(shop, ['picture', ['a', 'a']])).status).toBe(400);
  expect(stored(shop)).toEqual([]);
});

test('an aborted upload leaves nothing behind', async () => {
  const shop = await openShop();
  const head =
    'POST /upload HTTP/1.1\r\nHost: localhost\r\nContent-Type: multipart/form-data; boundary=b\r\nContent-Length: 9999999\r\n\r\n';
  const { socket } = await openSocket(
    shop,
    `${head}--b\r\nContent-Disposition: form-data; name="file"; filename="a"\r\n\r\n${'a'.repeat(100_000)}`,
  );
  await expect.poll(() => stored(shop)).toHaveLength(1);
  socket.destroy();
  await expect.poll(() => stored(shop)).toEqual([]);
  expect(await shop.ask('{ files { totalCount } }')).toEqual({ totalCount: 0 });
});

test('a file that one mutation has stored is refused by the next', async () => {
  const upload = 'fileUpload(files: [$f]) { userErrors { code } }';
  const operations = JSON.stringify({
    query: `mutation ($f: Upload!) { a: ${upload} b: ${upload} }`,
    variables: { f: null },
  });
  const body = await multipart([
    ['operations', operations],
    ['map', '{"0": ["variables.f"]}'],
    ['0', [PNG, 'a.png']],
  ]);
  expect((await (await openShop()).http('POST', '/graphql', ...body)).json).toEqual({
    data: { a: { userErrors: [] }, b: { userErrors: [{ code: 'INVALID' }] } },
  });
});

test('an SVG is known behind any prolog, also one that format 1 stored as text', async () => {
  const shop = await openShop();
  const root = '<svg xmlns="http://www.w3.org/2000/svg"/>';
  const drawn = `\ufeff<?xml version="1.0"?>\n<!-- a > b -->\n<!DOCTYPE svg PUBLIC "a" "b" [<!ENTITY c "d">]>\n${root}`;
  const { files } = (
    await upload(
      shop,
      ...[drawn, `<html>${root}</html>`, `<?xml version="1.0"?><svgs/>`].map((text) => ['file', [text, 'a.svg']]),
    )
  ).json;
  expect(files.map(({ type }) => type)).toEqual(['image/svg+xml', 'text/plain', 'application/xml']);
  await shop.place.sql(`UPDATE "Upload" SET "type" = 'application/xml' WHERE "id" = 1`);
  expect((await shop.get(files[0].url)).headers).toMatchObject({
    'content-type': 'image/svg+xml',
    'content-security-policy': 'sandbox',
  });
});

function age(folder, hours) {
  const then = new Date(Date.now() - hours * 60 * 60 * 1000);
  for (const name of readdirSync(folder)) utimesSync(join(folder, name), then, then);
}

/** A start does the housekeeping, and a stop waits for it. */
const keepHouse = async (place) => (await openShop({ place })).close();

test('housekeeping removes what a killed upload left, and nothing else', async () => {
  const shop = await openShop();
  const kept = (await upload(shop, ['file', ['a', 'a']])).json.files[0].url.split('/').at(-1);
  const folder = join(shop.place.settings.dataDir, 'uploads');
  const [stray, underWay] = times(2, () => `${randomUUID()}.txt`);
  for (const name of [stray, '.incoming-1', 'notes.txt']) writeFileSync(join(folder, name), 'a');
  age(folder, 2);
  writeFileSync(join(folder, underWay), 'a');
  await keepHouse(shop.place);
  expect(stored(shop).sort()).toEqual(['.strays', kept, 'notes.txt', underWay].sort());
  for (const [days, left] of [
    [29, [stray]],
    [31, []],
  ]) {
    age(join(folder, '.strays'), days * 24);
    await keepHouse(shop.place);
    expect(readdirSync(join(folder, '.strays'))).toEqual(left);
  }
});

test('a start on the wrong database loses no upload', async () => {
  const shop = await openShop();
  const [{ url }] = (await upload(shop, ['file', ['Precious', 'a']])).json.files;
  const { dataDir } = shop.place.settings;
  age(join(dataDir, 'uploads'), 1000);
  await keepHouse({ settings: { dataDir, databaseUrl: `file:${join(dataDir, 'wrong.db')}` } });
  expect((await shop.get(url)).status).toBe(404);
  await keepHouse(shop.place);
  expect((await shop.get(url)).text).toBe('Precious');
});
