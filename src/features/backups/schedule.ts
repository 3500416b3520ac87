import { mkdir } from 'node:fs/promises';
import { folderStorage } from '../../db/storage/folder.ts';
import { removeScratchFiles, withScratchFile } from '../../db/storage/storage.ts';
import type { Environment } from '../../graphql/environment.ts';
import type { Task } from '../../records/timers.ts';
import { backupName, keepBackup, removeOlder, seriesOf } from './kept.ts';
import { type BackupPlan, backupTimesIn, isDue, noteBackupTimes } from './plan.ts';

async function backUp(environment: Environment, plan: BackupPlan, began: number, cutOff: AbortSignal): Promise<void> {
  const { db, log, now, services } = environment;
  const { storage, workFolder, keep } = plan;
  const { writeBackup } = await import('../../db/backup/write.ts');
  const { verifyBackup } = await import('../../db/backup/restore.ts');
  const time = now();
  await mkdir(workFolder, { recursive: true, mode: 0o700 });
  await removeScratchFiles(folderStorage(workFolder));

  const { name, series, gaps } = await withScratchFile(workFolder, async (file) => {
    const store = { ...environment, rules: services.backups.rules };
    const { gaps } = await writeBackup(store, file, () => cutOff.throwIfAborted());
    await verifyBackup(file);
    const series = seriesOf(began, gaps.length === 0);
    const name = backupName(time, series);
    cutOff.throwIfAborted();
    await keepBackup(storage, name, file);
    return { name, series, gaps };
  });
  const scheduled = time.getTime();
  await db.write((tx) => noteBackupTimes(tx, gaps.length === 0 ? { scheduled, succeeded: scheduled } : { scheduled }));
  if (gaps.length === 0) log.info(`Backed up to ${storage.place}/${name}`);
  else log.error(`The backup ${storage.place}/${name} is incomplete. ${gaps.slice(0, 5).join(' ')}`);
  await removeOlder(storage, series, name, keep);
}

/** Its timer exists only while a backup is due, and the one instance that claims it makes that backup. */
export const scheduledBackup: Task = {
  kind: 'backup',
  isLong: true,
  runsOn: ({ services }) => services.backups.plan !== undefined,

  async wanted(client, { services, now }) {
    const { plan } = services.backups;
    return plan && isDue(plan, await backupTimesIn(client), now()) ? ['store'] : [];
  },

  async run(environment, _key, _tries, cutOff) {
    const { db, now, services } = environment;
    const { plan } = services.backups;
    const times = await backupTimesIn(db.reader);
    if (!plan || !isDue(plan, times, now())) return;
    const { began = now().getTime() } = times;
    if (times.began === undefined) await db.write((tx) => noteBackupTimes(tx, { began }));
    await backUp(environment, plan, began, cutOff);
  },
};
