import { stat } from 'node:fs/promises';
import { markedCharset } from '../../http/bodies/charset.ts';
import { startOf } from '../../http/file-start.ts';
import { delimitedTable } from './delimited.ts';
import { jsonTable } from './json.ts';
import { OLD_DUMP } from './json-lists.ts';
import { FRONT_MATTER, markdownFile, markdownFolder, withLineFeeds } from './markdown.ts';
import { refuseBinary, refuseText } from './other-formats.ts';
import type { ReadOptions, Table } from './source.ts';
import { openText, START_BYTES } from './text-file.ts';
import { WXR_START, wxrTable } from './wxr.ts';

/** A title such as "[Spring list]" above a table is no JSON, and nor is TOML's "[[name]]". */
const JSON_START = /^\s*(\{\s*("|\}|$)|\[\s*([{\]"]|\[(?![a-z])|$)|null\s*$)/;

/** Judges a file by its content, whatever its name. */
export async function openTable(file: string, options: ReadOptions): Promise<Table> {
  if ((await stat(file)).isDirectory()) return markdownFolder(file, options);
  const start = await startOf(file, START_BYTES);
  const magic = start.toString('hex', 0, 4);
  if (magic === '504b0304') return (await import('./workbooks/choose.ts')).workbookTable(file, options);
  if (!markedCharset(start) && magic !== '0000feff') await refuseBinary(file, start);

  const text = await openText(file, options);
  const { head } = text;
  if (JSON_START.test(head) || OLD_DUMP.test(head)) return jsonTable(text, options);
  if (WXR_START.test(head)) return wxrTable(text, options);
  if (FRONT_MATTER.test(withLineFeeds(head))) return markdownFile(file, options);
  refuseText(head, options.fileName);
  return delimitedTable(text, options);
}
