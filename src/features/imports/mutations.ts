import type { EnumRef } from '@pothos/core';
import { type BuilderTypes, builder } from '../../graphql/builder.ts';
import { payloadType } from '../../graphql/payload.ts';
import { ImportReport } from './report.ts';
import type { ImportResult } from './service.ts';
import { importUpload } from './writes.ts';

const choice = (name: string, description: string, meanings: Record<string, string>): EnumRef<BuilderTypes, string> =>
  builder.enumType(name, {
    description,
    values: Object.fromEntries(
      Object.entries(meanings).map(([value, description]) => [value.toUpperCase(), { value, description }]),
    ),
  });

const ImportDecimal = choice('ImportDecimal', "A file's decimal mark.", {
  point: '1,234 is a thousand and more.',
  comma: '1,234 is one and a fraction.',
});

const ImportDateOrder = choice('ImportDateOrder', "A file's order of day and month.", {
  dmy: '03/04/2026 is in April.',
  mdy: '03/04/2026 is in March.',
});

const ImportEscapes = choice('ImportEscapes', 'What a backslash in a file is.', {
  backslash: "An escape, as in a database's dump.",
  none: 'Text.',
});

const ImportNulls = choice('ImportNulls', 'What NULL without quotes is.', { empty: 'An empty cell.', text: 'Text.' });

const ImportOptions = builder.inputType('ImportOptions', {
  description: 'How to read a file. Most files need none, and a mistake names the one that settles it.',
  fields: (t) => ({
    map: t.stringList({ description: 'Each is "Column=field", or "Column=" to ignore that column.' }),
    default: t.stringList({ description: 'Each is "field=value", for a missing column or an empty cell.' }),
    columns: t.string({ description: 'The header of a file that has none, such as "id,title,price".' }),
    sheet: t.string({ description: 'Which sheet of a workbook, or which table or list of a JSON file.' }),
    encoding: t.string({ description: 'Such as "windows-1252".' }),
    decimal: t.field({ type: ImportDecimal, description: 'How to read 1,234.' }),
    dateOrder: t.field({ type: ImportDateOrder, description: 'How to read 03/04/2026.' }),
    timeZone: t.string({ description: 'The zone of times without an offset; GIMLET_TIME_ZONE unless given.' }),
    escapes: t.field({ type: ImportEscapes, description: 'How to read a backslash.' }),
    nulls: t.field({ type: ImportNulls, description: 'How to read NULL.' }),
  }),
});

const FileImportPayload = payloadType<ImportResult>('FileImportPayload', 'The result of an import.');

builder.objectField(FileImportPayload, 'report', (t) =>
  t.field({
    description: 'It is there even if the file has mistakes.',
    type: ImportReport,
    nullable: true,
    resolve: ({ value }) => value,
  }),
);

builder.mutationField('fileImport', (t) =>
  t.field({
    description:
      'Imports a file as `gimlet import` does: every row, or none. Send it with `dryRun` until the report is right, and then without. The file is not kept.',
    access: 'EDITOR',
    type: FileImportPayload,
    args: {
      kind: t.arg.string({ required: true, description: 'Such as "albums", "articles", "skus", or your own "todos".' }),
      file: t.arg({ type: 'Upload', required: true, description: 'Up to 25 MiB.' }),
      options: t.arg({ type: ImportOptions, description: 'How to read it.' }),
      dryRun: t.arg.boolean({ description: 'Only reports what would happen.' }),
      inSteps: t.arg.boolean({
        description:
          'For a large file in a busy shop: once all rows are checked, saves a few at a time, with other writes in between. A failure then leaves the earlier ones saved.',
      }),
    },
    resolve(_, { kind, file, options, ...ways }, context) {
      const given = Object.entries({ ...options, ...ways }).filter(([, value]) => value != null);
      return importUpload(context, kind, file, Object.fromEntries(given));
    },
  }),
);
