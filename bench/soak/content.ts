// Each step takes away what it adds, or writes the same records again, so the store's articles and files do not grow.
import sharp from 'sharp';
import { times } from '../data.ts';
import { ask, call, editor, fresh, type Mix, postFile, random, SIZE } from './shop.ts';

const IMPORTED = 50;
/** Long enough for the cache of rendered texts to be full before the soak takes its level. */
const MARKDOWN = '## Side\n\nA *fine* [record](/blog), and `rare`.\n\n|Track|Time|\n|-|-|\n|One|3:05|\n\n'.repeat(200);
const PICTURE = await sharp({ create: { width: 1200, height: 1200, channels: 3, background: 'teal' } })
  .jpeg()
  .toBuffer();

async function upload(name: string, content: BlobPart): Promise<string> {
  return JSON.parse(await postFile('/upload', name, content)).files[0].url;
}

async function notes(): Promise<void> {
  const path = await upload('notes.txt', 'a'.repeat(200_000));
  await call({ path });
  await call({ method: 'DELETE', path, headers: editor });
}

async function cover(): Promise<void> {
  const [id, path] = [1 + random(SIZE), await upload('cover.jpg', new Uint8Array(PICTURE))];
  const update =
    'mutation ($id: ID!, $cover: String) { albumUpdate(id: $id, input: { cover: $cover }) { album { cover(width: 320) } } }';
  const { data } = JSON.parse(await ask('?width=320', update, { id, cover: path }, editor));
  await call({ path: data.albumUpdate.album.cover });
  await ask('"cover":null', update, { id, cover: null }, editor);
  await call({ method: 'DELETE', path, headers: editor });
}

async function article(): Promise<void> {
  const title = `Review ${fresh()}`;
  const create =
    'mutation ($input: ArticleCreateInput!) { articleCreate(input: $input) { article { id permalink contentHtml } } }';
  const { data } = JSON.parse(
    await ask('<table>', create, { input: { title, content: `${title}\n\n${MARKDOWN}` } }, editor),
  );
  const { id, permalink } = data.articleCreate.article;
  await call({ path: `/blog/content/${permalink}`, expected: title });
  await ask(id, 'mutation ($id: ID!) { articleDelete(id: $id) { deletedId } }', { id }, editor);
}

export async function smallImport(): Promise<void> {
  const title = `Pressing ${fresh()}`;
  const rows = times(IMPORTED, (index) => `imported-${index},${title},Various,9.99,Imports,5\n`);
  const answer = await postFile('/import/albums', 'albums.csv', `id,title,artist,price,genres,stock\n${rows.join('')}`);
  if (JSON.parse(answer).saved !== IMPORTED) throw new Error(`The import gave ${answer}`);
}

export const CONTENT: Mix = [
  [5, notes],
  [2, cover],
  [5, article],
  [5, () => call({ path: '/blog', expected: '</html>' })],
  [2, () => call({ path: '/feed.xml', expected: '</feed>' })],
];
