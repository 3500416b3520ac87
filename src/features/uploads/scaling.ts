import { extname } from 'node:path';
import { LRUCache } from 'lru-cache';
import { messageOf, Unavailable } from '../../db/faults.ts';
import { putBytes, withLocalFile } from '../../db/storage/storage.ts';
import type { Store } from '../../graphql/environment.ts';
import { badInput, ClientError, tooComplex } from '../../graphql/errors.ts';

/** Few, so that strangers cannot fill the disk with sizes. */
export const WIDTHS = [80, 160, 320, 480, 640, 960, 1280, 1920];
const MAX_HEIGHT = 8000;
const MAX_WAITING = 200;
const TIME_LIMIT_S = 20;

/** What a picture becomes, by its stored name's ending. No other kind of file reaches a decoder. */
const FORMATS: Record<string, 'jpeg' | 'png' | 'webp' | undefined> = {
  '.jpg': 'jpeg',
  '.png': 'png',
  '.apng': 'png',
  '.webp': 'webp',
  '.gif': 'webp',
  '.avif': 'webp',
  '.tif': 'webp',
};

export const isScalable = (name: string): boolean => FORMATS[extname(name)] !== undefined;

/** The next width that pictures are kept at. */
export function keptWidth(wanted: number): number {
  if (!Number.isInteger(wanted) || wanted < 1) throw badInput('width must be a whole number, 1 or more.');
  return WIDTHS.find((width) => width >= wanted) ?? Math.max(...WIDTHS);
}

/** It has a folder for each file's scaled copies. They can be made again, so a backup leaves them out. */
export const SCALED = '.scaled';

export interface Scaled {
  key: string;
  type: string;
  size: number;
}

const underWay = new Map<string, Promise<number | undefined>>();
/** So that a broken picture is not decoded for every request. */
const refusals = new LRUCache<string, ClientError>({ max: 1000, ttl: 60_000 });
let lastInLine: Promise<unknown> = Promise.resolve();

async function scale(
  source: string,
  width: number,
  format: 'jpeg' | 'png' | 'webp',
  maxPixels: number,
): Promise<Buffer> {
  const { default: sharp } = await import('sharp');
  sharp.cache(false);
  try {
    const { width: across, height } = await sharp(source, { limitInputPixels: false }).metadata();
    if (across * height > maxPixels)
      throw tooComplex(`This picture has more than ${maxPixels} pixels (GIMLET_MAX_PIXELS), so it is not scaled.`);
    // Many cameras' files draw warnings. sharp leaves the metadata out by itself.
    return await sharp(source, { autoOrient: true, failOn: 'error', limitInputPixels: maxPixels })
      .resize({ width, height: MAX_HEIGHT, fit: 'inside', withoutEnlargement: true })
      .toFormat(format)
      .timeout({ seconds: TIME_LIMIT_S })
      .toBuffer();
  } catch (error) {
    // The decoder's own words may hold a path.
    const cause = /timeout/.test(messageOf(error)) ? `takes more than ${TIME_LIMIT_S} s` : 'is damaged or cut short';
    throw error instanceof ClientError ? error : badInput(`This picture ${cause}, so it cannot be scaled.`);
  }
}

/** One picture at a time, which bounds the memory and leaves the other threads to files and passwords. */
function inLine(copy: string, work: () => Promise<number | undefined>): Promise<number | undefined> {
  const known = underWay.get(copy);
  if (known) return known;
  if (underWay.size >= MAX_WAITING)
    throw new Unavailable(`${MAX_WAITING} pictures wait to be scaled. Try again shortly.`);
  const turn = lastInLine.then(work).finally(() => underWay.delete(copy));
  underWay.set(copy, turn);
  lastInLine = turn.catch(() => {});
  return turn;
}

/** An upload at one of `WIDTHS`: upright, without metadata, and never enlarged. Undefined if its file is lost. */
export async function scaledCopy(
  { uploads, uploadFolder, limits }: Store,
  name: string,
  width: number,
): Promise<Scaled | undefined> {
  const format = FORMATS[extname(name)];
  if (!format) throw badInput('Only a JPEG, PNG, WebP, GIF, AVIF or TIFF picture can be scaled. Leave out width.');
  const key = `${SCALED}/${name}/${width}.${format}`;
  const source = `${uploads.place}/${name}`;

  const keepFrom = async (path: string): Promise<number> => {
    const bytes = await scale(path, width, format, limits.maxPixels);
    await putBytes(uploads, key, [bytes], uploadFolder);
    return bytes.length;
  };

  const make = async (): Promise<number | undefined> => {
    const refusal = refusals.get(source);
    if (refusal) throw refusal;
    try {
      return (await uploads.sizeOf(key)) ?? (await withLocalFile(uploads, name, uploadFolder, keepFrom));
    } catch (error) {
      if (error instanceof ClientError) refusals.set(source, error);
      throw error;
    }
  };

  const kept = await uploads.sizeOf(key);
  if (kept === undefined && (await uploads.sizeOf(name)) === undefined) return undefined;
  const size = kept ?? (await inLine(`${source} ${width}`, make));
  return size === undefined ? undefined : { key, type: `image/${format}`, size };
}
