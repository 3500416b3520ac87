import { symlinkSync } from 'node:fs';
import { join } from 'node:path';
import { gunzipSync } from 'node:zlib';
import { fileTypeFromBuffer } from 'file-type';
import { expect, test } from 'vitest';
import { folderWith, newPlace } from '../support/place.ts';
import { gimlet, spawnShop } from '../support/program.ts';
import { openShop } from '../support/shop.ts';

const SCRIPT = `export const tracks = ${JSON.stringify(Array(500).fill('Blue Train'))};`;

async function openSite(files, settings) {
  const publicDir = folderWith(files);
  return { ...(await openShop({ sample: true, publicDir, ...settings })), publicDir };
}

test('a file has its type, an ETag and ranges, and is compressed if the client asks', async () => {
  const site = await openSite({ 'js/app.js': SCRIPT, 'Größe 1.css': 'a {}', empty: '' });
  const { headers, text } = await site.get('/js/app.js?v=2');
  expect([headers['content-type'], text]).toEqual([expect.stringMatching(/javascript; charset=utf-8$/), SCRIPT]);
  expect(await site.get('/js/app.js', { 'if-none-match': headers.etag })).toMatchObject({ status: 304, text: '' });
  expect(await site.get('/js/app.js', { range: 'bytes=0-5', 'accept-encoding': 'gzip' })).toMatchObject({
    status: 206,
    text: 'export',
  });
  expect((await site.get('/js/app.js', { range: 'bytes=99999-' })).status).toBe(416);
  expect(gunzipSync((await site.get('/js/app.js', { 'accept-encoding': 'gzip' })).bytes).toString()).toBe(SCRIPT);
  expect((await site.http('HEAD', '/js/app.js')).headers['content-length']).toBe(String(SCRIPT.length));
  expect((await site.get('/Gr%C3%B6%C3%9Fe%201.css')).text).toBe('a {}');
  expect(await site.get('/empty')).toMatchObject({ status: 200, text: '' });
  expect((await site.http('POST', '/js/app.js')).status).toBe(404);
});

test('no dot file, and nothing outside the folder, is served', async () => {
  const outer = folderWith({
    'key.txt': 'secret',
    'site/.env': 'secret',
    'site/.git/config': 'secret',
    'site/a/b': 'b',
  });
  const publicDir = join(outer, 'site');
  for (const [name, target] of Object.entries({ out: '..', key: '../key.txt', env: '.env', near: 'a/b' }))
    symlinkSync(target, join(publicDir, name));
  const site = await openShop({ publicDir });
  const paths = ['/.env', '/%2eenv', '/.git/config', '/a/../.env', '/../key.txt', '/..%2fkey.txt', '/%2e%2e/key.txt'];
  for (const path of [...paths, '/..\\key.txt', '/out/key.txt', '/key', '/env', '/a', '/a/', '/a%00', '/%E0%A4%A'])
    expect(await site.get(path), path).toMatchObject({ status: 404, text: '404 page not found' });
  expect((await site.get('/near')).text).toBe('b');
});

test('routes win, and pages are found by their short names', async () => {
  const files = ['ping', 'albums/1', 'albums/index.html', 'about.html', 'login/index.html'];
  const site = await openSite(Object.fromEntries(files.map((name) => [name, name])), {
    publicUrl: 'http://localhost/shop',
  });
  expect([(await site.get('/ping')).json.message, (await site.get('/albums/1')).json.id]).toEqual(['pong', '1']);
  expect((await site.get('/albums/')).headers.location).toBe('/shop/albums');
  expect((await site.get('/about')).text).toBe('about.html');
  for (const path of ['/login', '//elsewhere.example/%2e%2e/login'])
    expect((await site.get(path)).headers.location).toBe('/shop/login/');
  expect((await site.get('/shop/login/')).text).toBe('login/index.html');
});

test("an index.html takes the place of the blog's HTML, and of nothing else", async () => {
  const site = await openSite({ 'index.html': 'Our shop' });
  for (const path of ['/', '/?format=LP'])
    expect((await site.get(path, { accept: 'text/html' })).text).toBe('Our shop');
  expect((await site.get('/blog')).text).toContain('<title>Home Page</title>');
  expect((await site.get('/', { accept: 'application/json' })).json[0]).toHaveProperty('permalink');
  expect((await (await openSite({})).get('/')).text).toContain('<title>Home Page</title>');
});

test("there is a favicon, unless the folder has the shop's own", async () => {
  const { bytes, headers } = await (await openShop()).get('/favicon.ico');
  expect([(await fileTypeFromBuffer(bytes)).ext, headers['content-type']]).toEqual([
    'ico',
    expect.stringContaining('icon'),
  ]);
  expect((await (await openSite({ 'favicon.ico': 'own' })).get('/favicon.ico')).text).toBe('own');
});

test('--public takes a folder, but not an unnamed or a missing one, or one that holds the data', async () => {
  const cwd = folderWith({ 'site/a.txt': 'a' });
  expect((await (await spawnShop({ cwd, args: ['--public', 'site'] })).get('/a.txt')).text).toBe('a');
  expect(await gimlet(['serve', '--port', '0', '--public', 'sight'], { cwd, place: await newPlace() })).toMatchObject({
    status: 1,
    stderr: expect.stringMatching(/^There is no folder at .*sight.*\n$/),
  });
  await expect(openShop({ publicDir: '' })).rejects.toThrow('GIMLET_PUBLIC_DIR must name a folder');
  expect((await gimlet(['serve', '--port', '0', '--public', '.'], { cwd })).stderr).toContain("holds the shop's data");
});
