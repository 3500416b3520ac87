import { createHash } from 'node:crypto';
import { createReadStream } from 'node:fs';
import { OperatorError } from '../../db/faults.ts';
import { allIn, type Storage } from '../../db/storage/storage.ts';

const KEPT_NAME = /^gimlet-\d{8}T\d{6}Z-\w+\.backup(\.incomplete)?$/;

/** What the names of one store's backups end with. */
export const seriesOf = (began: number, isWhole: boolean): string =>
  `-${began.toString(36)}.backup${isWhole ? '' : '.incomplete'}`;

export const backupName = (time: Date, series: string): string =>
  `gimlet-${time.toISOString().replace(/[-:]|\.\d+/g, '')}${series}`;

/** Oldest first. Any other name is not Gimlet's. */
export async function backupsIn(storage: Storage, ending: string): Promise<string[]> {
  const names = [...(await allIn(storage, '')).keys()];
  return names.filter((name) => KEPT_NAME.test(name) && name.endsWith(ending)).sort();
}

async function hashOf(chunks: AsyncIterable<Buffer> | Buffer[]): Promise<string> {
  const hash = createHash('sha256');
  for await (const chunk of chunks) hash.update(chunk);
  return hash.digest('hex');
}

/** Puts a backup in its place, and reads it back from there. One that differs is removed. */
export async function keepBackup(storage: Storage, name: string, file: string): Promise<void> {
  const written = await hashOf(createReadStream(file));
  await storage.put(name, file);
  try {
    if ((await hashOf((await storage.read(name))?.content ?? [])) !== written)
      throw new OperatorError(`${storage.place}/${name} did not read back as it was written.`);
  } catch (error) {
    await storage.remove(name).catch(() => {});
    throw error;
  }
}

/** Only those of one series go, so a server on a new or a restored store never removes the lost store's. */
export async function removeOlder(storage: Storage, series: string, newest: string, keep: number): Promise<void> {
  const others = (await backupsIn(storage, series)).filter((name) => name !== newest);
  for (const name of others.reverse().slice(keep - 1)) await storage.remove(name);
}
