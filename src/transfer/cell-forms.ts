import { asData, Numeral, SentFields } from '../http/bodies/sent.ts';
import { BadCell, BareNull, type Cell, DateCell } from './sources/source.ts';

// A cell as a text, as a list, and as JSON.

/** How database dumps write nothing. */
export const NOTHING = /^(|null|nil|\\N)$/i;

const ARRAY_ITEM = /"((?:[^"\\]|\\.)*)"|([^,"{}]+)/gs;

export function textIn(cell: Cell): string {
  if (cell instanceof BadCell) throw cell;
  if (cell instanceof Numeral || cell instanceof DateCell || cell instanceof BareNull) return cell.text;
  if (typeof cell === 'object' && cell !== null) throw new BadCell('is a list or an object, where one value belongs');
  return String(cell ?? '');
}

/** PostgreSQL writes an array as `{Jazz,"Free Funk"}`. */
function postgresArray(text: string): string[] | undefined {
  if (!/^\{.*\}$/s.test(text) || !/^\{,*\}$/.test(text.replace(ARRAY_ITEM, ''))) return undefined;
  return [...text.matchAll(ARRAY_ITEM)].flatMap(([, quoted, bare = '']) =>
    quoted === undefined ? (bare === 'NULL' ? [] : bare) : quoted.replace(/\\(.)/gs, '$1'),
  );
}

/** `mayBeArray` is off for this program's own exports, where a name may stand in braces. */
export function namesIn(cell: Cell, mayBeArray = false): string[] {
  if (Array.isArray(cell))
    return cell.flatMap((item) =>
      item === null ? [] : textIn(item instanceof SentFields ? (item.all('name')[0] ?? item) : item),
    );
  const text = textIn(cell);
  try {
    const listed: unknown = text.startsWith('[') && JSON.parse(text);
    if (Array.isArray(listed)) return listed.flatMap((name) => (name === null ? [] : String(name)));
  } catch {
    // A name may start with a bracket.
  }
  return (mayBeArray && postgresArray(text)) || text.split(',').flatMap((name) => name.trim() || []);
}

export function jsonIn(cell: Cell): unknown {
  if (cell instanceof SentFields) return asData(cell);
  const text = textIn(cell).trim();
  try {
    return NOTHING.test(text) ? null : JSON.parse(text);
  } catch {
    throw new BadCell(`must be a JSON object such as {"label": "Verve"}, not ${JSON.stringify(text.slice(0, 60))}`);
  }
}
