import { reworded } from '../../formats/owners-words.ts';
import { sentence, spelledOut } from '../../formats/words.ts';

/** The options, as this screen names them. */
export const OPTION_LABELS = {
  sheet: 'Sheet',
  decimal: 'Decimal mark',
  dateOrder: 'Dates',
  columns: 'Names for the columns',
  encoding: 'Encoding',
  timeZone: 'Time zone',
  escapes: 'Backslashes',
  nulls: 'The word NULL',
};

const FIELD_LABELS: Record<string, string> = {
  id: 'Number (id)',
  listPrice: 'Usual price',
  initialStock: 'Copies',
  remainingStock: 'Copies left',
  perBuyerLimit: 'Limit for each customer',
  payWithin: 'Seconds to check out',
  startsAt: 'Start',
  endsAt: 'End',
  albumId: 'Album number',
  albumIds: 'Album numbers',
  content: 'Text',
  introduction: 'Summary',
  byline: 'Author',
  permalink: 'Web address',
  metadata: 'Extra data (JSON)',
};

export const fieldLabel = (name: string): string => FIELD_LABELS[name] ?? spelledOut(name);

/** The server's advice is for a program, which passes options. Here each is a control. */
const REWORDINGS: [RegExp, string][] = [
  [/^Times without an offset/, 'Times'],
  [/^No row names a known column/, 'The headings are new to the shop'],
  [/^Rows without an id become new records.*/, 'Importing this file twice would add its rows twice.'],
  [/The file is not UTF-8\. Assumed \S+, which gives/, 'The letters were read so as to give'],
  [/Use `map` "Column=field" to import one\./, 'To import one, choose what it holds under “Columns”.'],
  [/Name one with `map`.*/s, 'Under “Columns”, choose its column, or give all rows one value.'],
  [
    /\s*Name the columns with `map`.*/s,
    '. Say what each holds under “Columns”. If the file has no headings, give it some.',
  ],
  [/Use `map` ".*, or else `map`.*/s, 'Say what it holds under “Columns”.'],
  [/use `map` "(.*)="/, 'leave out the column “$1”'],
  [/`default` FIELD=VALUE fills.*/, 'Under “Columns”, one value can fill the empty cells of a field.'],
  [/`default` stock=… gives them one/, 'Under “Columns” you can give them one'],
  [/whatever `default` says/, 'whatever value you give all rows'],
  [/Line \d+, column "--default (\w+)":|(?:in )?`default` (\w+)/, 'The $1$2 for all rows'],
  [/Settle it with (`\w+`).*/s, 'Settle it with $1.'],
  [/(`(?:escapes|nulls)`) \w+/g, '$1'],
  [/Restock with albumAdjustStock/, 'Change it on their own pages'],
  [/or with `inSteps`/, 'or import in steps'],
];

export function inOwnersWords(message: string): string {
  const labels: Record<string, string> = OPTION_LABELS;
  return sentence(
    reworded(message, REWORDINGS).replace(/`(\w+)`/g, (whole, name) =>
      Object.hasOwn(labels, name) ? `“${labels[name]}”, under “How the file is read”` : whole,
    ),
  );
}
