import { randomUUID } from 'node:crypto';
import { createWriteStream } from 'node:fs';
import { mkdir, rm } from 'node:fs/promises';
import { join } from 'node:path';
import type { Readable } from 'node:stream';
import { pipeline } from 'node:stream/promises';

/** Both ends are included. */
export interface ByteRange {
  start: number;
  end: number;
}

/** A file, or a folder of them. */
export interface Listed {
  name: string;
  size: number;
  /** In milliseconds since 1970. */
  modifiedAt: number;
}

/** Where files are kept: a folder or a bucket. A key is a path with slashes. If it is down, each call is `Unavailable`. */
export interface Storage {
  /** For messages. It holds no secret. */
  readonly place: string;
  /** Keeps a synced local file, whole or not at all. It may move that file away. */
  put(key: string, path: string): Promise<void>;
  /** `size` is the whole file's. The caller reads `content` to its end, or destroys it. */
  read(key: string, range?: ByteRange): Promise<{ size: number; content: Readable } | undefined>;
  sizeOf(key: string): Promise<number | undefined>;
  /** What is directly in a folder, a batch at a time. The top one is ''. */
  list(folder: string): AsyncIterable<Listed[]>;
  /** The file counts as modified now. */
  move(from: string, to: string): Promise<void>;
  remove(key: string): Promise<void>;
  removeFolder(folder: string): Promise<void>;
  /** Only where the files are on this machine. */
  pathOf?(key: string): string;
}

const INCOMING_PREFIX = '.incoming-';
const HOUR_MS = 60 * 60 * 1000;

export const scratchPathIn = (folder: string): string => join(folder, INCOMING_PREFIX + randomUUID());

/** Lends `work` a path for a file that is removed afterwards. */
export async function withScratchFile<T>(folder: string, work: (path: string) => Promise<T>): Promise<T> {
  const path = scratchPathIn(folder);
  await mkdir(folder, { recursive: true });
  return work(path).finally(() => rm(path, { force: true }));
}

/** By way of a file in `scratchFolder`. */
export function putBytes(
  storage: Storage,
  key: string,
  chunks: AsyncIterable<unknown> | Buffer[],
  scratchFolder: string,
): Promise<void> {
  return withScratchFile(scratchFolder, async (path) => {
    await pipeline(chunks, createWriteStream(path, { flush: true }));
    await storage.put(key, path);
  });
}

/** For what can only read from a disk. Undefined if there is no such file in a bucket. */
export async function withLocalFile<T>(
  storage: Storage,
  key: string,
  scratchFolder: string,
  work: (path: string) => Promise<T>,
): Promise<T | undefined> {
  if (storage.pathOf) return work(storage.pathOf(key));
  return withScratchFile(scratchFolder, async (path) => {
    const found = await storage.read(key);
    return found && pipeline(found.content, createWriteStream(path, { mode: 0o600 })).then(() => work(path));
  });
}

/** By name. */
export async function allIn(storage: Storage, folder: string): Promise<Map<string, Listed>> {
  const all = new Map<string, Listed>();
  for await (const batch of storage.list(folder)) for (const listed of batch) all.set(listed.name, listed);
  return all;
}

/** Removes those that a killed process has left. Another may be at work in the same folder. */
export async function removeScratchFiles(folder: Storage): Promise<void> {
  for await (const batch of folder.list('')) {
    const left = batch.filter(
      ({ name, modifiedAt }) => name.startsWith(INCOMING_PREFIX) && modifiedAt < Date.now() - HOUR_MS,
    );
    for (const { name } of left) await folder.remove(name);
  }
}

/** Writes and lists only `storage`, but reads from `former` what has not been copied from there yet. */
export function withFormer(storage: Storage, former: Storage): Storage {
  return Object.assign(Object.create(storage), {
    read: async (key, range) => (await storage.read(key, range)) ?? former.read(key, range),
    sizeOf: async (key) => (await storage.sizeOf(key)) ?? former.sizeOf(key),
  } satisfies Partial<Storage>);
}
