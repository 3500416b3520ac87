import { builder } from '../../graphql/builder.ts';
import type { SampleRow } from '../../transfer/report.ts';
import type { ImportResult, Mistake } from './service.ts';

const ImportColumn = builder.objectRef<[string, string[]]>('ImportColumn').implement({
  description: 'A column of an imported file.',
  fields: (t) => ({
    name: t.string({
      description: 'As the file has it. In brackets, it is a value that a recognised export works out.',
      resolve: ([name]) => name,
    }),
    fields: t.stringList({
      description: 'The fields that it fills; none if it is ignored.',
      resolve: ([, fields]) => fields,
    }),
  }),
});

const ImportField = builder.objectRef<ImportResult['fields'][number]>('ImportField').implement({
  description: 'A field that a column can fill.',
  fields: (t) => ({
    name: t.exposeString('name', { description: 'As `map` and `default` take it.' }),
    required: t.exposeBoolean('required', { description: 'Whether a new record must have it.' }),
  }),
});

const ImportOutcome = builder.enumType('ImportOutcome', {
  description: 'What a row does.',
  values: {
    CREATED: { value: 'created', description: 'It adds a record.' },
    UPDATED: { value: 'updated', description: 'It changes the record that has its id.' },
    UNCHANGED: { value: 'unchanged', description: 'Its record is as it says already.' },
  } as const,
});

const ImportRow = builder.objectRef<SampleRow>('ImportRow').implement({
  description: 'A row as it would be stored.',
  fields: (t) => ({
    line: t.exposeInt('line', { description: 'Where it starts in the file.' }),
    outcome: t.expose('outcome', { type: ImportOutcome, description: 'What it does.' }),
    record: t.field({
      type: 'JSONObject',
      description: 'As an export has it, with long texts cut short. An id or a time that the shop will give is null.',
      resolve: ({ record }) => record,
    }),
  }),
});

const ImportSkip = builder.objectRef<[string, number]>('ImportSkip').implement({
  description: 'Rows of one sort that are no records.',
  fields: (t) => ({
    what: t.string({ description: 'Such as "pages" or "picture rows".', resolve: ([what]) => what }),
    count: t.int({ description: 'How many there are.', resolve: ([, count]) => count }),
  }),
});

const ImportMistake = builder.objectRef<Mistake>('ImportMistake').implement({
  description: 'What keeps a file from being imported.',
  fields: (t) => ({
    line: t.exposeInt('line', { nullable: true, description: 'Null where the whole file is concerned.' }),
    column: t.exposeString('column', { nullable: true, description: 'By its name in the file.' }),
    message: t.exposeString('message', { description: 'The place and the cause, and any option that settles it.' }),
  }),
});

export const ImportReport = builder.objectRef<ImportResult>('ImportReport').implement({
  description: 'What an import did, or would do.',
  fields: (t) => ({
    format: t.exposeString('format', { nullable: true, description: 'CSV, TSV, xlsx, ods, JSON, WXR or Markdown.' }),
    recognised: t.exposeString('recognised', { nullable: true, description: 'Such as "a Shopify product export".' }),
    columns: t.field({
      type: [ImportColumn],
      description: "The file's columns, in order.",
      extensions: { listSize: 100 },
      resolve: ({ columns }) => [...columns],
    }),
    fields: t.expose('fields', {
      type: [ImportField],
      description: 'All that this kind of record has.',
      extensions: { listSize: 30 },
    }),
    sample: t.field({
      type: [ImportRow],
      description: 'The first five rows that have no mistake.',
      extensions: { listSize: 5 },
      resolve: ({ sample }) => sample,
    }),
    created: t.exposeInt('created', { description: 'How many rows add a record.' }),
    updated: t.exposeInt('updated', { description: 'How many change one.' }),
    unchanged: t.exposeInt('unchanged', { description: 'How many change nothing.' }),
    saved: t.exposeInt('saved', { description: 'How many records were written. It is 0 after a dry run.' }),
    skipped: t.field({
      type: [ImportSkip],
      description: 'The rows that are no records, by sort.',
      extensions: { listSize: 10 },
      resolve: ({ skipped }) => [...skipped],
    }),
    notes: t.exposeStringList('notes', { description: 'What was assumed, and what may not be meant.' }),
    mistakeCount: t.exposeInt('mistakeCount', { description: 'The file can be imported only if this is 0.' }),
    mistakes: t.field({
      type: [ImportMistake],
      description: 'The first hundred or so.',
      extensions: { listSize: 101 },
      resolve: ({ mistakes }) => mistakes,
    }),
  }),
});
