import { mkdir, open, readdir, rename, rm, stat, utimes } from 'node:fs/promises';
import { dirname, join } from 'node:path';
import { orMissing } from '../faults.ts';
import type { Listed, Storage } from './storage.ts';

const BATCH = 1000;

/** Makes the folder's new names survive a power cut. Windows cannot, and need not. */
async function syncFolder(folder: string): Promise<void> {
  if (process.platform === 'win32') return;
  const handle = await open(folder);
  await handle.sync().finally(() => handle.close());
}

/** What is put in it must be on the same disk already. */
export function folderStorage(root: string): Required<Storage> {
  const pathOf = (key: string): string => join(root, key);

  async function put(key: string, path: string): Promise<void> {
    const folder = dirname(pathOf(key));
    await mkdir(folder, { recursive: true });
    await rename(path, pathOf(key));
    await syncFolder(folder);
  }

  async function described(folder: string, name: string): Promise<Listed[]> {
    const found = await stat(join(root, folder, name)).catch(orMissing);
    return found ? [{ name, size: found.size, modifiedAt: found.mtimeMs }] : [];
  }

  return {
    place: root,
    pathOf,
    put,
    sizeOf: async (key) => (await stat(pathOf(key)).catch(orMissing))?.size,
    remove: (key) => rm(pathOf(key), { force: true }),
    removeFolder: (folder) => rm(pathOf(folder), { recursive: true, force: true }),

    async read(key, range) {
      const handle = await open(pathOf(key)).catch(orMissing);
      return handle && { size: (await handle.stat()).size, content: handle.createReadStream(range) };
    },

    async *list(folder) {
      const names = (await readdir(pathOf(folder)).catch(orMissing)) ?? [];
      for (let start = 0; start < names.length; start += BATCH)
        yield (await Promise.all(names.slice(start, start + BATCH).map((name) => described(folder, name)))).flat();
    },

    async move(from, to) {
      // Another instance may have moved it first.
      await utimes(pathOf(from), new Date(), new Date())
        .then(() => put(to, pathOf(from)))
        .catch(orMissing);
    },
  };
}
