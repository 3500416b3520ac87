import { createReadStream } from 'node:fs';
import { pipeline } from 'node:stream';
import { json, text } from 'node:stream/consumers';
import { createGunzip } from 'node:zlib';
import tar from 'tar-stream';
import type { Row, Table } from '../models.ts';
import { TABLE_NAMES } from '../models.ts';
import { fromJson } from './tables.ts';

/**
 * A backup is a gzipped tar file, the same for every database:
 *
 *   manifest.json          this format's name and version, and the store's last migration
 *   uploads/NAME           each uploaded file
 *   rows/TABLE/N.json      a batch of rows, parents' tables first
 *   end.json               how many rows and files there are, and the last id of each table
 */
export const FORMAT = { format: 'gimlet-backup', version: 1 };

export interface Manifest extends Partial<typeof FORMAT> {
  migration?: string;
}

export interface Summary {
  rows: number;
  files: number;
  lastIds: Record<string, number>;
}

export type Progress = (done: Pick<Summary, 'rows' | 'files'>) => void;

export interface Entry {
  /** The parts of its path. */
  path: string[];
  size: number | undefined;
  content: AsyncIterable<unknown>;
}

/** An entry that is not read is skipped. */
export async function* readArchive(file: string): AsyncGenerator<Entry> {
  // A failure reaches the loop below, by way of the last stream.
  const entries = pipeline(createReadStream(file), createGunzip(), tar.extract(), () => {});
  for await (const content of entries) {
    yield { path: content.header.name.split('/'), size: content.header.size, content };
    content.resume();
  }
}

/** Each batch of rows, parents' tables first. */
export async function* readRows(file: string): AsyncGenerator<{ table: Table; rows: Row[] }> {
  for await (const { path, content } of readArchive(file)) {
    const table = path[0] === 'rows' && TABLE_NAMES.find((name) => name === path[1]);
    if (table) yield { table, rows: fromJson(table, await text(content)) };
  }
}

/** Reads the first entry only. */
export async function startsAsBackup(file: string): Promise<boolean> {
  try {
    for await (const { path, content } of readArchive(file))
      return path[0] === 'manifest.json' && Object(await json(content)).format === FORMAT.format;
  } catch {
    // What cannot be read as an archive is no backup.
  }
  return false;
}
