import { messageOf, OperatorError } from '../../db/faults.ts';
import { Numeral } from '../../http/bodies/sent.ts';
import { serialToText } from '../dates.ts';
import { BadCell, type Cell, DateCell, type Line, type ReadOptions, type Source } from './source.ts';
import { findHeader, tableSource } from './table.ts';
import { CellText, readWorkbook, type Workbook } from './workbook.ts';
import { streamXml } from './zip.ts';

const DAYS_TO_1904 = 1462;
const MAX_COLUMNS = 16_384;

type Attributes = Record<string, string | undefined>;

function cellOf(text: string, { t: type = 'n', s: style }: Attributes, hasFormula: boolean, workbook: Workbook): Cell {
  if (type === 's')
    return text === '' ? null : (workbook.strings[Number(text)] ?? new BadCell('names a text that the workbook lacks'));
  if (type === 'e') return new BadCell(`is the spreadsheet error ${text}`);
  if (type === 'b') return text === '1' || text === 'true';
  if (type !== 'n') return text;
  if (text === '')
    return hasFormula
      ? new BadCell('is a formula with no stored result. Open the file in a spreadsheet and save it')
      : null;
  const number = Number(text);
  if (!(Math.abs(number) < 1e15))
    return new BadCell(
      'has more digits than a spreadsheet keeps of a number. Format the column as text, and enter it again',
    );
  if (workbook.dateStyles[Number(style ?? 0)])
    return new DateCell(serialToText(number + (workbook.from1904 ? DAYS_TO_1904 : 0), true));
  // A spreadsheet shows 15 digits, and what follows them is binary noise.
  return new Numeral(String(Number(number.toPrecision(15))));
}

function columnOf(reference: string | undefined): number | undefined {
  const [letters] = /^[A-Z]{1,3}/.exec(reference ?? '') ?? [];
  return letters === undefined
    ? undefined
    : [...letters].reduce((sum, letter) => sum * 26 + letter.charCodeAt(0) - 64, 0) - 1;
}

const damaged = (error: unknown): OperatorError =>
  new OperatorError(`The file is no readable xlsx workbook (${messageOf(error)}). Save it again, or as CSV.`);

async function* readSheet(file: string, path: string, workbook: Workbook): AsyncGenerator<Line> {
  const rows: Line[] = [];
  const content = new CellText();
  let row: Line = { line: 0, cells: [] };
  let cell: Attributes = {};
  let hasFormula = false;
  const pieces = streamXml(file, path, {
    text: content.text,
    open(name, attributes) {
      content.open(name);
      if (name === 'row') row = { line: Number(attributes.r ?? row.line + 1), cells: [] };
      if (name === 'c') cell = attributes;
      hasFormula = name === 'f' || (hasFormula && name !== 'c');
    },
    close(name) {
      content.close(name);
      if (name === 'row') rows.push(row);
      if (name !== 'c') return;
      while (row.cells.length < Math.min(columnOf(cell.r) ?? 0, MAX_COLUMNS)) row.cells.push(null);
      row.cells.push(cellOf(content.take(), cell, hasFormula, workbook));
    },
  });
  try {
    for await (const _ of pieces) yield* rows.splice(0);
  } catch (error) {
    throw damaged(error);
  }
}

/** The sheet that `--sheet` names, or else the first visible one with a known column. */
export async function xlsxSource(file: string, options: ReadOptions): Promise<Source> {
  const workbook = await readWorkbook(file).catch((error) => Promise.reject(damaged(error)));
  const names = workbook.sheets.map(({ name }) => JSON.stringify(name)).join(', ');
  if (!names) throw damaged('it has no sheets');
  const candidates = workbook.sheets.filter(({ name, hidden }) =>
    options.sheet === undefined ? !hidden : name.toLowerCase() === options.sheet.toLowerCase(),
  );
  for (const sheet of candidates) {
    const header = await findHeader(readSheet(file, sheet.path, workbook), options);
    if (!header?.score && sheet !== candidates.at(-1)) continue;
    if (candidates.length > 1)
      options.note(`Read only the sheet "${sheet.name}", of ${names}. Choose another with --sheet.`);
    // A spreadsheet leaves out the empty cells at the end of a row.
    const padded = async function* (): AsyncGenerator<Line> {
      for await (const row of readSheet(file, sheet.path, workbook)) {
        while (row.cells.length < (header?.names.length ?? 0)) row.cells.push(null);
        yield row;
      }
    };
    return tableSource(padded, header, options);
  }
  throw new OperatorError(`Name one of the workbook's sheets with --sheet: ${names}.`);
}
