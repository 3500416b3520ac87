import { mkdir, rm, writeFile } from 'node:fs/promises';
import { scratchPathIn } from '../../db/storage/storage.ts';
import { keepFiles } from '../../features/uploads/writes.ts';
import type { Store } from '../../graphql/environment.ts';
import { ReceivedFile } from '../../http/bodies/files.ts';

const COLOURS = [
  ['#1d4e89', '#f2c14e'],
  ['#d9663d', '#fbf3e4'],
  ['#2f6b57', '#f0a6a0'],
];

/** A record on its sleeve. It has no text, so it needs no font. */
async function drawn([sleeve, label]: string[]): Promise<Buffer> {
  const { default: sharp } = await import('sharp');
  const grooves = [110, 140, 170, 200].map(
    (radius) => `<circle r="${radius}" fill="none" stroke="#fff" opacity=".12" stroke-width="2"/>`,
  );
  const svg = `<svg xmlns="http://www.w3.org/2000/svg" viewBox="-320 -320 640 640" width="640" height="640">
    <path d="M-320-320h640v640h-640z" fill="${sleeve}"/>
    <circle r="230" fill="#15171a"/>${grooves.join('')}<circle r="76" fill="${label}"/><circle r="8" fill="${sleeve}"/>
  </svg>`;
  return sharp(Buffer.from(svg)).jpeg().toBuffer();
}

let pictures: Promise<Buffer[]> | undefined;

/** Gives their URLs. */
export async function uploadCovers(store: Store): Promise<string[]> {
  pictures ??= Promise.all(COLOURS.map(drawn));
  await mkdir(store.uploadFolder, { recursive: true });
  const files: ReceivedFile[] = [];
  for (const picture of await pictures) {
    const path = scratchPathIn(store.uploadFolder);
    await writeFile(path, picture, { flush: true });
    files.push(
      Object.assign(new ReceivedFile('file', `cover-${files.length + 1}.jpg`, path), { size: picture.length }),
    );
  }
  const kept = await keepFiles(store, files).finally(() =>
    Promise.all(files.map(({ path }) => rm(path, { force: true }))),
  );
  return kept.map(({ restId }) => `/static/${restId}`);
}
