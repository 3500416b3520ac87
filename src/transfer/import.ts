import { setImmediate as nextTurn, setTimeout as sleep } from 'node:timers/promises';
import { reserveRestId } from '../db/counters.ts';
import { Unavailable } from '../db/faults.ts';
import type { Client } from '../db/models.ts';
import { SeenKeys } from '../db/seen-keys.ts';
import { Shelf } from '../db/shelf.ts';
import type { Store } from '../graphql/environment.ts';
import type { ImportRun, TransferSpec } from '../records/transfer-spec.ts';
import { type Checking, checkBatch } from './check.ts';
import { findingsFor } from './findings.ts';
import { type FileOptions, startReading } from './reading.ts';
import { Report, type Tally } from './report.ts';
import { type InputRow, inputRows } from './rows.ts';
import { saveBatch } from './save.ts';
import { survey } from './survey.ts';

export type Stage = 'Reading' | 'Checking' | 'Saving';

export interface ImportOptions extends FileOptions {
  ownerId: number;
  dryRun?: boolean;
  /** Saves a few rows at a time and lets other writers in between, so a failure leaves the earlier ones saved. */
  inSteps?: boolean;
  /** Undoes what is not yet committed, and throws its reason. */
  signal?: AbortSignal;
  progress(stage: Stage, rows: number, total?: number): void;
}

/** An import that may have to let go of the lock takes fewer at a time. */
const [BATCH_ROWS, STEP_ROWS] = [1000, 200];
const BATCH_SIZE = 2_000_000;
/** Longer than a waiting writer pauses between its tries. */
const STEP_PAUSE_MS = 25;
const WAITING = 'waiting rows';

/** Undoes a transaction that has met bad rows. */
const BAD_ROWS = new Error('bad rows');

async function* batches(rows: AsyncIterable<InputRow>, most: number): AsyncGenerator<InputRow[]> {
  let [batch, size]: [InputRow[], number] = [[], 0];
  for await (const row of rows) {
    size += row.size;
    if (batch.push(row) < most && size < BATCH_SIZE) continue;
    yield batch;
    [batch, size] = [[], 0];
  }
  if (batch.length > 0) yield batch;
}

interface Job extends Checking {
  store: Store;
  options: ImportOptions;
  seen: SeenKeys;
  shelf: Shelf;
}

/** Each pass makes its own claims, beside the values that the file itself has. */
function runOn(client: Client, pass: Stage, { store, options, seen, report }: Job): ImportRun {
  const claim = (field: string, value: string): boolean =>
    !seen.has(`${field}:${value}`) && seen.add(`${pass} ${field}:${value}`, 0) === undefined;
  return { client, claim, limits: store.limits, now: store.now(), ownerId: options.ownerId, note: report.note };
}

/** Checks every row without the write lock. Those that would change something wait on the shelf. */
async function checkAll(rows: AsyncIterable<InputRow>, total: number, job: Job): Promise<void> {
  const { store, spec, options, report, shelf } = job;
  const take = findingsFor(spec, report);
  for await (const batch of batches(rows, options.inSteps || options.signal ? STEP_ROWS : BATCH_ROWS)) {
    const checked = await checkBatch(batch, runOn(store.db.reader, 'Checking', job), job);
    for (const each of checked) take(each);
    const changing = checked.flatMap(({ row, outcome }) => (outcome === 'unchanged' ? [] : row));
    if (changing[0] && !options.dryRun && report.faultCount === 0) shelf.put(WAITING, changing[0].row, changing);
    options.progress('Checking', batch.at(-1)?.row ?? 0, total);
  }
}

/** One transaction. The records may have changed since the check, so each row is judged once more. */
async function saveStep(step: Iterable<InputRow[]>, highestId: number, tally: Tally, job: Job): Promise<void> {
  const { store, spec, options, report } = job;
  let started = false;
  await store.db.write(async (tx) => {
    // The rows can be gone through only once.
    if (started) throw new Unavailable('Another writer got in the way, so the import was stopped. Try again.');
    started = true;
    await reserveRestId(tx, spec.table, String(highestId));
    for (const batch of step) {
      options.signal?.throwIfAborted();
      const run = runOn(tx, 'Saving', job);
      const checked = await checkBatch(batch, run, job);
      if (report.faultCount > 0) throw BAD_ROWS;
      await saveBatch(
        checked.filter(({ outcome }) => outcome !== 'unchanged'),
        spec,
        tx,
        { ...store, now: () => run.now },
      );
      for (const { outcome } of checked) tally[outcome]++;
      options.progress('Saving', tally.created + tally.updated, report.created + report.updated);
      await nextTurn();
    }
  });
  report.saved = tally.created + tally.updated;
}

async function saveAll(highestId: number, job: Job): Promise<void> {
  const { options, report, shelf } = job;
  const tally: Tally = { created: 0, updated: 0, unchanged: report.unchanged };
  const waiting = shelf.values<InputRow[]>(WAITING);
  options.progress('Saving', 0, report.created + report.updated);
  if (options.inSteps) {
    for (const batch of waiting) {
      await saveStep([batch], highestId, tally, job);
      await sleep(STEP_PAUSE_MS);
    }
  } else await saveStep(waiting, highestId, tally, job);
  Object.assign(report, tally);
}

/** Imports every row, or, if the report has any fault, none. */
export async function importFile(
  store: Store,
  spec: TransferSpec,
  file: string,
  options: ImportOptions,
  report = new Report(),
): Promise<Report> {
  const [seen, shelf] = [new SeenKeys(), new Shelf()];
  try {
    const reading = await startReading(file, spec, options, report, shelf);
    const { total, highestId } = await survey(reading, { seen, report, maxUnpacked: options.maxUnpacked }, (rows) =>
      options.progress('Reading', rows),
    );
    const job: Job = { store, spec, options, report, seen, shelf, defaults: reading.defaults };
    await checkAll(inputRows(reading, total, report), total, job);
    if (!options.dryRun && report.faultCount === 0) await saveAll(highestId, job);
  } catch (error) {
    if (error !== BAD_ROWS) throw error;
  } finally {
    seen.close();
    shelf.close();
  }
  return report;
}
