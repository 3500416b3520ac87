import { open } from 'node:fs/promises';
import { markedCharset } from '../../http/bodies/charset.ts';
import { encodingOf, textOf } from './encoding.ts';
import type { ReadOptions } from './source.ts';

export interface TextFile {
  read(): AsyncIterable<string>;
  /** Its first piece. */
  head: string;
  hasByteOrderMark: boolean;
}

export async function startOf(file: string): Promise<Buffer> {
  const handle = await open(file);
  const { buffer, bytesRead } = await handle.read(Buffer.alloc(4096)).finally(() => handle.close());
  return buffer.subarray(0, bytesRead);
}

export async function openText(file: string, options: ReadOptions): Promise<TextFile> {
  const start = await startOf(file);
  const encoding = await encodingOf(file, start, options);
  const read = (): AsyncGenerator<string> => textOf(file, encoding);
  const pieces = read();
  const head: string = (await pieces.next()).value ?? '';
  await pieces.return(undefined);
  return { read, head, hasByteOrderMark: markedCharset(start) !== undefined };
}
