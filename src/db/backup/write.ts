import { createWriteStream, statSync } from 'node:fs';
import { rename, rm } from 'node:fs/promises';
import { pipeline } from 'node:stream/promises';
import { createGzip } from 'node:zlib';
import tar from 'tar-stream';
import { toJson } from '../bulk.ts';
import type { Database } from '../database.ts';
import { OperatorError } from '../faults.ts';
import { migrationNames } from '../migrations.ts';
import type { Client, Row, Table } from '../models.ts';
import { TABLE_NAMES } from '../models.ts';
import type { Storage } from '../storage/storage.ts';
import { FORMAT, type Progress, readRows, type Summary } from './archive.ts';
import { type BackupStore, firstFilledTable, holdsData } from './rules.ts';
import { delegateOf, keyOf, readTable } from './tables.ts';

export interface BackupReport extends Summary {
  /** What the backup lacks, each with its cure. */
  gaps: string[];
  writtenTo: string;
}

function addText(archive: tar.Pack, name: string, content: string): Promise<void> {
  return new Promise((resolve, reject) =>
    archive.entry({ name, mode: 0o600 }, content, (error) => (error ? reject(error) : resolve())),
  );
}

/** False if the file is not there, or not whole. */
async function addFile(archive: tar.Pack, uploads: Storage, name: string, size: number): Promise<boolean> {
  const found = await uploads.read(name);
  if (found?.size === size)
    await pipeline(found.content, archive.entry({ name: `uploads/${name}`, size, mode: 0o600 }));
  else found?.content.destroy();
  return found?.size === size;
}

/** The rows whose file is not in the backup, by the file's name. */
type LeftOut = Map<string, { table: Table; row: Row; cure: string }>;

async function addStore(
  archive: tar.Pack,
  { db, uploads, rules }: BackupStore,
  snapshot: Client,
  progress: Progress,
): Promise<Summary & { leftOut: LeftOut }> {
  const report: Summary = { rows: 0, files: 0, lastIds: await db.bulk(snapshot).lastIds() };
  const leftOut: LeftOut = new Map();
  const manifest = { ...FORMAT, migration: migrationNames().at(-1), createdAt: new Date() };
  await addText(archive, 'manifest.json', JSON.stringify(manifest));

  // Files come first, so that the row of one that is deleted meanwhile can still be left out.
  for (const table of TABLE_NAMES) {
    const fileOf = rules[table]?.fileOf;
    if (!fileOf) continue;
    for await (const rows of readTable(snapshot, table)) {
      for (const row of rows) {
        const { name, size, cure } = fileOf(row);
        if (await addFile(archive, uploads, name, size)) report.files++;
        else leftOut.set(name, { table, row, cure });
        progress(report);
      }
    }
  }
  for (const table of TABLE_NAMES) {
    const fileOf = rules[table]?.fileOf;
    for await (const batch of readTable(snapshot, table)) {
      const rows = fileOf ? batch.filter((row) => !leftOut.has(fileOf(row).name)) : batch;
      await addText(archive, `rows/${table}/${report.rows}.json`, toJson(rows));
      report.rows += rows.length;
      progress(report);
    }
  }
  await addText(archive, 'end.json', JSON.stringify(report));
  archive.finalize();
  return { ...report, leftOut };
}

async function gapsIn(db: Database, leftOut: LeftOut): Promise<string[]> {
  const gaps = db.damage.isFound ? ['The database is damaged, so rows may be missing. Restore an earlier backup.'] : [];
  for (const [name, { table, row, cure }] of leftOut) {
    // One that was deleted while the backup ran is no loss.
    if (await delegateOf(db.reader, table).count({ where: keyOf(table, row) }))
      gaps.push(`The upload ${name} is missing or cut short. ${cure}`);
  }
  return gaps;
}

/** A server that finds no database starts a new one, and the next scheduled backup would hold nothing. */
async function requireNoLoss({ db, rules }: BackupStore, file: string): Promise<void> {
  if (await firstFilledTable(rules, db.reader)) return;
  for await (const { table, rows } of readRows(file)) {
    if (!holdsData(rules, table, rows)) continue;
    throw new OperatorError(
      `This store is empty and ${file} is not, so it was left as it is. Check --data-dir, or choose another name.`,
    );
  }
}

/** Writes the store as it is at one moment, while it stays in use. Only a whole backup replaces another. */
export async function writeBackup(store: BackupStore, file: string, progress: Progress): Promise<BackupReport> {
  const partial = `${file}.${process.pid}.partial`;
  const replaces = Boolean(statSync(file, { throwIfNoEntry: false })?.size);
  if (replaces) await requireNoLoss(store, file);
  const archive = tar.pack();
  try {
    const [{ leftOut, ...summary }] = await store.db.snapshot((snapshot) =>
      Promise.all([
        addStore(archive, store, snapshot, progress),
        pipeline(archive, createGzip(), createWriteStream(partial, { mode: 0o600, flush: true })),
      ]),
    );
    const gaps = await gapsIn(store.db, leftOut);
    const writtenTo = replaces && gaps.length > 0 ? `${file}.incomplete` : file;
    await rename(partial, writtenTo);
    return { ...summary, gaps, writtenTo };
  } finally {
    archive.destroy();
    await rm(partial, { force: true });
  }
}
