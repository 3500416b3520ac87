import { hash } from 'node:crypto';
import type { Shelf } from '../db/shelf.ts';
import { SentFields } from '../http/bodies/sent.ts';
import type { Origin, OriginRow } from '../records/origin.ts';
import type { Column } from '../records/transfer-spec.ts';
import { namesIn, textIn } from './cell-forms.ts';
import { BadCell, type Cell, isBlank, keyOf, type NamedLine, type Outline, type Table } from './sources/source.ts';

const MAIN_KEYS = ['name', 'image', 'src', 'path', 'url'];
const MAX_ID = 64;
/** Past the ids that are counted out, and still exact in JavaScript. */
const [FIRST_NUMBER, NUMBERS] = [2n * 10n ** 15n, 7n * 10n ** 15n];

const TABLE_FORMATS = ['CSV', 'TSV', 'xlsx', 'ods'];

const spellingsOf = ({ synonyms }: Origin, column: string): string[] =>
  [column, ...(synonyms?.[column] ?? [])].map(keyOf);

export function originOf(origins: Origin[], { names, format, list }: Outline): Origin | undefined {
  // Not by their keys: "regular_price" is a database's column, and no export's.
  const keys = new Set(names.map((name) => name.toLowerCase()));
  return origins.find(
    (origin) =>
      (origin.format ? origin.format === format : TABLE_FORMATS.includes(format)) &&
      origin.list === list?.replace(/.*\./, '') &&
      origin.signs.some((sign) => sign.every((column) => keys.has(column.toLowerCase()))),
  );
}

type Cells = Map<string, Cell | undefined>;

/** Reads a table as the export that it was recognised to be. */
export class OriginReader {
  private readonly rows = new WeakMap<NamedLine, OriginRow>();

  constructor(
    readonly origin: Origin,
    private readonly shelf: Shelf,
    private readonly note: (text: string) => void,
  ) {}

  /** Call it before any row is read. `count` hears of each row that it goes through. */
  async index({ rows, sibling }: Table, count: (line: NamedLine) => void): Promise<void> {
    const indexes = Object.entries(this.origin.indexes ?? {});
    for (const list of new Set(indexes.map(([, index]) => index.list))) {
      let position = 0;
      for await (const named of (list === undefined ? rows : sibling?.(list))?.() ?? []) {
        count(named);
        const texts = new Map(named.names.map((name, at) => [keyOf(name), lenientText(named.cells[at])]));
        const place = list === undefined ? named.line : position++;
        for (const [name, index] of indexes.filter(([, each]) => each.list === list))
          for (const key of index.keys(this.rowOf(named)).filter(Boolean))
            this.shelf.put(`${name}:${key}`, place, texts);
      }
    }
  }

  /** Where a row has this column, under any of its names. */
  indexIn(names: string[], column: string): number {
    const spellings = spellingsOf(this.origin, column);
    return names.findIndex((name) => spellings.includes(keyOf(name)));
  }

  rowOf(named: NamedLine): OriginRow {
    const { names, cells, line } = named;
    const row = this.rows.get(named) ?? this.rowWith(new Map(names.map((name, at) => [keyOf(name), cells[at]])), line);
    this.rows.set(named, row);
    return row;
  }

  /** A cell, or else its parent's. */
  inherited(named: NamedLine, index: number): Cell | undefined {
    const parent = isBlank(named.cells[index]) && this.origin.parent?.(this.rowOf(named));
    return parent ? parent.text(named.names[index] ?? '') : named.cells[index];
  }

  /** The same in every export. An id of the other program's own could be that of an unrelated record here. */
  idOf(named: NamedLine, { type }: Column): string {
    // A program that saves the file again may write 7 as 7.0.
    const id = `${this.origin.prefix}-${this.origin.key(this.rowOf(named)).replace(/^(\d+)\.0$/, '$1')}`;
    const digest = hash('sha256', id);
    if (type === 'digits') return String(FIRST_NUMBER + (BigInt(`0x${digest}`) % NUMBERS));
    return id.length <= MAX_ID && /^[\w-]+$/.test(id) ? id : `${this.origin.prefix}-${digest.slice(0, 20)}`;
  }

  private rowWith(cells: Cells, line: number): OriginRow {
    const { origin, shelf, note } = this;
    const cellIn = (column: string): Cell =>
      spellingsOf(origin, column)
        .map((key) => cells.get(key))
        .find((cell) => cell !== undefined) ?? null;
    const rowWith = this.rowWith.bind(this);
    return {
      note,
      text: (column) => lenientText(cellIn(column)).trim(),
      has: (column) => spellingsOf(origin, column).some((key) => cells.has(key)),
      list: (column) => lenientList(cellIn(column)),
      earlier: (index, key) => shelf.countBefore(`${index}:${key}`, line),
      *related(index, key) {
        for (const found of shelf.values<Cells>(`${index}:${key}`)) yield rowWith(found, 0);
      },
    };
  }
}

/** A spoiled cell is reported where a field takes it, and one of another form holds nothing. */
function lenient<Value>(read: (cell: Cell) => Value, otherwise: Value): (cell: Cell | undefined) => Value {
  return (cell = null) => {
    try {
      return read(cell);
    } catch (error) {
      if (error instanceof BadCell) return otherwise;
      throw error;
    }
  };
}

// Front matter may give a picture, or an author, as an object.
const lenientText = lenient(
  (cell) => textIn(cell instanceof SentFields ? (MAIN_KEYS.flatMap((key) => cell.all(key))[0] ?? null) : cell),
  '',
);
const lenientList = lenient((cell) => namesIn(Array.isArray(cell) ? cell : lenientText(cell)), []);
