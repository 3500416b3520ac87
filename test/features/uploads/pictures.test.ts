import { readdirSync, statSync } from 'node:fs';
import { join } from 'node:path';
import sharp from 'sharp';
import { expect, onTestFinished, test, vi } from 'vitest';
import { WIDTHS } from '../../../src/features/uploads/scaling.ts';
import { openSecuredShop } from '../../support/accounts.ts';
import { codesOf, multipart, nodeId, times } from '../../support/client.ts';
import { openShop } from '../../support/shop.ts';

const picture = (width, height) =>
  sharp({
    create: { width, height, channels: 3, background: 'teal', noise: { type: 'gaussian', mean: 128, sigma: 30 } },
  });

async function upload(client, content, name = 'a.jpg') {
  return (await client.http('POST', '/upload', ...(await multipart([['file', [content, name]]])))).json.files[0].url;
}

const nameIn = (url) => url.split('/').at(-1);
const scaledFolder = ({ place }, url = '') => join(place.settings.dataDir, 'uploads', '.scaled', nameIn(url));

test('a photo is turned upright, loses its metadata, and is never enlarged', async () => {
  const shop = await openShop();
  const photo = await picture(800, 400)
    .withMetadata({ orientation: 6 })
    .withExifMerge({ IFD0: { Copyright: 'A secret' } })
    .jpeg()
    .toBuffer();
  const url = await upload(shop, photo);
  expect(photo.includes('A secret')).toBe(true);
  for (const [asked, width] of [
    [1, 80],
    [100, 160],
    [320, 320],
    [480, 400],
    [99_999, 400],
  ]) {
    const { bytes, headers } = await shop.get(`${url}?width=${asked}`);
    const { height, orientation, exif, ...found } = await sharp(bytes).metadata();
    expect([found.width, height, orientation, exif, headers['content-type']]).toEqual([
      width,
      2 * width,
      undefined,
      undefined,
      'image/jpeg',
    ]);
  }
  expect((await shop.get(url)).bytes).toEqual(photo);
});

test('each width is made once, whoever asks, and goes with its file', async () => {
  const shop = await openShop();
  const url = await upload(shop, await picture(500, 500).png().toBuffer());
  const answers = await Promise.all(times(30, (n) => shop.get(`${url}?width=${161 + n}`)));
  expect(new Set(answers.map(({ status, headers }) => `${status} ${headers.etag}`)).size).toBe(1);
  expect(readdirSync(scaledFolder(shop, url))).toEqual(['320.png']);
  const { ino } = statSync(join(scaledFolder(shop, url), '320.png'));

  const restarted = await openShop({ place: shop.place });
  expect((await restarted.get(`${url}?width=320`)).bytes).toEqual(answers[0].bytes);
  expect(statSync(join(scaledFolder(shop, url), '320.png')).ino).toBe(ino);
  const known = { 'if-none-match': answers[0].headers.etag };
  expect([(await shop.get(`${url}?width=320`, known)).status, (await shop.get(url, known)).status]).toEqual([304, 200]);

  await shop.http('DELETE', url);
  expect([(await shop.get(`${url}?width=320`)).status, readdirSync(scaledFolder(shop))]).toEqual([404, []]);
});

test('what cannot be scaled is a 400 that says why, and shows no path', async () => {
  const shop = await openShop({ maxPixels: 100_000 });
  const jpeg = await picture(300, 300).jpeg().toBuffer();
  const png = await picture(300, 300).png().toBuffer();
  for (const [content, width, cause] of [
    [jpeg.subarray(0, jpeg.length / 2), 80, 'damaged or cut short'],
    [png.subarray(0, png.length / 2), 80, 'damaged or cut short'],
    [jpeg.subarray(0, 30), 80, 'damaged or cut short'],
    [await picture(400, 300).jpeg().toBuffer(), 80, 'GIMLET_MAX_PIXELS'],
    ['Liner notes', 80, 'Only a JPEG'],
    ...['0', '-1', '1.5', 'wide'].map((width) => [jpeg, width, 'width must be a whole number']),
  ]) {
    const { status, text } = await shop.get(`${await upload(shop, content)}?width=${width}`);
    expect([status, text]).toEqual([400, expect.stringContaining(cause)]);
    expect(text).not.toContain('uploads');
  }
});

test('a cover is an uploaded picture at a kept width, or any other URL as it is', async () => {
  const shop = await openShop({ publicUrl: 'https://example.com/shop', access: 'open' });
  await shop.create('Album');
  const set = (cover) => shop.update('Album', 1, { cover }, 'cover small: cover(width: 200)');
  const url = await upload(shop, await picture(9, 9).webp().toBuffer());
  const drawing = await upload(shop, '<svg xmlns="http://www.w3.org/2000/svg"/>');
  for (const sent of [url, `${url}?width=80`, url.replace('/shop', '')])
    expect((await set(sent)).album).toEqual({ cover: url, small: `${url}?width=320` });
  for (const cover of [
    drawing,
    'https://example.org/a.png?b',
    'https://example.org/static/a.png',
    '/site/static/a.png',
    'covers/a.png',
  ])
    expect((await set(cover)).album).toEqual({ cover, small: cover });
  const absolute = `https://example.com${url}`;
  expect((await set(absolute)).album).toEqual({ cover: absolute, small: `${absolute}?width=320` });
  expect((await set('')).album.cover).toBeNull();

  for (const cover of ['javascript:alert(1)', ' java\nscript:a', 'data:text/html,a', await upload(shop, 'Text')])
    expect(codesOf(await set(cover)), cover).toEqual(['INVALID']);
  expect(codesOf(await set('/static/nope.png'))).toEqual(['NOT_FOUND']);
  expect(await shop.codeOf('{ album(id: 1) { cover(width: 0) } }')).toBe('BAD_USER_INPUT');
});

test.for([
  ['Album', (url) => ({ cover: url })],
  ['Album', (url) => ({ metadata: { gallery: [url] } })],
  ['Article', (url) => ({ cover: url, state: 'DRAFT' })],
  ['Article', (url) => ({ content: `![](${url})` })],
  ['Sku', (url) => ({ image: `https://example.com${url}` })],
])('a file that a record uses cannot be deleted until that lets go (%#)', async ([type, inputWith]) => {
  const shop = await openShop();
  const url = await upload(shop, await picture(9, 9).png().toBuffer());
  const { id } = await shop.create(type, { ...inputWith(url), ...(type === 'Album' && { stock: 1 }) });
  const remove = () => shop.write(`fileDelete(id: "${nameIn(url)}")`);
  expect((await remove()).userErrors).toMatchObject([
    { code: 'IN_USE', message: expect.stringMatching(new RegExp(`the ${type} 1$`, 'i')) },
  ]);
  await shop.remove(type, id);
  expect(codesOf(await remove())).toEqual([]);
});

test("of a cover's file, a visitor gets the URL and nothing else", async () => {
  const { editor, member, ...shop } = await openSecuredShop();
  const url = await upload(editor, await picture(9, 9).png().toBuffer(), 'from the lawyer.png');
  const seenBy = async (client) =>
    (
      await client.graphql(
        `{ file(id: "${nameIn(url)}") { name } node(id: "${nodeId('File', nameIn(url))}") { __typename } }`,
      )
    ).data;
  const shown = { file: { name: 'from the lawyer.png' }, node: { __typename: 'File' } };
  expect(await seenBy(shop)).toEqual(shown);
  await editor.create('Album', { cover: url });
  expect(await Promise.all([shop, member, editor].map(seenBy))).toEqual([
    ...times(2, () => ({ file: null, node: null })),
    shown,
  ]);
  for (const path of [url, `${url}?width=80`]) {
    const { status, headers } = await shop.get(path);
    expect([status, JSON.stringify(headers)]).toEqual([200, expect.not.stringContaining('lawyer')]);
  }
});

test('pictures are scaled one at a time, and past 200 that wait the answer is 503', async () => {
  const shop = await openShop();
  const png = await picture(9, 9).png().toBuffer();
  const urls = await Promise.all(times(26, () => upload(shop, png)));
  const { toBuffer } = sharp.prototype;
  let [open, running, most] = [null, 0, 0];
  const gate = new Promise((resolve) => {
    open = resolve;
  });
  const spy = vi.spyOn(sharp.prototype, 'toBuffer').mockImplementation(async function () {
    most = Math.max(most, ++running);
    await gate;
    return toBuffer.call(this).finally(() => running--);
  });
  onTestFinished(() => spy.mockRestore());
  const statuses = [];
  const paths = urls.flatMap((url) => WIDTHS.map((width) => `${url}?width=${width}`));
  const answers = paths.map(async (path) => statuses.push((await shop.get(path)).status));
  await expect
    .poll(() => statuses)
    .toEqual(times(8, () => 503))
    .finally(open);
  await Promise.all(answers);
  expect([statuses.slice(8), most]).toEqual([times(200, () => 200), 1]);
});
