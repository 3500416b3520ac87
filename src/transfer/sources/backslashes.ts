// How MySQL and PostgreSQL escape text in their dumps.

const MEANINGS: Record<string, string> = { 0: '\0', b: '\b', f: '\f', n: '\n', r: '\r', t: '\t', v: '\v', Z: '\x1a' };

/** Whether a dump would write this character after a backslash. */
export const isEscapable = (character: string): boolean => /[\\"',;|\t\r\n]/.test(character) || character in MEANINGS;

/** The same text, in pieces that never end between a backslash and what follows it. */
export async function* inWholeEscapes(text: AsyncIterable<string>): AsyncGenerator<string> {
  let held = '';
  for await (const piece of text) {
    const all = held + piece;
    let end = all.length;
    while (all[end - 1] === '\\' || (all[end - 1] === '\r' && end === all.length)) end--;
    held = all.slice(end);
    yield all.slice(0, end);
  }
  yield held;
}

/** Writes each escaped quote, separator and line end by its code, so that a CSV parser passes over it. */
export const masked = (text: string): string =>
  text.replace(/\\(?:\\|\r\n|(["',;|\t\r\n]))/g, (pair, character?: string) =>
    pair === '\\\\' ? pair : `\\x${(character ?? '\n').charCodeAt(0).toString(16).padStart(2, '0')}`,
  );

export const unescaped = (text: string): string =>
  text.replace(/\\(?:x([\da-f]{2})|(.))/gs, (pair, code?: string, character = '') => {
    if (code) return String.fromCharCode(Number.parseInt(code, 16));
    return MEANINGS[character] ?? (isEscapable(character) ? character : pair);
  });

export async function* mapped(text: AsyncIterable<string>, change: (piece: string) => string): AsyncGenerator<string> {
  for await (const piece of inWholeEscapes(text)) yield change(piece);
}
