import { isDeepStrictEqual } from 'node:util';
import { z } from 'zod';
import { nextRestIds, reserveRestId } from '../db/counters.ts';
import { OperatorError, Unavailable } from '../db/faults.ts';
import { indexBy } from '../db/merger.ts';
import { type Client, isStorable, type Row } from '../db/models.ts';
import { SeenKeys } from '../db/seen-keys.ts';
import type { Store } from '../graphql/environment.ts';
import { type UserError, UserErrors } from '../graphql/user-errors.ts';
import { LOCAL_OWNER } from '../graphql/viewer.ts';
import { changeEntry, type Transition } from '../records/changes/log.ts';
import { editIn } from '../records/edit.ts';
import type { ImportRun, Saved, StoredRecord, TransferSpec } from '../records/transfer-spec.ts';
import { storableTime, validate } from '../records/validation.ts';
import { revisedNow } from '../records/versions.ts';
import { Report } from './report.ts';
import { type FileOptions, type InputRow, RowReader } from './rows.ts';

export interface ImportOptions extends FileOptions {
  ownerId: number;
  dryRun: boolean;
  progress(stage: 'Reading' | 'Importing', rows: number, total?: number): void;
}

interface Checked {
  existing: StoredRecord | undefined;
  restId: string | undefined;
  values: Row;
  times: z.output<typeof TIMES>;
}

const BATCH_ROWS = 1000;
const BATCH_SIZE = 2_000_000;

const SUM_TITLE = /^\s*((grand |sub)?totals?|合计|总计):?\s*$/i;
const TIMES = z.object({ createdAt: storableTime.optional(), updatedAt: storableTime.optional() });

/** Undoes the transaction of an import that has bad rows. */
const BAD_ROWS = new Error('bad rows');

async function* batches(rows: AsyncIterable<InputRow>): AsyncGenerator<InputRow[]> {
  let [batch, size]: [InputRow[], number] = [[], 0];
  for await (const row of rows) {
    size += row.size;
    if (batch.push(row) < BATCH_ROWS && size < BATCH_SIZE) continue;
    yield batch;
    [batch, size] = [[], 0];
  }
  if (batch.length > 0) yield batch;
}

function reportErrors(
  { line, row, input, layout, unreadable }: InputRow,
  errors: UserError[],
  spec: TransferSpec,
  report: Report,
): void {
  for (const { field: path, message, predicate = message } of errors) {
    const field = path?.at(-1) ?? '';
    const column = layout.find((placed) => placed.field === field)?.name;
    if (!column && spec.columns[field]?.required) {
      throw new OperatorError(
        `Line ${line} is a new record, but has no column for its ${field}. Name one with --map "Column=${field}".`,
      );
    }
    // A spreadsheet may show fewer decimals than its cell holds.
    const held =
      spec.columns[field]?.type === 'money' && input[field] ? `, not ${String(input[field]).slice(0, 60)}` : '';
    if (!unreadable.includes(field)) report.fault({ line, row, column: column ?? field, cause: predicate + held });
  }
}

/** The rows that would create or change a record. */
async function checkBatch(batch: InputRow[], spec: TransferSpec, run: ImportRun, report: Report): Promise<Checked[]> {
  const restIdOf = ({ input }: InputRow): string | undefined =>
    typeof input.restId === 'string' ? input.restId : undefined;
  const restIds = batch.flatMap((row) => restIdOf(row) ?? []).filter(isStorable);
  const stored = indexBy(await spec.find(run.client, { where: { restId: { in: restIds } } }), ({ restId }) => restId);
  const checked: Checked[] = [];
  for (const row of batch) {
    const restId = restIdOf(row);
    const existing = restId === undefined ? undefined : stored.get(restId);
    if (restId === undefined)
      report.note('Rows without an id become new records, and will again if this file is imported again.');
    if (SUM_TITLE.test(String(row.input.title)))
      report.note('A row is titled "Total". It counts as a record, so remove it if it is a sum.');
    try {
      const values = await spec.check(row.input, existing, run);
      const times = validate(TIMES, row.input);
      const fields = existing && Object.entries({ ...values, createdAt: times.createdAt ?? existing.createdAt });
      const isSame = fields?.every(([field, value]) => isDeepStrictEqual(existing?.[field], value));
      report[isSame ? 'unchanged' : existing ? 'updated' : 'created']++;
      if (!isSame) checked.push({ existing, restId, values, times });
    } catch (error) {
      if (!(error instanceof UserErrors)) throw error;
      reportErrors(row, error.list, spec, report);
    }
  }
  return checked;
}

async function saveBatch(batch: Checked[], spec: TransferSpec, tx: Client, store: Store): Promise<void> {
  // Whoever runs the command has the local owner's rights.
  const edit = editIn(tx, { ...store, viewer: LOCAL_OWNER });
  const inserts: Row[] = [];
  const transitions: Transition[] = [];
  const saved: Omit<Saved, 'id'>[] = [];
  const freeIds = await nextRestIds(tx, spec.table, batch.filter(({ restId }) => restId === undefined).length);
  const changing = batch.flatMap(({ existing }) => existing ?? []);
  if (changing.length > 0) await spec.beforeUpdate?.(edit, changing);
  for (const { existing, values, times, restId = String(freeIds.shift()) } of batch) {
    const createdAt = times.createdAt ?? existing?.createdAt ?? edit.now;
    const columns = spec.columnsFor(values, createdAt);
    saved.push({ createdAt, values, existing });
    if (existing) {
      transitions.push([
        existing,
        await spec.update(tx, existing.id, { ...columns, createdAt, ...revisedNow(edit.now) }),
      ]);
    } else {
      inserts.push({ ...columns, restId, createdAt, updatedAt: times.updatedAt ?? createdAt });
      transitions.push([null, { ...values, id: 0, restId }]);
    }
  }
  const newIds = await edit.bulk.insertReturningIds(spec.table, inserts);
  await edit.bulk.insert(
    'Change',
    transitions.map((transition) => changeEntry(spec.subject, transition, edit.now)),
  );
  await spec.saveRelations?.(
    edit,
    saved.map((each) => ({ ...each, id: each.existing?.id ?? Number(newIds.shift()) })),
  );
}

/** Imports every row in one transaction, or, if the report has any fault, none. */
export async function importFile(
  store: Store,
  spec: TransferSpec,
  file: string,
  options: ImportOptions,
  report = new Report(),
): Promise<Report> {
  const seen = new SeenKeys();
  try {
    const reader = await RowReader.open(file, spec, options, report);
    await reader.survey(seen, (rows) => options.progress('Reading', rows));

    async function walk(client: Client, saves: boolean): Promise<void> {
      const claim = (field: string, value: string): boolean => seen.add(`${field}:${value}`, 0) === undefined;
      const { limits, now } = store;
      for await (const batch of batches(reader.rows())) {
        const run: ImportRun = { client, claim, limits, now: now(), ownerId: options.ownerId, note: report.note };
        const checked = await checkBatch(batch, spec, run, report);
        if (saves && report.faultCount === 0) await saveBatch(checked, spec, client, { ...store, now: () => run.now });
        options.progress('Importing', batch.at(-1)?.row ?? 0, reader.total);
      }
    }

    if (options.dryRun || report.faultCount > 0) await walk(store.db.reader, false);
    else {
      let started = false;
      await store.db.write(async (tx) => {
        // The report would count every row twice.
        if (started) throw new Unavailable('Another writer got in the way, so nothing was imported. Try again.');
        started = true;
        await reserveRestId(tx, spec.table, String(reader.highestId));
        await walk(tx, true);
        if (report.faultCount > 0) throw BAD_ROWS;
      });
    }
  } catch (error) {
    if (error !== BAD_ROWS) throw error;
  } finally {
    seen.close();
  }
  return report;
}
