import { mkdir, readdir, rename, rm, stat, utimes } from 'node:fs/promises';
import { join } from 'node:path';
import type { Database } from '../../db/database.ts';
import { orMissing } from '../../db/faults.ts';
import { INCOMING_PREFIX } from '../../http/bodies/files.ts';
import type { Chore } from '../../records/housekeeping.ts';
import { scaledFolder } from './scaling.ts';
import { STORED_NAME } from './storage.ts';

const HOUR_MS = 60 * 60 * 1000;
const SET_ASIDE_DAYS = 30;
const BATCH = 1000;

const namesIn = async (folder: string): Promise<string[]> => (await readdir(folder).catch(orMissing)) ?? [];

async function isOlderThan(ms: number, path: string): Promise<boolean> {
  const found = await stat(path).catch(orMissing);
  return found !== undefined && found.mtimeMs < Date.now() - ms;
}

async function* storedIn(folder: string, db: Database): AsyncGenerator<{ name: string; hasRow: boolean }> {
  // Any other name is not Gimlet's to remove.
  const names = (await namesIn(folder)).filter((name) => STORED_NAME.test(name));
  for (let start = 0; start < names.length; start += BATCH) {
    const batch = names.slice(start, start + BATCH);
    const rows = await db.reader.upload.findMany({ where: { restId: { in: batch } }, select: { restId: true } });
    const known = new Set(rows.map(({ restId }) => restId));
    yield* batch.map((name) => ({ name, hasRow: known.has(name) }));
  }
}

/**
 * Removes what a killed process was receiving, or had not yet given a row. Another instance may be at work in the same
 * folder. A start on the wrong database finds no row for any file, so a file is first set aside, and comes back if
 * its row turns up.
 */
export const removeStrays: Chore = async ({ db, uploadFolder }, log) => {
  for (const name of await namesIn(uploadFolder)) {
    const path = join(uploadFolder, name);
    if (name.startsWith(INCOMING_PREFIX) && (await isOlderThan(HOUR_MS, path))) await rm(path, { force: true });
  }
  for await (const { name, hasRow } of storedIn(scaledFolder(uploadFolder), db))
    if (!hasRow) await rm(scaledFolder(uploadFolder, name), { recursive: true, force: true });
  const aside = join(uploadFolder, '.strays');
  for await (const { name, hasRow } of storedIn(aside, db)) {
    const path = join(aside, name);
    if (hasRow) await rename(path, join(uploadFolder, name)).catch(orMissing);
    else if (await isOlderThan(SET_ASIDE_DAYS * 24 * HOUR_MS, path)) await rm(path, { force: true });
  }
  let count = 0;
  for await (const { name, hasRow } of storedIn(uploadFolder, db)) {
    const path = join(uploadFolder, name);
    if (hasRow || !(await isOlderThan(HOUR_MS, path))) continue;
    await mkdir(aside, { recursive: true });
    await utimes(path, new Date(), new Date()).catch(orMissing);
    await rename(path, join(aside, name)).catch(orMissing);
    count++;
  }
  if (count > 0)
    log.warn(`Uploads without a record in this database: ${count}. They are in ${aside} for ${SET_ASIDE_DAYS} days.`);
};
