import { badInput } from '../../graphql/errors.ts';

/** Decodes strictly. `keepMark` is for a part of a document, where a leading U+FEFF is text. */
export function decodeText(bytes: Uint8Array, charset: string, { keepMark = false } = {}): string {
  let decoder: TextDecoder;
  try {
    decoder = new TextDecoder(charset, { fatal: true, ignoreBOM: keepMark });
  } catch {
    throw badInput(`The charset "${charset}" is not supported. Send UTF-8.`, 'UNSUPPORTED_MEDIA_TYPE');
  }
  try {
    // Streaming avoids a shortcut in Node 20 that reads Windows-1252 as Latin-1.
    return decoder.encoding === 'utf-8'
      ? decoder.decode(bytes)
      : decoder.decode(bytes, { stream: true }) + decoder.decode();
  } catch {
    throw badInput(
      `The request holds bytes that are not valid ${charset.toUpperCase()}. Name its charset in Content-Type.`,
    );
  }
}

/** The charset that a byte-order mark at the start names. */
export function markedCharset([first, second, third]: Uint8Array): string | undefined {
  if (first === 0xef && second === 0xbb && third === 0xbf) return 'utf-8';
  if (first === 0xff && second === 0xfe) return 'utf-16le';
  if (first === 0xfe && second === 0xff) return 'utf-16be';
  return undefined;
}
