import { isUtf8 } from 'node:buffer';
import { createReadStream } from 'node:fs';
import { OperatorError } from '../../db/faults.ts';
import { markedCharset } from '../../http/bodies/charset.ts';
import type { ReadOptions } from './source.ts';

const ADVICE = 'Name the right encoding with --encoding, or save the file as UTF-8.';

function decoderFor(encoding: string): TextDecoder {
  try {
    return new TextDecoder(
      encoding
        .replace(/^cp936$/i, 'gbk')
        .replace(/^cp932$/i, 'shift_jis')
        .replace(/^utf16/i, 'utf-16'),
      { fatal: true },
    );
  } catch {
    throw new OperatorError(`--encoding ${encoding} is not known. Try utf-8, utf-16le, windows-1252 or gbk.`);
  }
}

/** The file's text, in pieces. Bytes that are not valid are an error, never a replacement character. */
export async function* textOf(file: string, encoding: string): AsyncGenerator<string> {
  const decoder = decoderFor(encoding);
  let line = 1;
  function decode(bytes?: Buffer): string {
    try {
      return decoder.decode(bytes, { stream: bytes !== undefined });
    } catch {
      const lenient = new TextDecoder(decoder.encoding).decode(bytes?.subarray(3));
      line += lenient.slice(0, Math.max(0, lenient.indexOf('\uFFFD'))).split('\n').length - 1;
      throw new OperatorError(`Near line ${line}, the file is not valid ${encoding}. ${ADVICE}`);
    }
  }
  for await (const bytes of createReadStream(file)) {
    const text = decode(bytes);
    for (let at = text.indexOf('\n'); at >= 0; at = text.indexOf('\n', at + 1)) line++;
    yield text;
  }
  yield decode();
}

/** The first text outside ASCII, with its surroundings; undefined if the file is not valid in this encoding. */
async function sampleIn(file: string, encoding: string): Promise<string | undefined> {
  let sample = '';
  try {
    for await (const text of textOf(file, encoding)) {
      // The five bytes that Windows-1252 leaves unassigned.
      if (encoding === 'windows-1252' && /[\x80-\x9f]/.test(text)) return undefined;
      sample ||= /\w{0,12}[^\0-~][^\r\n\t,;"]{0,20}/.exec(text)?.[0] ?? '';
    }
    return sample;
  } catch (error) {
    if (error instanceof OperatorError) return undefined;
    throw error;
  }
}

/** Counts the bytes outside ASCII by what their runs look like. */
async function weigh(file: string): Promise<Record<'utf-8' | 'windows-1252' | 'gbk', number>> {
  const weights = { 'utf-8': 0, 'windows-1252': 0, gbk: 0 };
  for await (const text of createReadStream(file, 'latin1')) {
    for (const { 0: run, index } of String(text).matchAll(/[\x80-\xff]+/g)) {
      // Portuguese and French put two accents side by side within a word, as in "ação".
      const inWord = /[a-z]/i.test(text[index - 1] ?? '') && /[a-z]/.test(text[index + run.length] ?? '');
      const isLone = run.length === 1 || (run.length === 2 && inWord);
      weights[isUtf8(Buffer.from(run, 'latin1')) ? 'utf-8' : isLone ? 'windows-1252' : 'gbk'] += isLone
        ? 2
        : run.length;
    }
  }
  return weights;
}

/** What an XML declaration says. A UTF-16 file that can say so in ASCII has been converted since. */
export function declaredCharset(start: Buffer): string | undefined {
  if (start[0] === 0x3c && start[1] === 0) return 'utf-16le';
  return /^\s*<\?xml[^>]*encoding=["'](?!utf)([\w.-]+)/i.exec(start.toString('latin1', 0, 200))?.[1];
}

export async function encodingOf(file: string, head: Buffer, { encoding, note }: ReadOptions): Promise<string> {
  const marked = markedCharset(head);
  if (encoding) return marked?.startsWith('utf-16') && /^utf-?16$/i.test(encoding) ? marked : encoding;
  if (/^(fffe0000|0000feff)/.test(head.toString('hex', 0, 4)))
    throw new OperatorError('The file is UTF-32. Save it as UTF-8.');
  if (marked) return marked;
  // Without a mark, UTF-16 shows in the zero half of each ASCII character.
  if (head.length > 3 && head[1] === 0 && head[3] === 0) return 'utf-16le';
  if (head.length > 3 && head[0] === 0 && head[2] === 0) return 'utf-16be';
  if ((await sampleIn(file, 'utf-8')) !== undefined) return 'utf-8';
  const declared = declaredCharset(head);
  if (declared) return declared;

  const weights = await weigh(file);
  // UTF-8 with a stray byte. Reading it will say where, while a guess would garble all the rest.
  if (weights['utf-8'] >= weights.gbk + weights['windows-1252']) return 'utf-8';
  const [guess, name] = weights.gbk > weights['windows-1252'] ? ['gbk', 'GBK'] : ['windows-1252', 'Windows-1252'];
  const sample = await sampleIn(file, guess);
  if (sample === undefined) throw new OperatorError(`The file is not UTF-8, UTF-16, Windows-1252 or GBK. ${ADVICE}`);
  note(
    `The file is not UTF-8. Assumed ${name}, which gives ${JSON.stringify(sample)}. If that is wrong, use --encoding.`,
  );
  return guess;
}
