import type { TransferSpec } from '../records/transfer-spec.ts';
import type { Checked } from './check.ts';
import { exportedRecord } from './export.ts';
import type { Report } from './report.ts';

const SAMPLE_ROWS = 5;
const SAMPLE_TEXT = 500;
const SUM_TITLE = /^\s*((grand |sub)?totals?|合计|总计):?\s*$/i;

const shortened = (value: unknown): unknown =>
  typeof value === 'string' && value.length > SAMPLE_TEXT ? `${value.slice(0, SAMPLE_TEXT).toWellFormed()}…` : value;

/** Counts the rows, keeps the first as a sample, and points out what is allowed but may not be meant. */
export function findingsFor({ columns }: TransferSpec, report: Report): (checked: Checked) => void {
  let hasRenamed = false;
  return ({ row, outcome, existing, restId, values, times }) => {
    report[outcome]++;
    if (report.sample.length < SAMPLE_ROWS) {
      const kept = outcome === 'unchanged' ? existing : undefined;
      const record = exportedRecord(
        { ...times, createdAt: times.createdAt ?? existing?.createdAt, ...values, restId, ...kept },
        columns,
      );
      const entries = Object.entries(record).map(([field, value]) => [field, shortened(value)]);
      report.sample.push({ line: row.line, outcome, record: Object.fromEntries(entries) });
    }
    if (restId === undefined)
      report.note(
        'Rows without an id become new records, and will again if this file is imported again. A column of codes can be the id.',
      );
    if (SUM_TITLE.test(String(row.input.title)))
      report.note('A row is titled "Total". It counts as a record, so remove it if it is a sum.');
    if (hasRenamed || !existing || existing.title === values.title) return;
    hasRenamed = true;
    const [before, after] = [existing.title, values.title].map((title) => JSON.stringify(title));
    report.note(
      report.recognised
        ? `Some records get other titles: ${before} becomes ${after}.`
        : `Some ids are those of records with other titles: ${restId} is ${before}, and becomes ${after}. To add the rows instead, use --map "${row.names.restId}=".`,
    );
  };
}
