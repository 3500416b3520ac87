import { OperatorError } from '../../db/faults.ts';
import { MAX_ROW_LENGTH } from './source.ts';

/** Where the Gin services' responses, and GraphQL's, keep their rows. */
function listPathTest(kinds: string[]): (path: string) => boolean {
  const inCamelCase = kinds.map((kind) => kind.replace(/-(.)/g, (_, first: string) => first.toUpperCase()));
  const keys = new Set(['list', ...kinds, ...inCamelCase]);
  return (path) => /^(|data|data\.\w+\.nodes)$/.test(path) || keys.has(path.replace(/^data\./, ''));
}

export interface Piece {
  /** An item of a list, a whole document that had a list (now emptied), or one that had none. */
  role: 'item' | 'wrapper' | 'document';
  line: number;
  text: string;
}

/** Cuts a stream of JSON documents into pieces that are small enough to parse. The parser judges their syntax. */
class Cutter {
  readonly pieces: Piece[] = [];
  private line = 1;
  private previous = '';
  /** For each open bracket, the key that it is the value of. */
  private readonly path: string[] = [];
  private key = '';
  private string: string | undefined;
  private escaped = false;
  private document: Piece = { role: 'document', line: 1, text: '' };
  private item: Piece | undefined;
  private listDepth = 0;
  private hasItems = false;

  constructor(private readonly isListPath: (path: string) => boolean) {}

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
    this.path.push(this.key);
    if (this.item || bracket !== '[' || this.path.length > 4 || !this.isListPath(this.path.slice(1).join('.'))) return;
    this.document.role = 'wrapper';
    this.item = { role: 'item', line: this.line, text: '' };
    this.listDepth = this.path.length;
    this.hasItems = false;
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
    this.item = token === ',' ? { role: 'item', line: this.line, text: '' } : undefined;
    if (token === ',') return;
    this.append(token);
    this.close();
  }
}

export async function* jsonPieces(text: AsyncIterable<string>, kinds: string[]): AsyncGenerator<Piece> {
  const cutter = new Cutter(listPathTest(kinds));
  for await (const part of text) {
    cutter.add(part);
    yield* cutter.pieces.splice(0);
  }
  cutter.end();
  yield* cutter.pieces;
}
