import { randomUUID } from 'node:crypto';
import { UncertainCommit } from '../../db/faults.ts';
import type { Upload } from '../../db/models.ts';
import type { Store } from '../../graphql/environment.ts';
import { argumentError, UserErrors } from '../../graphql/user-errors.ts';
import type { ReceivedFile } from '../../http/bodies/files.ts';
import type { FileUse } from '../../records/feature.ts';
import { boundedText } from '../../records/validation.ts';
import { notFound } from '../../records/versions.ts';
import { SCALED } from './scaling.ts';
import { typeOfFile } from './types.ts';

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
export async function keepFiles({ db, now, uploads }: Store, files: ReceivedFile[]): Promise<Upload[]> {
  check(files);
  for (const file of files) file.isTaken = true;
  const rows: Omit<Upload, 'id' | 'isCover'>[] = [];
  try {
    for (const { path, name, size } of files) {
      const { mime, ext } = await typeOfFile(path);
      const restId = `${randomUUID()}.${ext}`;
      await uploads.put(restId, path);
      rows.push({ restId, name, type: mime, size: BigInt(size), createdAt: now() });
    }
    return await db.write(async (tx) => {
      const saved: Upload[] = [];
      for (const data of rows) saved.push(await tx.upload.create({ data }));
      return saved;
    });
  } catch (error) {
    // Housekeeping removes what stays.
    if (!(error instanceof UncertainCommit)) await Promise.allSettled(rows.map(({ restId }) => uploads.remove(restId)));
    throw error;
  }
}

export async function deleteFile({ db, uploads }: Store, restId: string, uses: FileUse[]): Promise<Upload> {
  const known = await db.reader.upload.findUnique({ where: { restId } });
  // One that is lost serves no record, and keeps every backup from being whole. The store is not asked under the lock.
  const isWhole = known && (await uploads.sizeOf(restId)) === Number(known.size);
  const file = await db.write(async (tx) => {
    if (!known || !(await tx.upload.findUnique({ where: { restId } }))) throw notFound('file');
    for (const use of isWhole ? uses : []) {
      const record = await use(tx, restId);
      if (record) throw new UserErrors({ code: 'IN_USE', field: ['id'], message: `This file is used by ${record}` });
    }
    return tx.upload.delete({ where: { restId } });
  });
  // The write is saved, and housekeeping removes what stays.
  await Promise.allSettled([uploads.remove(restId), uploads.removeFolder(`${SCALED}/${restId}`)]);
  return file;
}
