import { readFileSync, statSync } from 'node:fs';
import { messageOf, OperatorError } from '../db/faults.ts';
import { markedCharset } from '../http/bodies/charset.ts';

const GAP = String.raw`[^\S\n]*`;
const QUOTED = '"[^"]*"|\'[^\']*\'|`[^`]*`';
/** A `#` starts a comment, except in a URL's password. */
const BARE = String.raw`\w+://[^\s@]*#[^\s@]*@[^#\n]*|(?!["'\x60])[^#\n]*`;
const LINE = new RegExp(
  String.raw`${GAP}(?:(?:export[ \t]+)?([\w.-]+)${GAP}=(?=(${GAP}))\2(?:(${QUOTED})|(${BARE})))?${GAP}(?:#.*)?(?:\n|$)`,
  'y',
);

function textOf(file: string): string {
  // A folder of that name is often Python's.
  if (statSync(file, { throwIfNoEntry: false })?.isDirectory() ?? true) return '';
  const bytes = readFileSync(file);
  return new TextDecoder(markedCharset(bytes) ?? 'utf-8').decode(bytes).replace(/\r\n?|[\u2028\u2029]/g, '\n');
}

/** Every line is read or refused. Node's own reader and `dotenv` skip some, and a lost setting can open the server. */
export function readEnvFile(file: string): Map<string, string> {
  let text: string;
  try {
    text = textOf(file);
  } catch (error) {
    throw new OperatorError(`Cannot read ${file} (${messageOf(error)}).`);
  }
  const values = new Map<string, string>();
  for (let at = 0; at < text.length; at = LINE.lastIndex) {
    LINE.lastIndex = at;
    const [line, name, , quoted, bare = ''] = LINE.exec(text) ?? [];
    const value = quoted?.slice(1, -1) ?? bare.trim();
    // The line is not quoted, because it may hold a password.
    const place = (): string => `Line ${text.slice(0, at).split('\n').length} of ${file}`;
    if (line === undefined)
      throw new OperatorError(`${place()} is not NAME=value, or has a stray quote. Mend it, or start it with #.`);
    if (/[\0\uFFFD]/.test(value)) throw new OperatorError(`${place()} is not UTF-8. Save the file as UTF-8.`);
    if (name) values.set(name, quoted?.startsWith('"') ? value.replaceAll('\\n', '\n') : value);
  }
  return values;
}
