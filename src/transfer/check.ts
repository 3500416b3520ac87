import { isDeepStrictEqual } from 'node:util';
import { z } from 'zod';
import { OperatorError } from '../db/faults.ts';
import { indexBy } from '../db/merger.ts';
import { isStorable, type Row } from '../db/models.ts';
import { type UserError, UserErrors } from '../graphql/user-errors.ts';
import type { ImportRun, StoredRecord, TransferSpec } from '../records/transfer-spec.ts';
import { storableTime, validate } from '../records/validation.ts';
import type { Defaults } from './defaults.ts';
import type { Outcome, Report } from './report.ts';
import type { InputRow } from './rows.ts';

const TIMES = z.object({ createdAt: storableTime.optional(), updatedAt: storableTime.optional() });

/** A row without a mistake. */
export interface Checked {
  row: InputRow;
  outcome: Outcome;
  existing: StoredRecord | undefined;
  restId: string | undefined;
  values: Row;
  times: z.output<typeof TIMES>;
}

export interface Checking {
  spec: TransferSpec;
  defaults: Defaults;
  report: Report;
}

const isEmpty = (value: unknown): boolean => ['', '{}'].includes(String(value ?? ''));

/** A default never overwrites what a record has, where the file says nothing of that field. */
function inputOf(row: InputRow, existing: StoredRecord | undefined, { spec, defaults, report }: Checking): Row {
  const { starts } = row;
  if (existing && row.withdrawn) return { ...row.input, ...spec.withdrawal?.(existing) };
  const input: Row = Object.assign({}, !existing && starts, row.input);
  if (existing && starts?.metadata) input.metadata = { ...JSON.parse(String(existing.metadata)), ...starts.metadata };
  for (const [field, value] of Object.entries(defaults.values)) {
    const { standIn = field } = spec.columns[field] ?? {};
    if (field in row.input || (defaults.loose.includes(field) && standIn in row.input)) continue;
    if (!existing || isEmpty(existing[field]) || spec.lacks?.(existing, field)) input[field] = value;
    else report.note(`Records that have their ${field} already keep it, whatever --default says.`);
  }
  return input;
}

/** Each error is put down to a column by the file's own name for it. */
function reportErrors(row: InputRow, input: Row, errors: UserError[], { spec, defaults, report }: Checking): void {
  const { line, names, unreadable = [] } = row;
  const told = new Set<string>();
  for (const { field: path, message, predicate = message } of errors) {
    const own = path?.at(-1) ?? '';
    const fields = [own, spec.columns[own]?.standIn ?? own];
    const field =
      fields.find((each) => input[each] != null || unreadable.includes(each)) ??
      fields.find((each) => each in names) ??
      own;
    const isMissing = predicate === 'is required';
    if (unreadable.includes(field)) continue;
    if (isMissing && !(field in names)) {
      const name = spec.columns[field]?.usualName ?? field;
      throw new OperatorError(
        `${report.placeOf(line)} is a new record, but has no column for its ${name}. Name one with --map "Column=${name}", or give all rows one with --default ${name}=….`,
      );
    }
    if (isMissing) report.note('--default FIELD=VALUE fills the empty cells of a column.');
    // A spreadsheet may show fewer decimals than its cell holds.
    const held =
      spec.columns[field]?.type === 'money' && input[field] ? `, not ${String(input[field]).slice(0, 60)}` : '';
    const isDefault = field in defaults.values && isDeepStrictEqual(input[field], defaults.values[field]);
    const column = isDefault ? `--default ${field}` : (names[field] ?? field);
    if (!told.has(column + predicate)) report.fault({ line, row: row.row, column, cause: predicate + held });
    told.add(column + predicate);
  }
}

/** Judges rows by the records as they are now. Mistakes go to the report. */
export async function checkBatch(batch: InputRow[], run: ImportRun, checking: Checking): Promise<Checked[]> {
  const { spec, report } = checking;
  const restIdOf = ({ input }: InputRow): string | undefined =>
    typeof input.restId === 'string' ? input.restId : undefined;
  const restIds = batch.flatMap((row) => restIdOf(row) ?? []).filter(isStorable);
  const stored = indexBy(await spec.find(run.client, { where: { restId: { in: restIds } } }), ({ restId }) => restId);
  const checked: Checked[] = [];
  for (const row of batch) {
    const restId = restIdOf(row);
    const existing = restId === undefined ? undefined : stored.get(restId);
    if (row.withdrawn && !existing) {
      report.skip(row.withdrawn);
      continue;
    }
    const input = inputOf(row, existing, checking);
    try {
      const values = await spec.check(input, existing, run);
      const times = validate(TIMES, input);
      const fields = existing && Object.entries({ ...values, createdAt: times.createdAt ?? existing.createdAt });
      const isSame = fields?.every(([field, value]) => isDeepStrictEqual(existing?.[field], value));
      checked.push({
        row,
        outcome: isSame ? 'unchanged' : existing ? 'updated' : 'created',
        existing,
        restId,
        values,
        times,
      });
    } catch (error) {
      if (!(error instanceof UserErrors)) throw error;
      reportErrors(row, input, error.list, checking);
    }
  }
  return checked;
}
