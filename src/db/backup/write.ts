import { createWriteStream } from 'node:fs';
import { open, rename, rm } from 'node:fs/promises';
import { join } from 'node:path';
import { pipeline } from 'node:stream/promises';
import { createGzip } from 'node:zlib';
import tar from 'tar-stream';
import { toJson } from '../bulk.ts';
import type { Database } from '../database.ts';
import { orMissing } from '../faults.ts';
import { migrationNames } from '../migrations.ts';
import type { Client } from '../models.ts';
import { FORMAT, type Progress, type Summary } from './archive.ts';
import { readTable, TABLE_NAMES } from './tables.ts';

export interface BackupReport extends Summary {
  /** Uploads whose files were not there, and which the backup therefore leaves out. */
  missing: string[];
}

function addText(archive: tar.Pack, name: string, text: string): Promise<void> {
  return new Promise((resolve, reject) =>
    archive.entry({ name, mode: 0o600 }, text, (error) => (error ? reject(error) : resolve())),
  );
}

async function addFile(archive: tar.Pack, name: string, path: string): Promise<boolean> {
  const handle = await open(path).catch(orMissing);
  if (!handle) return false;
  const { size } = await handle.stat();
  await pipeline(handle.createReadStream(), archive.entry({ name, size, mode: 0o600 }));
  return true;
}

async function addStore(
  archive: tar.Pack,
  db: Database,
  snapshot: Client,
  uploadFolder: string,
  progress: Progress,
): Promise<BackupReport> {
  const report: BackupReport = { rows: 0, files: 0, lastIds: await db.bulk(snapshot).lastIds(), missing: [] };
  const manifest = { ...FORMAT, migration: migrationNames().at(-1), createdAt: new Date() };
  await addText(archive, 'manifest.json', JSON.stringify(manifest));

  // Files come first, so that the row of one that is deleted meanwhile can still be left out.
  for await (const uploads of readTable(snapshot, 'Upload')) {
    for (const name of uploads.map(({ restId }) => String(restId))) {
      if (await addFile(archive, `uploads/${name}`, join(uploadFolder, name))) report.files++;
      else report.missing.push(name);
      progress(report);
    }
  }
  for (const table of TABLE_NAMES) {
    for await (const batch of readTable(snapshot, table)) {
      const rows = table === 'Upload' ? batch.filter(({ restId }) => !report.missing.includes(String(restId))) : batch;
      await addText(archive, `rows/${table}/${report.rows}.json`, toJson(rows));
      report.rows += rows.length;
      progress(report);
    }
  }
  const { missing: _, ...summary } = report;
  await addText(archive, 'end.json', JSON.stringify(summary));
  archive.finalize();
  return report;
}

/** Writes the store as it is at one moment, while it stays in use. The file appears only once it is whole. */
export async function writeBackup(
  db: Database,
  uploadFolder: string,
  file: string,
  progress: Progress,
): Promise<BackupReport> {
  const partial = `${file}.${process.pid}.partial`;
  const archive = tar.pack();
  try {
    const [report] = await db.snapshot((snapshot) =>
      Promise.all([
        addStore(archive, db, snapshot, uploadFolder, progress),
        pipeline(archive, createGzip(), createWriteStream(partial, { mode: 0o600, flush: true })),
      ]),
    );
    await rename(partial, file);
    return report;
  } finally {
    archive.destroy();
    await rm(partial, { force: true });
  }
}
