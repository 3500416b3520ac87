import { OperatorError } from '../../../db/faults.ts';
import { type Cell, isBlank, keyOf, type Line, quotedList, type ReadOptions, type Table } from '../source.ts';
import { findHeader, type Header, tableOf } from '../table.ts';
import { damaged, openWorkbook } from './open.ts';
import type { Sheet, SheetLine } from './sheet.ts';

async function* linesOf(sheet: Sheet): AsyncGenerator<SheetLine> {
  try {
    yield* sheet.lines();
  } catch (error) {
    throw damaged(error);
  }
}

/** The rows as a person reads them: a cell that is merged over several rows holds for each. */
async function* asSeen(sheet: Sheet, header: Header, { note }: ReadOptions): AsyncGenerator<Line> {
  const merged = new Map<number, { cell: Cell; until: number }>();
  for await (const { line, cells, spans, isHidden } of linesOf(sheet)) {
    if (line <= header.line || cells.every(isBlank)) continue;
    if (isHidden) note('Some rows are hidden or filtered out in the sheet. They were read too.');
    // A spreadsheet leaves out the empty cells at the end of a row.
    while (cells.length < header.names.length) cells.push(null);
    for (const [column, { cell, until }] of merged) if (line < until && column < cells.length) cells[column] = cell;
    for (const [column, rows] of spans) merged.set(column, { cell: cells[column] ?? null, until: line + rows });
    yield { line, cells };
  }
}

/** The sheet that `--sheet` names. Or else the visible one that is named for the kind, or the first that suits it. */
export async function workbookTable(file: string, options: ReadOptions): Promise<Table> {
  const { format, sheets } = await openWorkbook(file, options).catch((error) => Promise.reject(damaged(error)));
  const wanted = options.sheet?.toLowerCase();
  const candidates = sheets.filter(({ name, isHidden }) =>
    wanted === undefined ? !isHidden : name.toLowerCase() === wanted,
  );
  const names = quotedList(sheets.map(({ name }) => name));
  if (candidates.length === 0) throw new OperatorError(`Name one of the workbook's sheets with --sheet: ${names}.`);

  const filled: { sheet: Sheet; header: Header }[] = [];
  for (const sheet of candidates) {
    const header = await findHeader(linesOf(sheet), options);
    if (header) filled.push({ sheet, header });
  }
  const known = filled.filter(({ header }) => header.score > 0);
  // One known word may be a label on a cover sheet.
  const best =
    known.find(({ sheet }) => keyOf(sheet.name) === keyOf(options.kind)) ??
    known.find(({ header }) => header.score > 1) ??
    known[0] ??
    filled[0];
  if (!best) throw new OperatorError(`The file is empty. Its sheets are ${names}.`);
  const { sheet, header } = best;
  if (filled.length > 1) options.note(`Read only the sheet "${sheet.name}", of ${names}. Choose another with --sheet.`);
  return tableOf(format, () => asSeen(sheet, header, options), header, options);
}
