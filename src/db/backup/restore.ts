import { json } from 'node:stream/consumers';
import { setCounter } from '../counters.ts';
import { faultOf, hasCode, messageOf, OperatorError, UncertainCommit } from '../faults.ts';
import { migrationNames } from '../migrations.ts';
import type { Client, Row, Table } from '../models.ts';
import { TABLE_NAMES } from '../models.ts';
import { putBytes } from '../storage/storage.ts';
import { FORMAT, type Manifest, type Progress, readArchive, readRows, type Summary } from './archive.ts';
import { type BackupRules, type BackupStore, firstFilledTable } from './rules.ts';
import { delegateOf } from './tables.ts';

export interface VerifiedBackup extends Summary {
  /** The last migration of the store that it came from. */
  migration: string;
}

/** Reads the whole file, so that a damaged one is refused before anything is touched. */
export async function verifyBackup(file: string): Promise<VerifiedBackup> {
  let manifest: Manifest | undefined;
  let summary: Summary | undefined;
  try {
    for await (const { path, content } of readArchive(file)) {
      if (path[0] === 'manifest.json') manifest = Object(await json(content));
      if (path[0] === 'end.json') summary = Object(await json(content));
    }
  } catch (error) {
    if (hasCode(error, 'ENOENT', 'EACCES', 'EISDIR'))
      throw new OperatorError(`Cannot read ${file} (${messageOf(error)}).`);
    throw new OperatorError(`${file} is truncated, damaged or no backup (${messageOf(error)}). Nothing was changed.`);
  }
  if (manifest?.format !== FORMAT.format)
    throw new OperatorError(`${file} is not a Gimlet backup. Nothing was changed.`);
  if (manifest.version !== FORMAT.version) {
    throw new OperatorError(
      `${file} has format version ${manifest.version}, from a newer Gimlet. Upgrade Gimlet to restore it.`,
    );
  }
  // It may hold tables and columns that this version would drop.
  if (manifest.migration && !migrationNames().includes(manifest.migration)) {
    throw new OperatorError(
      `${file} comes from a newer Gimlet (it has the migration ${manifest.migration}). Upgrade Gimlet to restore it.`,
    );
  }
  if (!summary) throw new OperatorError(`${file} is truncated. Nothing was changed.`);
  return { ...summary, migration: manifest.migration ?? '' };
}

async function requireEmpty(rules: BackupRules, client: Client): Promise<void> {
  const table = await firstFilledTable(rules, client);
  if (!table) return;
  throw new OperatorError(
    `This store already has data (${table}), so nothing was changed. Restore into a new --data-dir or database.`,
  );
}

async function restoreBatch({ db, rules }: BackupStore, tx: Client, table: Table, rows: Row[]): Promise<void> {
  if (table === 'Counter') {
    // Triggers count the rows again as they are inserted, and a restored store has had no backup yet.
    for (const { name, value } of rows.filter(({ name }) => !/^(revision|rows:|backup:)/.test(String(name))))
      await setCounter(tx, String(name), Number(value));
    return;
  }
  const { isBuiltIn, toInsert } = rules[table] ?? {};
  const added = rows.filter((row) => !isBuiltIn?.(row));
  await db.bulk(tx).insert(table, toInsert ? added.map(toInsert) : added);
}

async function restoreRows(
  store: BackupStore,
  tx: Client,
  file: string,
  summary: VerifiedBackup,
  progress: Progress,
): Promise<void> {
  const { db, rules } = store;
  // Again, now that the lock is held.
  await requireEmpty(rules, db.reader);
  await db.bulk(tx).continueAfter(summary.lastIds);
  for (const table of TABLE_NAMES) if (rules[table]?.isIncidental) await delegateOf(tx, table).deleteMany();
  const lastIds = { ...summary.lastIds };
  let done = 0;
  for await (const { table, rows } of readRows(file)) {
    await restoreBatch(store, tx, table, rows).catch((error) => {
      if (faultOf(error)) throw error;
      const cause = messageOf(error).trim().split('\n').at(-1);
      throw new OperatorError(`The database refuses the ${table} rows of ${file} (${cause}). Nothing was changed.`);
    });
    // A role that may not read the sequences backs up without their values.
    const lastId = rows.at(-1)?.id;
    if (typeof lastId === 'number' && lastId > (lastIds[table] ?? 0)) lastIds[table] = lastId;
    done += rows.length;
    progress({ rows: done, files: summary.files });
  }
  if (done !== summary.rows)
    throw new OperatorError(`${file} has ${done} of its ${summary.rows} rows. Nothing was changed.`);
  await db.bulk(tx).continueAfter(lastIds);
  await db.upgradeRows(tx, summary.migration);
}

/** Fills an empty store from a verified backup: with all of it, or with nothing. */
export async function restoreBackup(
  store: BackupStore,
  file: string,
  summary: VerifiedBackup,
  progress: Progress,
): Promise<void> {
  const { db, uploads, uploadFolder, rules } = store;
  await requireEmpty(rules, db.reader);
  const added: string[] = [];
  try {
    let files = 0;
    for await (const { path, size, content } of readArchive(file)) {
      const [folder, name = ''] = path;
      if (folder === 'rows') break;
      if (folder !== 'uploads' || !/^\w[\w.-]*$/.test(name)) continue;
      progress({ rows: 0, files: ++files });
      // A move to another database may keep its data folder or bucket, whose files must survive a failure here.
      if ((await uploads.sizeOf(name)) === size) continue;
      added.push(name);
      await putBytes(uploads, name, content, uploadFolder);
    }
    await db.write((tx) => restoreRows(store, tx, file, summary, progress));
  } catch (error) {
    if (!(error instanceof UncertainCommit)) await Promise.allSettled(added.map((name) => uploads.remove(name)));
    throw error;
  }
}
