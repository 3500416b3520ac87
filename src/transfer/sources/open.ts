import { open } from 'node:fs/promises';
import { markedCharset } from '../../http/bodies/charset.ts';
import { delimitedTable, type TextFile } from './delimited.ts';
import { encodingOf, textOf } from './encoding.ts';
import { jsonTable } from './json.ts';
import { OLD_DUMP } from './json-lists.ts';
import { refuseBinary, refuseText } from './other-formats.ts';
import type { ReadOptions, Table } from './source.ts';

/** A title such as "[Spring list]" above a table is no JSON. */
const JSON_START = /^\s*(\{\s*("|\}|$)|\[\s*([{[\]"]|$)|null\s*$)/;

async function startOf(file: string): Promise<Buffer> {
  const handle = await open(file);
  const { buffer, bytesRead } = await handle.read(Buffer.alloc(4096)).finally(() => handle.close());
  return buffer.subarray(0, bytesRead);
}

async function textFileOf(file: string, start: Buffer, options: ReadOptions): Promise<TextFile> {
  const encoding = await encodingOf(file, start, options);
  const read = (): AsyncGenerator<string> => textOf(file, encoding);
  const pieces = read();
  const head: string = (await pieces.next()).value ?? '';
  await pieces.return(undefined);
  return { read, head, hasByteOrderMark: markedCharset(start) !== undefined };
}

/** Judges a file by its content, whatever its name. */
export async function openTable(file: string, options: ReadOptions): Promise<Table> {
  const start = await startOf(file);
  if (start.toString('hex', 0, 4) === '504b0304')
    return (await import('./workbooks/choose.ts')).workbookTable(file, options);
  if (!markedCharset(start) && start.toString('hex', 0, 4) !== '0000feff') await refuseBinary(file, start);

  const text = await textFileOf(file, start, options);
  if (JSON_START.test(text.head) || OLD_DUMP.test(text.head)) return jsonTable(text, options);
  refuseText(text.head, options.fileName);
  return delimitedTable(text, options);
}
