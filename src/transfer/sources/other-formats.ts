import { OperatorError } from '../../db/faults.ts';

export const refusal = (what: string): OperatorError => new OperatorError(`The file is ${what}`);

const READABLE = 'Import reads CSV, TSV, xlsx, ods, JSON, WordPress exports, and Markdown with front matter.';
const BARE_MARKDOWN = 'Markdown without front matter. Start it with three lines: ---, "title: …" and ---.';
const YAML = 'YAML. Convert it to JSON or CSV.';
const TOML = `TOML or INI. ${READABLE}`;
const FROM_DATABASE =
  'Load it into its database, and export the table as CSV: in phpMyAdmin, with psql --csv, or with mysql --batch.';

/** By their first bytes, read as Latin-1. */
const BINARY: [RegExp, string][] = [
  [/^\xd0\xcf/, 'an old .xls workbook, or has a password. Save it as xlsx or CSV.'],
  [/^\p{Cc}\x8b/u, 'compressed. Unpack it first, as in: gunzip -c FILE | gimlet import KIND -'],
  [/^%PDF-/, 'a PDF. Export the data again, as CSV.'],
  [/^SQLite format 3/, 'a SQLite database. Export the table with sqlite3 -csv -header.'],
  [/^PGDMP/, `a PostgreSQL dump. ${FROM_DATABASE}`],
];

const SQL_COMMENTS = /^(?:\s|--.*|#.*|\\\w+.*|\/\*[\s\S]*?\*\/;?)*/;
const SQL =
  /^((insert|replace)( ignore)? into \S+\s*(\(|values|select)|(create|drop|alter)( \w+){0,2} (table|database|schema|extension) [^\n]*[(;]|set (names |[@\w.]+ ?=)|(begin|start)( transaction)?;|use \S+;|pragma \w|lock tables |copy \S+ .*from stdin|select pg_catalog)/i;

/** By the start of their text. No table starts like one of these. */
const TEXT: [RegExp, string][] = [
  [/^\{\\rtf/, 'rich text (RTF). Save it as plain text, or as CSV.'],
  [/^\s*<[\s\S]*urn:schemas-microsoft-com:office:spreadsheet/, 'an Excel 2003 XML workbook. Save it as xlsx or CSV.'],
  [/^\s*<[\s\S]*<office:document\s/, 'a flat OpenDocument file (.fods). Save it as ods or CSV.'],
  [
    /^\s*(<\?xml[^>]*>\s*)?<(!doctype html|html|table|head|body|meta)\b/i,
    'HTML. If it shows a table, open it in a spreadsheet and save it as CSV.',
  ],
  [/^\s*(<\?xml|<!--|<([\w:-]+)[^<>]*>\s*<)/, `XML, but no WordPress export. ${READABLE}`],
  [/^\s*\[\[[a-z][\w.]*\]\]/, TOML],
  [/^BEGIN:V(CALENDAR|CARD)/, `a calendar or an address book. ${READABLE}`],
  [
    /^(.*\r?\n)?[ |+:]*-{2,}[ :]*[|+][ |+:-]*-[ |+:-]*\r?\n|^ +\w+ +\n-{3,}\n /,
    'a table drawn as text, as psql, mysql or Markdown write one. Use psql --csv, or mysql --batch.',
  ],
  [/^(\s*(#.*|---)\r?\n)*\s*(- +[\w"]+:\s|[\w"]+: *\r?\n *(- | +[\w"]+:\s))/, YAML],
];

/** A table may start like one of these, so they only name a file that has no header. */
const LIKELY: [RegExp, string][] = [
  [/^(\s*(#.*|---)\r?\n)*\s*(\w+: .*\r?\n){2}/, YAML],
  [/^\s*#{1,6} \S/, BARE_MARKDOWN],
  [/^\s*(\[\[?[\w.]+\]\]?\s*)?\w+ ?= ?\S/, TOML],
];

function refuseAny(formats: [RegExp, string][], text: string): void {
  const [, what] = formats.find(([sign]) => sign.test(text)) ?? [];
  if (what) throw refusal(what);
}

export async function refuseBinary(file: string, start: Buffer): Promise<void> {
  refuseAny(BINARY, start.toString('latin1'));
  // UTF-16 shows in the zero half of each ASCII character.
  if (/^(([^\0]\0){2}|(\0[^\0]){2})/.test(start.toString('latin1', 0, 4))) return;
  if (start.filter((byte) => byte < 9).length <= Math.max(4, start.length / 100)) return;
  const type = await (await import('file-type')).fileTypeFromFile(file).catch(() => undefined);
  throw refusal(`${type ? `a .${type.ext} file (${type.mime})` : 'not text, and in no known format'}. ${READABLE}`);
}

export function refuseText(head: string, fileName = ''): void {
  if (SQL.test(head.replace(SQL_COMMENTS, ''))) throw refusal(`SQL. ${FROM_DATABASE}`);
  refuseAny(TEXT, head.slice(0, 4000));
  if (/\.(md|markdown)$/i.test(fileName)) throw refusal(BARE_MARKDOWN);
}

export const refuseHeadless = (head: string): void => refuseAny(LIKELY, head.slice(0, 4000));
