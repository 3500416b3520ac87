import { stringify } from 'csv-stringify/sync';
import type { Client, Row } from '../db/models.ts';
import { formatCents } from '../graphql/money.ts';
import type { Column, ExportSpec } from '../records/transfer-spec.ts';
import { shownField } from './column-map.ts';
import { guarded } from './formula-guard.ts';

export type ExportFormat = 'csv' | 'json' | 'jsonl';

const BATCH = 200;

function exported(value: unknown, { type }: Column): unknown {
  if (type === 'json') return JSON.parse(String(value));
  if (typeof value === 'bigint') return formatCents(value);
  return value instanceof Date ? value.toISOString() : (value ?? null);
}

/** A record's fields by the names, and in the forms, that an export gives them. */
export function exportedRecord(record: Row, columns: Record<string, Column>): Row {
  return Object.fromEntries(
    Object.entries(columns).map(([field, column]) => [shownField(field), exported(record[field], column)]),
  );
}

function csvCell(value: unknown): string {
  if (!Array.isArray(value)) return guarded(value instanceof Object ? JSON.stringify(value) : String(value ?? ''));
  const needsJson = value.some((name) => /^[[{\s]|,|\s$/.test(name));
  return guarded(needsJson ? JSON.stringify(value) : value.join(', '));
}

/** Import trims what is not quoted, and may take it for a null. Lines end in LF alone, so that a CR within a text is known to be its own. */
const csvLines = (rows: unknown[][]): string =>
  stringify(
    rows.map((row) => row.map(csvCell)),
    { quoted_match: /^\s|\s$|[\r;\t]|^(NULL|\\N)$/ },
  );

interface Writer {
  start(names: string[]): string;
  rows(records: Row[], isFirst: boolean): string;
  end: string;
}

const WRITERS: Record<ExportFormat, Writer> = {
  // Without the byte-order mark, Excel reads UTF-8 as its own code page.
  csv: {
    start: (names) => `\uFEFF${csvLines([names])}`,
    rows: (records) => csvLines(records.map(Object.values)),
    end: '',
  },
  json: {
    start: () => '[',
    rows: (records, isFirst) => `${isFirst ? '' : ','}\n${records.map((record) => JSON.stringify(record)).join(',\n')}`,
    end: '\n]\n',
  },
  jsonl: {
    start: () => '',
    rows: (records) => records.map((record) => `${JSON.stringify(record)}\n`).join(''),
    end: '',
  },
};

/** The records in their order of insertion, in a form that imports back to the same records. */
export async function* exportRecords(
  client: Client,
  spec: ExportSpec,
  format: ExportFormat,
  ownerId: number,
): AsyncGenerator<string> {
  const writer = WRITERS[format];
  yield writer.start(Object.keys(spec.columns).map(shownField));
  for (let lastId = 0; ; ) {
    const where = { ...spec.exported, id: { gt: lastId }, ...(spec.owned && { ownerId }) };
    const records = await spec.find(client, { where, orderBy: { id: 'asc' }, take: BATCH });
    const last = records.at(-1);
    if (!last) break;
    yield writer.rows(
      records.map((record) => exportedRecord(record, spec.columns)),
      lastId === 0,
    );
    lastId = last.id;
  }
  yield writer.end;
}
