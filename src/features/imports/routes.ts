import { badInput } from '../../graphql/errors.ts';
import { errorRecord, family, route, USER_ERRORS } from '../../rest/route.ts';
import { boolean, integer, list, noted, nullable, object, oneOf, record, repeated, text } from '../../rest/shape.ts';

const report = record('ImportReport', {
  format: nullable(text),
  recognised: nullable(text),
  columns: list(record('ImportColumn', { name: text, fields: list(text) })),
  sample: list(record('ImportRow', { line: integer, outcome: text, record: object })),
  created: integer,
  updated: integer,
  unchanged: integer,
  saved: integer,
  skipped: list(record('ImportSkip', { what: text, count: integer })),
  notes: list(text),
  mistake_count: integer,
  mistakes: list(record('ImportMistake', { line: nullable(integer), column: nullable(text), message: text })),
});

const inCapitals = <Word extends string>(word: Word | undefined): Uppercase<Word> | undefined =>
  word?.toUpperCase() as Uppercase<Word> | undefined;

export const importRoutes = family({
  name: 'Import and export',
  givesWay: true,
  inputNames: { dateOrder: 'date_order', timeZone: 'time_zone', inSteps: 'in_steps' },
  errorShape: errorRecord,
  errorBody: ({ message }) => ({ error: message }),
  routes: [
    route({
      method: 'POST',
      path: '/import/:kind',
      idExample: 'albums',
      summary: 'Import a file of albums, articles, skus or todos',
      files: ['file'],
      takes: {
        dry_run: noted(boolean, { about: 'Only reports what would happen.' }),
        in_steps: noted(boolean, { about: 'Saves a few rows at a time, with other writes in between.' }),
        map: noted(repeated(text), { about: 'Column=field' }),
        default: noted(repeated(text), { about: 'field=value' }),
        columns: text,
        sheet: text,
        encoding: text,
        decimal: oneOf('point', 'comma'),
        date_order: oneOf('dmy', 'mdy'),
        time_zone: text,
        escapes: oneOf('backslash', 'none'),
        nulls: oneOf('empty', 'text'),
      },
      operation: `mutation ($kind: String!, $file: Upload!, $options: ImportOptions, $dryRun: Boolean, $inSteps: Boolean) {
        result: fileImport(kind: $kind, file: $file, options: $options, dryRun: $dryRun, inSteps: $inSteps) {
          report {
            format recognised columns { name fields } sample { line outcome record }
            created updated unchanged saved skipped { what count } notes
            mistake_count: mistakeCount mistakes { line column message }
          }
          ${USER_ERRORS}
        }
      }`,
      variables({ id, files: [file, another], fields }) {
        if (!file || another) throw badInput('Send one file.');
        const { dry_run, in_steps, decimal, date_order, time_zone, escapes, nulls, ...same } = fields;
        const choices = {
          decimal: inCapitals(decimal),
          dateOrder: inCapitals(date_order),
          escapes: inCapitals(escapes),
          nulls: inCapitals(nulls),
        };
        return {
          kind: id,
          file,
          dryRun: dry_run,
          inSteps: in_steps,
          options: { ...same, ...choices, timeZone: time_zone },
        };
      },
      gives: report,
      body: ({ report }) => report,
    }),
  ],
});
