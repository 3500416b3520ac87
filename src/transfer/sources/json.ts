import { OperatorError } from '../../db/faults.ts';
import { Numeral, type Sent, SentFields } from '../../http/bodies/sent.ts';
import { inWholeEscapes, mapped, unescaped } from './backslashes.ts';
import { allLists, chosenList, nameOf, usualLists } from './json-lists.ts';
import { at, jsonPieces, keysOf, type Piece, parsePiece } from './json-pieces.ts';
import type { NamedLine, ReadOptions, Source, Table } from './source.ts';
import type { TextFile } from './text-file.ts';

/** How many rows a response says that its list has on all pages. */
function totalIn(response: Sent): number {
  const data = at(response, 'data');
  const connections = data instanceof SentFields ? data.entries.map(([, value]) => at(value, 'totalCount')) : [];
  const total = [at(data, 'pager', 'total_rows'), at(response, 'count'), ...connections].find(
    (value) => value instanceof Numeral,
  );
  return Number(total?.text ?? 0);
}

/** The record in a document without a list; undefined if that is an empty response, whose list Go wrote as null. */
function recordIn(document: Sent, piece: Piece, { recognise }: ReadOptions): Sent | undefined {
  const isRecord = (value: Sent | undefined): boolean => recognise(keysOf(value)) > 0;
  if (isRecord(document)) return document;
  if (isRecord(at(document, 'data'))) return at(document, 'data');
  if (document === null || at(document, 'count') !== undefined || at(document, 'data', 'pager')) return undefined;
  throw new OperatorError(
    `Line ${piece.line} is neither a record nor a list of them: ${piece.text.replace(/\s+/g, ' ').slice(0, 200)}`,
  );
}

/** A record with a field such as `list` would otherwise pass for a list, and be lost. */
function refuseIfRecord(wrapper: Sent, { line }: Piece, { recognise }: ReadOptions): void {
  const names = keysOf(wrapper);
  if (recognise(names) < 2 && !names.includes('title')) return;
  throw new OperatorError(
    `Line ${line} has a record's fields, but also a list where a response keeps its rows. Put the records in one array.`,
  );
}

function lineOf(record: Sent, { line }: Piece): NamedLine {
  if (!(record instanceof SentFields))
    throw new OperatorError(`Line ${line}: each item of the list must be an object.`);
  return { line, names: keysOf(record), cells: record.entries.map(([, cell]) => cell) };
}

/** An array, JSON Lines, or one or more list responses. */
function usualRows({ read }: TextFile, options: ReadOptions): Source {
  return async function* () {
    let [rows, total] = [0, 0];
    for await (const piece of jsonPieces(read(), usualLists(options.kinds))) {
      if (piece.role === 'list') continue;
      const value = parsePiece(piece);
      const record =
        piece.role === 'item' ? value : piece.role === 'document' ? recordIn(value, piece, options) : undefined;
      if (record === undefined) {
        if (piece.role === 'wrapper') refuseIfRecord(value, piece, options);
        total = Math.max(total, totalIn(value));
        continue;
      }
      rows++;
      yield lineOf(record, piece);
    }
    if (total > rows)
      options.note(
        `WARNING: THIS IS ONLY ONE PAGE. The list has ${total} rows, and this file holds ${rows} of them. Import the other pages too.`,
      );
  };
}

function listRows({ read, head }: TextFile, name: string): Source {
  return async function* () {
    for await (const piece of jsonPieces(read(), allLists(head)))
      if (piece.role === 'item' && piece.list && nameOf(piece.list) === name) yield lineOf(parsePiece(piece), piece);
  };
}

/** COPY and `mysql --batch` double every backslash of the JSON that they write, and the result may still parse. */
async function doublingIn({ read }: TextFile): Promise<'sure' | 'possible' | undefined> {
  let doubling: 'sure' | 'possible' | undefined;
  for await (const text of inWholeEscapes(read())) {
    if (text.replaceAll('\\\\', '').includes('\\')) return undefined;
    // As JSON, this would be a string's end with more text after it.
    if (/\\"\s*[^\s,:}\]]/.test(text)) doubling = 'sure';
    else if (/\\[nrt]/.test(text)) doubling ??= 'possible';
  }
  return doubling;
}

export async function jsonTable(given: TextFile, options: ReadOptions): Promise<Table> {
  const doubling = options.escapes ? undefined : await doublingIn(given);
  if (doubling === 'possible')
    options.note('Every backslash is doubled. If COPY or mysql --batch wrote the file, use --escapes backslash.');
  const hasEscapes = options.escapes === 'backslash' || doubling === 'sure';
  const file = hasEscapes ? { ...given, read: () => mapped(given.read(), unescaped) } : given;
  const list = await chosenList(file.read(), file.head, options);
  const rows = list === undefined ? usualRows(file, options) : listRows(file, list);
  const table: Table = {
    format: 'JSON',
    names: [],
    list,
    rows,
    sibling: (name) => listRows(file, (list ?? '').replace(/[^.]*$/, name)),
  };
  for await (const { names } of rows()) return { ...table, names };
  return table;
}
