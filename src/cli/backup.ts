import { statSync } from 'node:fs';
import { join } from 'node:path';
import type { Command } from 'commander';
import type { BackupReport } from '../db/backup/write.ts';
import { hasCode, messageOf, OperatorError } from '../db/faults.ts';
import { withLocalFile } from '../db/storage/storage.ts';
import { placeOf } from '../db/url.ts';
import { backupsIn } from '../features/backups/kept.ts';
import { noteBackupTimes } from '../features/backups/plan.ts';
import type { Store } from '../graphql/environment.ts';
import { backupRules } from '../server/features.ts';
import { bucketOf } from '../server/storage.ts';
import { command, type Flags, settingsFrom, withExistingStore, withStore } from './command.ts';
import { counted, withProgress } from './progress.ts';

/** An earlier backup may be replaced, but a mistyped name must not cost some other file. */
async function isReplaceable(file: string): Promise<boolean> {
  const { startsAsBackup } = await import('../db/backup/archive.ts');
  const stats = statSync(file, { throwIfNoEntry: false });
  return !stats || (stats.isFile() && (stats.size === 0 || startsAsBackup(file)));
}

async function writeAndNote(store: Store, file: string): Promise<BackupReport> {
  const { writeBackup } = await import('../db/backup/write.ts');
  const succeeded = store.now().getTime();
  const report = await withProgress((show) =>
    writeBackup({ ...store, rules: backupRules }, file, (done) =>
      show(`Backing up: ${counted(done.files, 'file')}, ${counted(done.rows, 'row')}`),
    ),
  );
  // A store that takes no writes is in all the more need of its backup.
  if (report.gaps.length === 0) await store.db.write((tx) => noteBackupTimes(tx, { succeeded })).catch(() => {});
  return report;
}

async function backup(file: string, flags: Flags): Promise<void> {
  try {
    if (!(await isReplaceable(file)))
      throw new OperatorError(`${file} exists, and is not a backup. Choose another name.`);
    const { rows, files, gaps, writtenTo } = await withExistingStore(flags, (store) => writeAndNote(store, file));
    const wrote = `Wrote ${counted(rows, 'row')} and ${counted(files, 'file')} to ${writtenTo}`;
    if (gaps.length === 0) return console.log(`${wrote}.`);
    const kept = writtenTo === file ? '' : `, and left ${file} as it was`;
    throw new OperatorError(`${gaps.join('\n')}\nThe backup is incomplete. ${wrote}${kept}.`);
  } catch (error) {
    if (!hasCode(error, 'ENOENT', 'EACCES', 'EISDIR', 'ENOTDIR', 'EROFS')) throw error;
    throw new OperatorError(`Cannot write ${file} (${messageOf(error)}). Choose another place.`);
  }
}

async function restore(file: string, flags: Flags): Promise<void> {
  const { restoreBackup, verifyBackup } = await import('../db/backup/restore.ts');
  const { rows, files, place } = await withProgress(async (show) => {
    show('Checking the backup…');
    const summary = await verifyBackup(file);
    return withStore(flags, async (store, settings) => {
      // A copy in this machine's folder is not yet in the bucket.
      const uploads = settings.s3Url ? await bucketOf(settings, 'uploads') : store.uploads;
      await restoreBackup({ ...store, uploads, rules: backupRules }, file, summary, (done) =>
        show(
          `Restoring: ${done.files} of ${counted(summary.files, 'file')}, ${done.rows} of ${counted(summary.rows, 'row')}`,
        ),
      );
      return { ...summary, place: placeOf(settings.databaseUrl) };
    });
  });
  console.log(`Restored ${counted(rows, 'row')} and ${counted(files, 'file')} into ${place}.`);
}

async function restoreFromBucket(name: string, flags: Flags): Promise<void> {
  const settings = settingsFrom(flags);
  const bucket = await bucketOf(settings, 'backups');
  const names = await backupsIn(bucket, '');
  const key = names.findLast((each) => name === 'latest' || each === name);
  if (!key) throw new OperatorError(`${bucket.place} has no such backup. It holds: ${names.join(', ') || 'none'}`);
  if (name === 'latest' && key.endsWith('.incomplete'))
    throw new OperatorError(
      `The latest backup lacks an upload. Name that one, or an older whole one: ${names.join(', ')}`,
    );
  console.error(`Fetching ${key}`);
  const isDone = await withLocalFile(bucket, key, join(settings.dataDir, 'uploads'), (file) =>
    restore(file, flags).then(() => true),
  );
  if (!isDone) throw new OperatorError(`${key} has just been removed. Try again.`);
}

export function addBackup(program: Command): void {
  command(
    program,
    'backup <file>',
    'write the whole store, uploads included, to one file; a server may be running',
  ).action(backup);
  command(program, 'restore <file>', 'fill an empty store from a backup of any database')
    .option('--from-bucket', 'take <file> as the name of a scheduled backup in the bucket, or "latest"')
    .action((file: string, { fromBucket, ...flags }: Flags & { fromBucket?: boolean }) =>
      fromBucket ? restoreFromBucket(file, flags) : restore(file, flags),
    );
}
