import { messageOf, OperatorError } from '../../db/faults.ts';
import { readJson } from '../../http/bodies/json.ts';
import { Numeral, type Sent, SentFields } from '../../http/bodies/sent.ts';
import { jsonPieces, type Piece } from './json-pieces.ts';
import type { ReadOptions, Source } from './source.ts';

const MAX_NESTING = 32;

function parse({ line, text }: Piece): Sent {
  try {
    return readJson(text, MAX_NESTING);
  } catch (error) {
    const [, within = '1', cause = messageOf(error)] = /line (\d+), column \d+: (.*)/.exec(messageOf(error)) ?? [];
    throw new OperatorError(`Line ${line + Number(within) - 1}: invalid JSON: ${cause}`);
  }
}

function at(value: Sent | undefined, ...path: string[]): Sent | undefined {
  return path.reduce((inner, key) => (inner instanceof SentFields ? inner.all(key).at(-1) : undefined), value);
}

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
  const isRecord = (value: Sent | undefined): boolean =>
    value instanceof SentFields && recognise(value.entries.map(([name]) => name)) > 0;
  if (isRecord(document)) return document;
  if (isRecord(at(document, 'data'))) return at(document, 'data');
  if (document === null || at(document, 'count') !== undefined || at(document, 'data', 'pager')) return undefined;
  throw new OperatorError(
    `Line ${piece.line} is neither a record nor a list of them: ${piece.text.replace(/\s+/g, ' ').slice(0, 200)}`,
  );
}

/** A record with a field such as `list` would otherwise pass for a list, and be lost. */
function refuseIfRecord(wrapper: Sent, { line }: Piece, { recognise }: ReadOptions): void {
  const names = wrapper instanceof SentFields ? wrapper.entries.map(([name]) => name) : [];
  if (recognise(names) < 2 && !names.includes('title')) return;
  throw new OperatorError(
    `Line ${line} has a record's fields, but also a list where a response keeps its rows. Put the records in one array.`,
  );
}

/** An array, JSON Lines, or one or more list responses. */
export function jsonSource(read: () => AsyncIterable<string>, options: ReadOptions): Source {
  return async function* () {
    let [rows, total] = [0, 0];
    for await (const piece of jsonPieces(read(), options.kinds)) {
      const value = parse(piece);
      const record =
        piece.role === 'item' ? value : piece.role === 'document' ? recordIn(value, piece, options) : undefined;
      if (record === undefined) {
        if (piece.role === 'wrapper') refuseIfRecord(value, piece, options);
        total = Math.max(total, totalIn(value));
        continue;
      }
      if (!(record instanceof SentFields))
        throw new OperatorError(`Line ${piece.line}: each item of the list must be an object.`);
      rows++;
      yield {
        line: piece.line,
        names: record.entries.map(([name]) => name),
        cells: record.entries.map(([, cell]) => cell),
      };
    }
    if (total > rows)
      options.note(
        `WARNING: THIS IS ONLY ONE PAGE. The list has ${total} rows, and this file holds ${rows} of them. Import the other pages too.`,
      );
  };
}
