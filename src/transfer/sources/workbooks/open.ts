import { text as allText } from 'node:stream/consumers';
import { messageOf, OperatorError } from '../../../db/faults.ts';
import { refusal } from '../other-formats.ts';
import { type ReadOptions, tooLarge } from '../source.ts';
import { Archive } from './archive.ts';
import { odsSheets } from './ods.ts';
import type { Sheet } from './sheet.ts';
import { xlsxSheets } from './xlsx.ts';
import { relationshipsOf } from './xlsx-parts.ts';

const LOCKED = 'a workbook with a password. Save it without.';

/** By a part that only they have. */
const OTHER_PACKAGES: [RegExp, string][] = [
  [/(^|\/)workbook\.bin$/, 'a binary workbook (.xlsb). Save it as xlsx, ods or CSV.'],
  [/\.iwa$|(^|\/)index\.(zip|xml)$/, 'from Apple Numbers or Pages (.numbers). Export it as xlsx or CSV.'],
  [/^word\//, 'a Word document (.docx). Copy its table into a spreadsheet.'],
  [/^ppt\//, 'a PowerPoint presentation (.pptx). Copy its table into a spreadsheet.'],
];

export function damaged(error: unknown): OperatorError {
  if (error instanceof OperatorError) return error;
  return new OperatorError(
    `The file is no readable xlsx or ods workbook (${messageOf(error)}). Save it again, or as CSV.`,
  );
}

/** Judges a zip file by what it holds. */
export async function openWorkbook(
  file: string,
  { maxUnpacked = Number.POSITIVE_INFINITY, shelf }: ReadOptions,
): Promise<{ format: string; sheets: Sheet[] }> {
  const archive = await Archive.open(file);
  if (archive.unpackedSize > maxUnpacked) throw tooLarge(maxUnpacked);
  if (archive.has('content.xml')) {
    if (
      archive.has('META-INF/manifest.xml') &&
      (await allText(archive.text('META-INF/manifest.xml'))).includes('encryption-data')
    )
      throw refusal(LOCKED);
    if (archive.has('mimetype') && !(await allText(archive.text('mimetype'))).includes('spreadsheet'))
      throw refusal('an OpenDocument text or presentation. Copy its table into a spreadsheet.');
    return { format: 'ods', sheets: await odsSheets(archive) };
  }
  const main =
    (await relationshipsOf(archive, '')).find(({ type }) => type === 'officeDocument')?.part ?? '/xl/workbook.xml';
  const sheets = archive.has(main) && !main.endsWith('.bin') ? await xlsxSheets(archive, main, shelf) : [];
  if (sheets.length > 0) return { format: 'xlsx', sheets };
  if (archive.has('encrypted-package')) throw refusal(LOCKED);
  const [, other] = OTHER_PACKAGES.find(([sign]) => archive.names.some((name) => sign.test(name))) ?? [];
  if (!other && archive.has(main)) throw damaged('it has no sheets');
  throw refusal(other ?? 'a zip archive. Unpack it, and import its file. "gimlet import" takes a folder of posts too.');
}
