import { isAlias, isMap, isScalar, isSeq, Lexer, LineCounter, Parser, parseDocument } from 'yaml';
import { badInput } from '../../graphql/errors.ts';
import { malformed, type Sent, SentFields, tooDeep, Untyped } from '../../http/bodies/sent.ts';

const MAX_ALIASES = 20;
/** A body's few fields need far fewer, and a syntax tree takes a kilobyte for each. */
const MAX_TOKENS = 20_000;

function checkSize(text: string, maxNesting: number): void {
  const parser = new Parser();
  let tokens = 0;
  for (const token of new Lexer().lex(text)) {
    Array.from(parser.next(token));
    // The parser's stack also holds the document and the current scalar.
    if (parser.stack.length > maxNesting + 2) throw tooDeep(maxNesting);
    if (++tokens > MAX_TOKENS) throw badInput(`The YAML has more than ${MAX_TOKENS} tokens.`);
  }
}

/** Every scalar stays text, so `007` and `no` mean what their field says. */
export function readYaml(sent: string, maxNesting: number): Sent {
  // A lone CR is a line break in YAML, but not to this parser.
  const text = sent.replace(/\r(?!\n)/g, '\n');
  checkSize(text, maxNesting);
  const lineCounter = new LineCounter();
  const document = parseDocument(text, { schema: 'failsafe', uniqueKeys: false, prettyErrors: false, lineCounter });

  function fail(offset: number, cause: string): never {
    const { line, col } = lineCounter.linePos(offset);
    throw malformed(`Invalid YAML at line ${line}, column ${col}: ${cause}.`, 'YAML');
  }

  const [error] = document.errors;
  // The parser's own message may quote a password.
  if (error) fail(error.pos[0], error.code.toLowerCase().replaceAll('_', ' '));

  let aliases = 0;
  function read(node: unknown, depth: number): Sent {
    if (isAlias(node)) {
      if (++aliases > MAX_ALIASES) throw badInput(`The YAML uses more than ${MAX_ALIASES} aliases.`);
      return read(node.resolve(document) ?? fail(node.range?.[0] ?? 0, 'an alias without an anchor'), depth);
    }
    if (isScalar(node)) {
      const value = String(node.value ?? '');
      return node.type === 'PLAIN' && !node.tag && /^(~|null|Null|NULL|)$/.test(value) ? null : new Untyped(value);
    }
    if (depth > maxNesting) throw tooDeep(maxNesting);
    if (isSeq(node)) return node.items.map((item) => read(item, depth + 1));
    if (!isMap(node)) return null;
    const entries: SentFields['entries'] = node.items.map(({ key, value }) => [
      isScalar(key) ? String(key.value) : '',
      read(value, depth + 1),
    ]);
    const merged = entries
      .filter(([key]) => key === '<<')
      .flatMap(([, value]) => value)
      .toReversed();
    return new SentFields([
      ...merged.flatMap((value) => (value instanceof SentFields ? value.entries : [])),
      ...entries,
    ]);
  }
  return read(document.contents, 1);
}
