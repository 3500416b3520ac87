import { randomUUID } from 'node:crypto';
import { statSync } from 'node:fs';
import { rename, rm } from 'node:fs/promises';
import { join } from 'node:path';
import { UncertainCommit } from '../../db/faults.ts';
import type { Upload } from '../../db/models.ts';
import type { Store } from '../../graphql/environment.ts';
import { argumentError, UserErrors } from '../../graphql/user-errors.ts';
import type { ReceivedFile } from '../../http/bodies/files.ts';
import type { FileUse } from '../../records/feature.ts';
import { boundedText } from '../../records/validation.ts';
import { notFound } from '../../records/versions.ts';
import { scaledFolder } from './scaling.ts';
import { syncFolder, typeOfFile } from './storage.ts';

const fileName = boundedText(255);

function check(files: ReceivedFile[]): void {
  const faults = [
    files.length === 0 && 'must hold at least one file',
    (new Set(files).size < files.length || files.some(({ isTaken }) => isTaken)) && 'must not hold the same file twice',
    ...files.map(
      ({ name }) => fileName.safeParse(name).error?.issues.map(({ message }) => `have a name that ${message}`)[0],
    ),
  ].filter((fault) => typeof fault === 'string');
  if (faults.length > 0) throw new UserErrors(...faults.map((fault) => argumentError('files', fault)));
}

/** The files are in place before their rows are committed, so a row never lacks its file. */
export async function keepFiles({ db, now, uploadFolder }: Store, files: ReceivedFile[]): Promise<Upload[]> {
  check(files);
  for (const file of files) file.isTaken = true;
  const rows: Omit<Upload, 'id' | 'isCover'>[] = [];
  try {
    for (const { path, name, size } of files) {
      const { mime, ext } = await typeOfFile(path);
      const restId = `${randomUUID()}.${ext}`;
      await rename(path, join(uploadFolder, restId));
      rows.push({ restId, name, type: mime, size: BigInt(size), createdAt: now() });
    }
    await syncFolder(uploadFolder);
    return await db.write(async (tx) => {
      const saved: Upload[] = [];
      for (const data of rows) saved.push(await tx.upload.create({ data }));
      return saved;
    });
  } catch (error) {
    if (!(error instanceof UncertainCommit))
      await Promise.all(rows.map(({ restId }) => rm(join(uploadFolder, restId), { force: true })));
    throw error;
  }
}

export async function deleteFile({ db, uploadFolder }: Store, restId: string, uses: FileUse[]): Promise<Upload> {
  const file = await db.write(async (tx) => {
    const stored = await tx.upload.findUnique({ where: { restId } });
    if (!stored) throw notFound('file');
    // One that is lost serves no record, and keeps every backup from being whole.
    const isWhole = statSync(join(uploadFolder, restId), { throwIfNoEntry: false })?.size === Number(stored.size);
    for (const use of isWhole ? uses : []) {
      const record = await use(tx, restId);
      if (record) throw new UserErrors({ code: 'IN_USE', field: ['id'], message: `This file is used by ${record}` });
    }
    return tx.upload.delete({ where: { restId } });
  });
  // The write is saved, and housekeeping removes what stays.
  for (const path of [join(uploadFolder, file.restId), scaledFolder(uploadFolder, file.restId)])
    await rm(path, { recursive: true, force: true }).catch(() => {});
  return file;
}
