import { randomBytes, randomUUID } from 'node:crypto';
import { readdirSync, truncateSync } from 'node:fs';
import { get } from 'node:http';
import { join } from 'node:path';
import { buffer } from 'node:stream/consumers';
import { setTimeout as sleep } from 'node:timers/promises';
import sharp from 'sharp';
import { expect, onTestFinished, test } from 'vitest';
import { bucketAt } from '../../../src/db/storage/bucket-url.ts';
import { allIn, putBytes } from '../../../src/db/storage/storage.ts';
import { serve } from '../../../src/server/server.ts';
import { readSettings } from '../../../src/server/settings.ts';
import { openBucket, refusal } from '../../support/bucket.ts';
import { clientOf, multipart, times } from '../../support/client.ts';
import { newPlace, scratchFolder } from '../../support/place.ts';
import { gimlet } from '../../support/program.ts';
import { openShop, openTestStore } from '../../support/shop.ts';
import { expectFilled, fillStore } from '../../support/store.ts';

const send = async (shop, ...contents) =>
  shop.http('POST', '/upload', ...(await multipart(contents.map((content) => ['file', [content, 'a']]))));
const upload = async (shop, content) => (await send(shop, content)).json.files[0].url;
const nameIn = (url) => url.split('/').at(-1);
const picture = () =>
  sharp({ create: { width: 400, height: 200, channels: 3, background: 'teal' } })
    .png()
    .toBuffer();
const keepHouse = async (place) => (await openShop({ place })).close();

async function openBucketShop(settings) {
  const bucket = await openBucket();
  return { bucket, shop: await openShop({ place: bucket.beside(await newPlace()), ...settings }) };
}

test('files are kept in the bucket alone, and served whole, by range and scaled', async () => {
  const { bucket, shop } = await openBucketShop();
  const content = randomBytes(3_000_000);
  const urls = (await send(shop, content, '', 'Liner notes', await picture())).json.files.map(({ url }) => url);
  const [large, empty, notes, cover] = urls;
  expect(bucket.keys('uploads')).toEqual(urls.map(nameIn).sort());
  const { bytes, headers } = await shop.get(large);
  expect([bytes.equals(content), (await shop.get(empty)).status, (await shop.get(notes)).text]).toEqual([
    true,
    200,
    'Liner notes',
  ]);
  expect(await shop.get(large, { range: 'bytes=-3' })).toMatchObject({ status: 206, bytes: content.subarray(-3) });
  const statuses = [{ 'if-none-match': headers.etag }, { range: 'bytes=3000000-' }].map((sent) =>
    shop.get(large, sent),
  );
  expect((await Promise.all(statuses)).map(({ status }) => status)).toEqual([304, 416]);
  expect((await shop.http('HEAD', large)).headers['content-length']).toBe('3000000');

  for (let round = 0; round < 2; round++)
    expect(await sharp((await shop.get(`${cover}?width=80`)).bytes).metadata()).toMatchObject({
      width: 80,
      height: 40,
    });
  expect(bucket.keys('uploads/.scaled')).toEqual([`${nameIn(cover)}/80.png`]);
  for (const url of urls) expect((await shop.http('DELETE', url)).status).toBe(200);
  expect([bucket.keys('uploads'), readdirSync(join(shop.place.settings.dataDir, 'uploads'))]).toEqual([[], []]);
});

test('a file that is too large for one request goes in parts, and a slow reader is no silent store', async () => {
  const { bucket, shop } = await openBucketShop({ maxUpload: 40_000_000, callTimeout: 2 });
  const [content, parts] = [randomBytes(34_000_000), []];
  bucket.fault = ({ url }) => void parts.push(...(url.match(/partNumber=\d+/) ?? []));
  const url = await upload(shop, content);
  expect(parts).toEqual(['partNumber=1', 'partNumber=2']);
  const response = await new Promise((resolve) => get(shop.url + url, resolve));
  await sleep(2500);
  expect((await buffer(response)).equals(content)).toBe(true);
});

test.for([
  ['hangs up', ({ socket }) => socket.destroy(), 'ECONNRESET'],
  ['is silent', () => true, 'GIMLET_CALL_TIMEOUT'],
  ['fails', refusal(500, 'InternalError'), 'Try again shortly'],
  ['has lost its bucket', refusal(404, 'NoSuchBucket'), 'Check GIMLET_S3_URL'],
])('a store that %s gives 503, loses no row, and holds up no sale', async ([, fault, cause]) => {
  const { bucket, shop } = await openBucketShop({ sample: true });
  const { cover } = await shop.ask('{ album(id: 1) { cover } }');
  const unused = await upload(shop, 'Unused');
  const files = (await shop.get('/files')).json;
  bucket.fault = fault;
  const hasty = await openShop({ place: shop.place, callTimeout: 0.3 });
  const replies = [await hasty.get(cover), await hasty.get(`${cover}?width=80`), await send(hasty, 'New')];
  for (const url of [cover, unused]) replies.push(await hasty.http('DELETE', url));
  for (const { status, text, headers } of replies)
    expect([status, text, headers['cache-control'] ?? '']).toEqual([
      503,
      expect.stringContaining(cause),
      expect.not.stringContaining('max-age'),
    ]);
  expect((await hasty.http('POST', '/seckillskus/1/orders')).status).toBe(200);
  bucket.fault = () => {};
  expect([(await shop.get('/files')).json, (await shop.get(`${cover}?width=80`)).status]).toEqual([files, 200]);
});

test('a passing failure is tried again, a failed second file takes the first along, and half a file is no answer', async () => {
  const { bucket, shop } = await openBucketShop();
  let calls = 0;
  bucket.fault = (...exchange) => ++calls === 1 && refusal(503, 'SlowDown')(...exchange);
  const url = await upload(shop, randomBytes(100_000));
  calls = 0;
  bucket.fault = (...exchange) => ++calls === 2 && refusal(403, 'AccessDenied')(...exchange);
  expect([(await send(shop, 'a', 'b')).status, bucket.keys('uploads')]).toEqual([503, [nameIn(url)]]);
  bucket.fault = (_, response) =>
    response.writeHead(200, { 'content-length': 100_000 }).write('Start', () => response.destroy()) || true;
  await expect(shop.get(url)).rejects.toThrow('aborted');
});

test('a wrong secret is refused by the store, and named', async () => {
  const { bucket, shop } = await openBucketShop({ awsSecretAccessKey: 'a guess' });
  expect(await send(shop, 'a')).toMatchObject({
    status: 503,
    text: expect.stringMatching(/SignatureDoesNotMatch.*AWS_SECRET_ACCESS_KEY/),
  });
  expect(bucket.keys('uploads')).toEqual([]);
});

test('a backup goes from a folder to a bucket and back, and knows a file that the bucket has cut short', async () => {
  const [bucket, file] = [await openBucket(), join(scratchFolder(), 'shop.backup')];
  const places = [await newPlace(), bucket.beside(await newPlace()), await newPlace()];
  await fillStore(places[0]);
  for (const index of [1, 2]) {
    expect(await gimlet(['backup', file], { place: places[index - 1] })).toMatchObject({ status: 0 });
    expect(await gimlet(['restore', file], { place: places[index] })).toMatchObject({ status: 0 });
  }
  const [folder, names] = [join(places[2].settings.dataDir, 'uploads'), bucket.keys('uploads')];
  expect(names).toEqual(readdirSync(folder).sort());
  for (const place of places.slice(1)) await expectFilled(place);
  truncateSync(bucket.fileOf(`uploads/${names[0]}`), 1);
  expect(await gimlet(['backup', file], { place: places[1] })).toMatchObject({
    status: 1,
    stderr: expect.stringContaining(names[0]),
  });
});

test('a stray in the bucket is set aside, comes back with its row, or goes after 30 days', async () => {
  const { bucket, shop } = await openBucketShop();
  const url = await upload(shop, await picture());
  await shop.get(`${url}?width=80`);
  const { uploads, uploadFolder } = await openTestStore({ place: shop.place });
  const [own, stray, underWay] = [nameIn(url), ...times(2, () => `${randomUUID()}.txt`)];
  for (const name of [stray, underWay, 'notes.txt']) await putBytes(uploads, name, [Buffer.from('a')], uploadFolder);
  for (const name of [own, stray, 'notes.txt']) bucket.age(`uploads/${name}`, 2);
  await keepHouse(bucket.beside(await newPlace()));
  expect(bucket.keys('uploads')).toEqual([`.strays/${own}`, `.strays/${stray}`, 'notes.txt', underWay].sort());
  await keepHouse(shop.place);
  expect([(await shop.get(url)).status, bucket.keys('uploads/.strays')]).toEqual([200, [stray]]);
  bucket.age(`uploads/.strays/${stray}`, 31 * 24);
  await keepHouse(shop.place);
  expect(bucket.keys('uploads')).toEqual([own, 'notes.txt', underWay].sort());
});

test('a list goes on past its first page', async () => {
  const bucket = await openBucket();
  const { uploads, uploadFolder } = await openTestStore({ place: bucket.beside(await newPlace()) });
  const names = times(1003, (n) => `${1000 + n}.txt`);
  for (let start = 0; start < names.length; start += 50)
    await Promise.all(names.slice(start, start + 50).map((name) => putBytes(uploads, name, [], uploadFolder)));
  expect([...(await allIn(uploads, '')).keys()]).toEqual(names);
});

test('a shop that gains a bucket brings its files along, and can go back', async () => {
  const [bucket, shop] = [await openBucket(), await openShop()];
  const url = await upload(shop, 'Precious');
  const moved = await openShop({ place: bucket.beside(shop.place), dataDir: shop.place.settings.dataDir });
  expect([bucket.keys('uploads'), (await moved.get(url)).text, (await shop.get(url)).text]).toEqual([
    [nameIn(url)],
    'Precious',
    'Precious',
  ]);
});

test('files that wait to be copied are served, backed up and in use, and a stop does not wait for them', async () => {
  const [bucket, { place }, backupTo] = [await openBucket(), await openShop({ sample: true }), scratchFolder()];
  const { dataDir } = place.settings;
  const moved = bucket.beside(place);
  let release = null;
  bucket.fault = ({ method }) =>
    method === 'PUT' &&
    new Promise((resolve) => {
      release = resolve;
    });
  const server = await serve(readSettings({ ...moved.settings, dataDir, backupTo, port: 0, logLevel: 'silent' }));
  onTestFinished(server.close);
  const shop = clientOf(server.url);
  const { cover } = await shop.ask('{ album(id: 1) { cover } }');
  expect([(await shop.get(cover)).status, (await shop.http('DELETE', cover)).status]).toEqual([200, 409]);
  await expect
    .poll(() => [readdirSync(backupTo), typeof release])
    .toEqual([[expect.stringMatching(/\.backup$/)], 'function']);
  const closed = server.close();
  release();
  await closed;
  expect(bucket.keys('uploads')).toHaveLength(1);

  bucket.fault = () => {};
  const other = bucket.beside(await newPlace());
  const env = { DATABASE_URL: other.settings.databaseUrl ?? `file:${other.file}`, GIMLET_DATA_DIR: dataDir };
  await gimlet(['restore', join(backupTo, readdirSync(backupTo)[0])], { place: other, env });
  expect(bucket.keys('uploads')).toHaveLength(3);
});

test.for([
  ['https://s3.eu-west-1.amazonaws.com/my.shop/a/b/', 'my.shop', 'https://s3.eu-west-1.amazonaws.com/my.shop', 'a/b/'],
  ['https://shop.s3.eu-west-1.amazonaws.com/a', 'shop', 'https://shop.s3.eu-west-1.amazonaws.com', 'a/'],
  ['https://shop.ams3.digitaloceanspaces.com', 'shop', 'https://shop.ams3.digitaloceanspaces.com', ''],
  ['https://eu.s3.example.com/shop', 'shop', 'https://eu.s3.example.com/shop', ''],
  ['http://127.0.0.1:9000/shop', 'shop', 'http://127.0.0.1:9000/shop', ''],
])('%s names a bucket', ([url, name, root, prefix]) => {
  expect(bucketAt(url)).toEqual({ name, root, prefix });
});

test.for([
  [{ GIMLET_S3_URL: 's3://shop' }, 'GIMLET_S3_URL must be a URL such as https://'],
  [{ GIMLET_S3_URL: 'http://127.0.0.1:9000' }, 'GIMLET_S3_URL must be'],
  [{ GIMLET_S3_URL: 'https://s3.amazonaws.com' }, 'GIMLET_S3_URL must be'],
  [{ GIMLET_S3_URL: 'https://key:secret@s3.example/shop' }, 'with no user'],
  [
    { GIMLET_S3_URL: 'https://s3.example/shop', AWS_ACCESS_KEY_ID: 'a' },
    'needs AWS_ACCESS_KEY_ID and AWS_SECRET_ACCESS_KEY',
  ],
  [{ GIMLET_BACKUP_TO: 'bucket' }, 'needs GIMLET_S3_URL'],
  [{ GIMLET_BACKUP_TO: 's3://shop' }, 'must be a folder, or the word bucket'],
])('%j stops the start', ([environment, cause]) => {
  expect(() => readSettings({}, environment)).toThrow(cause);
});
