import { isUtf8 } from 'node:buffer';
import { open, readdir, rm, stat } from 'node:fs/promises';
import { join } from 'node:path';
import { orMissing } from '../../db/faults.ts';
import { INCOMING_PREFIX } from '../../rest/input/files.ts';

const SNIFFED_BYTES = 4096;
const ABANDONED_MS = 60 * 60 * 1000;

async function isText(path: string): Promise<boolean> {
  const file = await open(path);
  const { buffer, bytesRead } = await file.read(Buffer.alloc(SNIFFED_BYTES)).finally(() => file.close());
  // The sample may end in the middle of a character.
  const cuts = bytesRead === SNIFFED_BYTES ? [0, 1, 2, 3] : [0];
  return (
    bytesRead > 0 &&
    !buffer.subarray(0, bytesRead).includes(0) &&
    cuts.some((cut) => isUtf8(buffer.subarray(0, bytesRead - cut)))
  );
}

/** Judged from the content alone, since a client's name and label for a file prove nothing. */
export async function typeOfFile(path: string): Promise<{ mime: string; ext: string }> {
  const { fileTypeFromFile } = await import('file-type');
  const known = await fileTypeFromFile(path).catch(() => undefined);
  return (
    known ??
    ((await isText(path)) ? { mime: 'text/plain', ext: 'txt' } : { mime: 'application/octet-stream', ext: 'bin' })
  );
}

/** Makes the folder's new names survive a power cut. Windows cannot, and need not. */
export async function syncFolder(folder: string): Promise<void> {
  if (process.platform === 'win32') return;
  const handle = await open(folder);
  await handle.sync().finally(() => handle.close());
}

/** Removes what a killed process was receiving. Another instance may be at work in the same folder. */
export async function removeAbandoned(folder: string): Promise<void> {
  for (const name of (await readdir(folder).catch(orMissing)) ?? []) {
    if (!name.startsWith(INCOMING_PREFIX)) continue;
    const found = await stat(join(folder, name)).catch(orMissing);
    if (found && found.mtimeMs < Date.now() - ABANDONED_MS) await rm(join(folder, name), { force: true });
  }
}
