import { Lexer, Source, TokenKind } from 'graphql';
import { LIMITS } from './data.ts';

function tokensIn(text: string): number {
  const lexer = new Lexer(new Source(text));
  let count = 0;
  while (lexer.advance().kind !== TokenKind.EOF) count++;
  return count;
}

/** As many aliased fields as a document may have, or else `most`. They should differ, so that none shares another's work. */
export function aliases(field: (index: number) => string, { head = '', most = Infinity } = {}): string {
  const fields: string[] = [];
  let tokens = tokensIn(`${head} {}`);
  while (fields.length < most) {
    const next = `a${fields.length}: ${field(fields.length)}`;
    tokens += tokensIn(next);
    if (tokens > LIMITS.maxTokens) break;
    fields.push(next);
  }
  return `${head} { ${fields.join(' ')} }`;
}
