import { markedCharset } from '../../http/bodies/charset.ts';
import { startOf } from '../../http/file-start.ts';
import { encodingOf, textOf } from './encoding.ts';
import type { ReadOptions } from './source.ts';

export interface TextFile {
  read(): AsyncIterable<string>;
  /** Its first piece. */
  head: string;
  hasByteOrderMark: boolean;
}

export const START_BYTES = 4096;

export async function openText(file: string, options: ReadOptions): Promise<TextFile> {
  const start = await startOf(file, START_BYTES);
  const encoding = await encodingOf(file, start, options);
  const read = (): AsyncGenerator<string> => textOf(file, encoding);
  const pieces = read();
  const head: string = (await pieces.next()).value ?? '';
  await pieces.return(undefined);
  return { read, head, hasByteOrderMark: markedCharset(start) !== undefined };
}
