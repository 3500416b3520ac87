import { open } from 'node:fs/promises';
import { OperatorError } from '../../db/faults.ts';
import { delimitedSource } from './delimited.ts';
import { encodingOf, textOf } from './encoding.ts';
import { jsonSource } from './json.ts';
import type { ReadOptions, Source } from './source.ts';

const OTHER_FORMATS: Record<string, string> = {
  d0cf: 'The file is an old .xls workbook, or has a password. Save it as xlsx or CSV.',
  '1f8b': 'The file is compressed. Unpack it first, as in: gunzip -c FILE | gimlet import KIND -',
};

/** Judges a file by its content, whatever its name. */
export async function openSource(file: string, options: ReadOptions): Promise<Source> {
  const handle = await open(file);
  const { buffer, bytesRead } = await handle.read(Buffer.alloc(4)).finally(() => handle.close());
  const magic = buffer.subarray(0, bytesRead);
  if (magic.toString('hex') === '504b0304') return (await import('./xlsx.ts')).xlsxSource(file, options);
  const other = OTHER_FORMATS[magic.toString('hex', 0, 2)];
  if (other) throw new OperatorError(other);

  const encoding = await encodingOf(file, magic, options);
  const read = (): AsyncGenerator<string> => textOf(file, encoding);
  const start = read();
  const head: string = (await start.next()).value ?? '';
  await start.return(undefined);
  // A title such as "[Spring list]" above a table is no JSON.
  const isJson = /^\s*(\{\s*("|\}|$)|\[\s*([{[\]"]|$)|null\s*$)/.test(head);
  return isJson ? jsonSource(read, options) : delimitedSource(read, head, options);
}
