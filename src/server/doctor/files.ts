import { randomUUID } from 'node:crypto';
import { text } from 'node:stream/consumers';
import { readTable } from '../../db/backup/tables.ts';
import { hasCode, messageOf, OperatorError, Unavailable } from '../../db/faults.ts';
import { allIn, putBytes, type Storage } from '../../db/storage/storage.ts';
import { backupsIn, seriesOf } from '../../features/backups/kept.ts';
import { backupTimesIn, isOverdue } from '../../features/backups/plan.ts';
import { backupPlanOf } from '../storage.ts';
import { type Check, ok, problem, someOf, warning } from './finding.ts';

const HOUR_MS = 60 * 60 * 1000;

/** Writes a small file, reads it back and removes it. */
async function tryOut(storage: Storage, scratchFolder: string): Promise<void> {
  const key = `.doctor-${randomUUID()}`;
  try {
    await putBytes(storage, key, [Buffer.from(key)], scratchFolder);
    const found = await storage.read(key);
    const isSame = found && (await text(found.content)) === key;
    await storage.remove(key);
    if (!isSame)
      throw new OperatorError(`A file in ${storage.place} did not read back as it was written. Check that store.`);
  } catch (error) {
    if (error instanceof Unavailable) throw new OperatorError(`${storage.place}, from GIMLET_S3_URL: ${error.message}`);
    if (!hasCode(error, 'EACCES', 'EPERM', 'EROFS', 'ENOSPC', 'ENOTDIR', 'EEXIST', 'ENOENT')) throw error;
    throw new OperatorError(
      `Cannot write to ${scratchFolder} (${messageOf(error)}). Give the server's user that folder, with room in it.`,
    );
  }
}

export const checkStorage: Check = async ({ uploads, uploadFolder }) => {
  await tryOut(uploads, uploadFolder);
  return [ok(`${uploads.place} takes a file, and gives it back.`)];
};

export const checkUploads: Check = async ({ db, uploads }) => {
  const stored = await allIn(uploads, '');
  const lost: string[] = [];
  let count = 0;
  for await (const rows of readTable(db.reader, 'Upload')) {
    count += rows.length;
    for (const row of rows) {
      const [restId, size] = [String(row.restId), Number(row.size)];
      // It may have been uploaded or deleted since the list was made.
      const isThere = stored.get(restId)?.size === size || (await uploads.sizeOf(restId)) === size;
      if (!isThere && (await db.reader.upload.count({ where: { restId } }))) lost.push(restId);
    }
  }
  if (lost.length === 0) return [ok(`No file is missing, of ${count}.`)];
  return [
    problem(
      `Missing or cut short in ${uploads.place}, so no backup is whole: ${someOf(lost)}. First check GIMLET_S3_URL and the data folder. If they are right, put each back from the folder uploads in a backup (a tar file), or DELETE /static/NAME.`,
    ),
  ];
};

function ageOf(time: number, now: Date): string {
  const hours = (now.getTime() - time) / HOUR_MS;
  const [count, unit] = hours < 1 ? [hours * 60, 'minute'] : hours < 48 ? [hours, 'hour'] : [hours / 24, 'day'];
  return Math.floor(Math.max(0, count)).toLocaleString('en', { style: 'unit', unit, unitDisplay: 'long' });
}

export const checkBackups: Check = async ({ db, now }, settings) => {
  const [plan, times] = [await backupPlanOf(settings), await backupTimesIn(db.reader)];
  const { began, succeeded } = times;
  const last = succeeded
    ? `The last whole backup is ${ageOf(succeeded, now())} old.`
    : 'No whole backup has been made.';
  if (!plan) {
    const isRecent = succeeded && now().getTime() - succeeded < 36 * HOUR_MS;
    return [
      isRecent
        ? ok(`${last} None is scheduled here.`)
        : warning(`${last} Set GIMLET_BACKUP_TO to a folder, or to bucket.`),
    ];
  }
  const { storage } = plan;
  await tryOut(storage, plan.workFolder);
  if (began === undefined) return [warning(`${last} Start the server, which makes the first scheduled one at once.`)];
  if (isOverdue(plan, times, now()))
    return [problem(`${last} One is overdue. See that the server runs, and search its log for "backup".`)];
  const { length } = await backupsIn(storage, seriesOf(began, true));
  return length > 0
    ? [ok(`${last} Kept in ${storage.place}: ${length}.`)]
    : [
        warning(
          `${last} None of this store's is in ${storage.place}. If the server is not making one now, search its log for "backup".`,
        ),
      ];
};
