import { messageOf, OperatorError } from '../../db/faults.ts';
import { readJson } from '../../http/bodies/json.ts';
import { type Sent, SentFields } from '../../http/bodies/sent.ts';
import { MAX_ROW_LENGTH } from './source.ts';

const MAX_LIST_DEPTH = 6;
const MAX_NESTING = 32;

export interface List {
  /** The keys that lead to it, with dots. */
  path: string;
  /** The table that a phpMyAdmin dump names before it. */
  table: string | undefined;
}

export interface Piece {
  /** The start of a list, an item of one, a whole document that had a list (now emptied), or one that had none. */
  role: 'list' | 'item' | 'wrapper' | 'document';
  line: number;
  text: string;
  list?: List;
}

export interface Cutting {
  /** Whether the array at a path is cut into its items. */
  isList(path: string): boolean;
  /** Whether phpMyAdmin wrote it. */
  isDump?: boolean;
  /** Older versions of phpMyAdmin write comments between the tables. */
  hasComments?: boolean;
}

/** Cuts a stream of JSON documents into pieces that are small enough to parse. The parser judges their syntax. */
class Cutter {
  readonly pieces: Piece[] = [];
  private line = 1;
  private previous = '';
  /** For each open bracket, the key that it is the value of, if it is in an object. */
  private readonly path: { key: string | undefined; bracket: string }[] = [];
  private key = '';
  private string: string | undefined;
  private escaped = false;
  private comment = '';
  private document: Piece = { role: 'document', line: 1, text: '' };
  private item: Piece | undefined;
  private unnamedTables = 0;
  private listDepth = 0;
  private hasItems = false;

  constructor(private readonly cutting: Cutting) {}

  add(text: string): void {
    // Runs of plain characters are taken whole.
    for (const [token] of text.matchAll(/[^"\\{}[\],\r\n]+|./gs)) this.take(token);
    const open = this.item ?? this.document;
    if (open.text.length > MAX_ROW_LENGTH)
      throw new OperatorError(`Line ${open.line}: this JSON value is too long to be one record.`);
  }

  end(): void {
    if (this.path.length > 0 || this.string !== undefined)
      throw new OperatorError(`Line ${this.line}: the JSON ends too early. Is the file cut off?`);
    if (this.document.text) this.pieces.push(this.document);
  }

  private take(token: string): void {
    if (this.string !== undefined) this.takeInString(token);
    else if (this.cutting.hasComments && this.path.length === 0 && token !== '[')
      this.comment = this.comment.slice(-200) + token;
    else if (this.item && this.path.length === this.listDepth && (token === ',' || token === ']'))
      this.endItem(token, this.item);
    else {
      this.append(token);
      if (token === '"') this.string = '';
      else if (token === '{' || token === '[') this.open(token);
      else if (token === '}' || token === ']') this.close();
    }
    if (token === '\r' || (token === '\n' && this.previous !== '\r')) this.line++;
    this.previous = token;
  }

  private append(token: string): void {
    const piece = this.item ?? this.document;
    if (piece.text === '' && token.trim() === '') return;
    if (piece.text === '') piece.line = this.line;
    piece.text += token;
  }

  private takeInString(token: string): void {
    this.append(token);
    if (token === '"' && !this.escaped) {
      this.key = this.string ?? '';
      this.string = undefined;
    } else this.string += token;
    this.escaped = token === '\\' && !this.escaped;
  }

  private open(bracket: string): void {
    this.path.push({ key: this.path.at(-1)?.bracket === '{' ? this.key : undefined, bracket });
    if (this.item || bracket !== '[' || this.path.length > MAX_LIST_DEPTH) return;
    const path = this.path.flatMap(({ key }) => key ?? []).join('.');
    if (!this.cutting.isList(path)) return;
    const list = { path, table: this.cutting.isDump ? this.tableName() : undefined };
    this.pieces.push({ role: 'list', line: this.line, text: '', list });
    this.document.role = 'wrapper';
    this.item = { role: 'item', line: this.line, text: '', list };
    this.listDepth = this.path.length;
    this.hasItems = false;
  }

  private tableName(): string {
    const [, name] =
      /"name":\s*"([^"]*)"[^{]*$/.exec(this.document.text.slice(-500)) ?? /([^\s.]+)\s*$/.exec(this.comment) ?? [];
    return name ?? `table ${++this.unnamedTables}`;
  }

  private close(): void {
    this.path.pop();
    if (this.path.length > 0) return;
    if (this.item) throw new OperatorError(`Line ${this.line}: the JSON closes a list with "}".`);
    this.pieces.push(this.document);
    this.document = { role: 'document', line: this.line, text: '' };
  }

  private endItem(token: string, item: Piece): void {
    if (item.text !== '' || token === ',' || this.hasItems) this.pieces.push(item);
    this.hasItems = true;
    this.item = token === ',' ? { ...item, line: this.line, text: '' } : undefined;
    if (token === ',') return;
    this.append(token);
    this.close();
  }
}

export async function* jsonPieces(text: AsyncIterable<string>, cutting: Cutting): AsyncGenerator<Piece> {
  const cutter = new Cutter(cutting);
  for await (const part of text) {
    cutter.add(part);
    yield* cutter.pieces.splice(0);
  }
  cutter.end();
  yield* cutter.pieces;
}

export function parsePiece({ line, text }: Piece): Sent {
  try {
    return readJson(text, MAX_NESTING);
  } catch (error) {
    const [, within = '1', cause = messageOf(error)] = /line (\d+), column \d+: (.*)/.exec(messageOf(error)) ?? [];
    const hint = /^\s*\\n/.test(text) ? ' If COPY or mysql --batch wrote the file, use --escapes backslash.' : '';
    throw new OperatorError(`Line ${line + Number(within) - 1}: invalid JSON: ${cause}${hint}`);
  }
}

export const keysOf = (value: Sent | undefined): string[] =>
  value instanceof SentFields ? value.entries.map(([name]) => name) : [];

export function at(value: Sent | undefined, ...path: string[]): Sent | undefined {
  return path.reduce((inner, key) => (inner instanceof SentFields ? inner.all(key).at(-1) : undefined), value);
}
