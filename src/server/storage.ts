import { join, resolve } from 'node:path';
import { OperatorError } from '../db/faults.ts';
import { bucketAt } from '../db/storage/bucket-url.ts';
import { folderStorage } from '../db/storage/folder.ts';
import { type Storage, withFormer } from '../db/storage/storage.ts';
import type { BackupPlan } from '../features/backups/plan.ts';
import type { Settings } from './settings.ts';

export async function bucketOf(settings: Settings, folder: 'uploads' | 'backups'): Promise<Storage> {
  const address = bucketAt(settings.s3Url ?? '');
  if (!address) throw new OperatorError('There is no bucket. Set GIMLET_S3_URL.');
  const { Bucket } = await import('../db/storage/bucket.ts');
  return new Bucket(address, folder, {
    accessKeyId: settings.awsAccessKeyId ?? '',
    secretAccessKey: settings.awsSecretAccessKey ?? '',
    sessionToken: settings.awsSessionToken,
    region: settings.awsRegion ?? settings.awsDefaultRegion,
    patience: settings.callTimeout,
  });
}

export async function uploadsOf(settings: Settings): Promise<{ uploads: Storage; uploadFolder: string }> {
  const uploadFolder = join(settings.dataDir, 'uploads');
  const folder = folderStorage(uploadFolder);
  return { uploadFolder, uploads: settings.s3Url ? withFormer(await bucketOf(settings, 'uploads'), folder) : folder };
}

export async function backupPlanOf(settings: Settings): Promise<BackupPlan | undefined> {
  const { backupTo, backupEvery: every, backupKeep: keep, timeZone, dataDir } = settings;
  if (!backupTo) return undefined;
  const workFolder = backupTo === 'bucket' ? join(dataDir, 'outgoing') : resolve(backupTo);
  const storage = backupTo === 'bucket' ? await bucketOf(settings, 'backups') : folderStorage(workFolder);
  return { storage, workFolder, every, keep, timeZone };
}
