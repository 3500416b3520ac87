import type { Database } from '../../db/database.ts';
import { folderStorage } from '../../db/storage/folder.ts';
import { allIn, type Listed, removeScratchFiles, type Storage } from '../../db/storage/storage.ts';
import type { Chore } from '../../records/housekeeping.ts';
import { SCALED } from './scaling.ts';
import { STORED_NAME } from './types.ts';

const HOUR_MS = 60 * 60 * 1000;
const ASIDE = '.strays';
const SET_ASIDE_DAYS = 30;

const isOlderThan = (ms: number, { modifiedAt }: Listed): boolean => modifiedAt < Date.now() - ms;

async function* storedIn(
  storage: Storage,
  folder: string,
  db: Database,
  stopped: AbortSignal,
): AsyncGenerator<Listed & { hasRow: boolean }> {
  if (stopped.aborted) return;
  for await (const batch of storage.list(folder)) {
    // Any other name is not Gimlet's to remove.
    const files = batch.filter(({ name }) => STORED_NAME.test(name));
    const where = { restId: { in: files.map(({ name }) => name) } };
    const known = new Set(
      (await db.reader.upload.findMany({ where, select: { restId: true } })).map(({ restId }) => restId),
    );
    for (const file of files) {
      if (stopped.aborted) return;
      yield { ...file, hasRow: known.has(file.name) };
    }
  }
}

export const removeUnfinished: Chore = ({ uploadFolder }) => removeScratchFiles(folderStorage(uploadFolder));

/**
 * Removes what a killed process had not yet given a row. A start on the wrong database finds no row for any file, so a
 * file is first set aside, and comes back if its row turns up.
 */
export const removeStrays: Chore = async ({ db, uploads }, log, stopped) => {
  for await (const { name, hasRow } of storedIn(uploads, SCALED, db, stopped))
    if (!hasRow) await uploads.removeFolder(`${SCALED}/${name}`);
  for await (const file of storedIn(uploads, ASIDE, db, stopped)) {
    const key = `${ASIDE}/${file.name}`;
    if (file.hasRow) await uploads.move(key, file.name);
    else if (isOlderThan(SET_ASIDE_DAYS * 24 * HOUR_MS, file)) await uploads.remove(key);
  }
  let count = 0;
  for await (const file of storedIn(uploads, '', db, stopped)) {
    if (file.hasRow || !isOlderThan(HOUR_MS, file)) continue;
    await uploads.move(file.name, `${ASIDE}/${file.name}`);
    count++;
  }
  if (count > 0)
    log.warn(
      `Uploads without a record in this database: ${count}. They are in ${uploads.place}/${ASIDE} for ${SET_ASIDE_DAYS} days.`,
    );
};

/** A shop that gains a bucket brings its files along. The folder's copies stay, so that it can go back. */
export const copyToBucket: Chore = async ({ db, uploads, uploadFolder }, log, stopped) => {
  if (uploads.pathOf) return;
  const local = folderStorage(uploadFolder);
  let present: Map<string, Listed> | undefined;
  let count = 0;
  for await (const { name, hasRow } of storedIn(local, '', db, stopped)) {
    present ??= await allIn(uploads, '');
    if (!hasRow || present.has(name)) continue;
    await uploads.put(name, local.pathOf(name));
    count++;
  }
  if (count > 0 && !stopped.aborted)
    log.info(`Uploads copied to ${uploads.place}: ${count}. Those in ${uploadFolder} are no longer needed.`);
};
