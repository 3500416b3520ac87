import { statSync } from 'node:fs';
import type { Command } from 'commander';
import { hasCode, messageOf, OperatorError } from '../db/faults.ts';
import { placeOf } from '../db/url.ts';
import { backupRules } from '../server/features.ts';
import { command, type Flags, withExistingStore, withStore } from './command.ts';
import { counted, withProgress } from './progress.ts';

/** An earlier backup may be replaced, but a mistyped name must not cost some other file. */
async function isReplaceable(file: string): Promise<boolean> {
  const { startsAsBackup } = await import('../db/backup/archive.ts');
  const stats = statSync(file, { throwIfNoEntry: false });
  return !stats || (stats.isFile() && (stats.size === 0 || startsAsBackup(file)));
}

async function backup(file: string, flags: Flags): Promise<void> {
  const { writeBackup } = await import('../db/backup/write.ts');
  try {
    if (!(await isReplaceable(file)))
      throw new OperatorError(`${file} exists, and is not a backup. Choose another name.`);
    const { rows, files, gaps, writtenTo } = await withExistingStore(flags, (store) =>
      withProgress((show) =>
        writeBackup({ ...store, rules: backupRules }, file, (done) =>
          show(`Backing up: ${counted(done.files, 'file')}, ${counted(done.rows, 'row')}`),
        ),
      ),
    );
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
    return withStore(flags, async (store, { databaseUrl }) => {
      await restoreBackup({ ...store, rules: backupRules }, file, summary, (done) =>
        show(
          `Restoring: ${done.files} of ${counted(summary.files, 'file')}, ${done.rows} of ${counted(summary.rows, 'row')}`,
        ),
      );
      return { ...summary, place: placeOf(databaseUrl) };
    });
  });
  console.log(`Restored ${counted(rows, 'row')} and ${counted(files, 'file')} into ${place}.`);
}

export function addBackup(program: Command): void {
  command(
    program,
    'backup <file>',
    'write the whole store, uploads included, to one file; a server may be running',
  ).action(backup);
  command(program, 'restore <file>', 'fill an empty store from a backup of either database').action(restore);
}
