import { type Cell, DateCell, isBlank } from '../source.ts';
import type { Archive, Attributes } from './archive.ts';
import { CLOCK_ALONE, errorCell, MAX_COLUMNS, numberCell, type Sheet, type SheetLine, UNCOMPUTED } from './sheet.ts';

// OpenDocument 1.3, part 3, chapter 9.

const CONTENT = 'content.xml';
/** Drawings are left out, since a shape's text is not its cell's. */
const OPEN_DOCUMENT = /^urn:oasis:names:tc:opendocument:xmlns:(office|table|text|style):/;
const MAX_SPACES = 1000;

const timesOf = (count: string | undefined): number => Math.max(1, Math.floor(Number(count)) || 1);

/** Midnight is written as a date alone, even where the sheet shows its clock. */
function dateText(value: string, showsClock: boolean): string {
  const text = value.replace(/(T00:00[:.0]*)?Z?$/, '');
  return showsClock && !text.includes('T') ? `${text}T00:00` : text;
}

function cellOf(paragraphs: string[], cell: Attributes): Cell {
  const shown = paragraphs.join('\n');
  const { 'value-type': type, 'date-value': date = '' } = cell;
  // LibreOffice marks an error in a namespace of its own.
  if (cell['x:value-type'] === 'error') return errorCell(shown);
  if (type === 'date') return new DateCell(dateText(date, shown.includes(':')));
  if (type === 'time') return CLOCK_ALONE;
  if (type === 'boolean') return cell['boolean-value'] === 'true' ? 'TRUE' : 'FALSE';
  if (type !== 'string' && cell.value)
    return numberCell(Number(cell.value), () => (/\d/.test(shown) ? shown : undefined));
  if (!type && cell.formula && paragraphs.length === 0) return UNCOMPUTED;
  return cell['string-value'] || shown;
}

/** A cell's paragraphs, without its comment. */
class Paragraphs {
  private all: string[] = [];
  private isIn = false;
  private inComment = false;

  open(name: string, { c: count }: Attributes): void {
    this.inComment ||= name === 'annotation';
    if (this.inComment) return;
    if (name === 'p' || name === 'h') this.isIn = this.all.push('') > 0;
    if (name === 's') this.append(' '.repeat(Math.min(timesOf(count), MAX_SPACES)));
    if (name === 'tab') this.append('\t');
    if (name === 'line-break') this.append('\n');
  }

  close(name: string): void {
    if (name === 'annotation') this.inComment = false;
    else if (!this.inComment && (name === 'p' || name === 'h')) this.isIn = false;
  }

  append(text: string): void {
    if (this.isIn && !this.inComment) this.all.push(`${this.all.pop()}${text}`);
  }

  take(): string[] {
    return this.all.splice(0);
  }
}

async function* linesOf(archive: Archive, wanted: number): AsyncGenerator<SheetLine> {
  const rows: [SheetLine, repeats: number][] = [];
  const content = new Paragraphs();
  let [table, line, column, repeats, isOver] = [-1, 1, 0, 1, false];
  let row: SheetLine = { line, cells: [], isHidden: false, spans: [] };
  let cell: Attributes = {};

  function endCell(isCovered: boolean): void {
    const value = cellOf(content.take(), cell);
    const end = Math.min(column + timesOf(cell['number-columns-repeated']), MAX_COLUMNS);
    if (cell['number-rows-spanned']) row.spans.push([column, timesOf(cell['number-rows-spanned'])]);
    // A row ends in thousands of empty cells.
    if (!isCovered && value !== '')
      while (row.cells.length < end) row.cells.push(row.cells.length < column ? null : value);
    column = end;
  }

  const pieces = archive.stream(CONTENT, {
    namespaces: OPEN_DOCUMENT,
    text: (text) => content.append(text),
    open(name, attributes) {
      if (name === 'table') table++;
      if (table !== wanted) return;
      content.open(name, attributes);
      if (name.endsWith('table-cell')) cell = attributes;
      if (name !== 'table-row') return;
      row = { line, cells: [], isHidden: (attributes.visibility ?? 'visible') !== 'visible', spans: [] };
      [column, repeats] = [0, timesOf(attributes['number-rows-repeated'])];
      line += repeats;
    },
    close(name) {
      if (table !== wanted) return;
      content.close(name);
      if (name.endsWith('table-cell')) endCell(name !== 'table-cell');
      if (name === 'table-row' && !row.cells.every(isBlank)) rows.push([row, repeats]);
      isOver ||= name === 'table';
    },
  });
  for await (const _ of pieces) {
    for (const [first, count] of rows.splice(0))
      for (let done = 0; done < count; done++) yield { ...first, line: first.line + done, cells: [...first.cells] };
    if (isOver) return;
  }
}

export async function odsSheets(archive: Archive): Promise<Sheet[]> {
  const sheets: Sheet[] = [];
  const hiddenStyles = new Set<string | undefined>();
  let style = '';
  await archive.read(CONTENT, {
    namespaces: OPEN_DOCUMENT,
    open(element, { name = '', display, 'style-name': styleName }) {
      if (element === 'style') style = name;
      if (element === 'table-properties' && display === 'false') hiddenStyles.add(style);
      const index = sheets.length;
      if (element === 'table')
        sheets.push({ name, isHidden: hiddenStyles.has(styleName), lines: () => linesOf(archive, index) });
    },
  });
  return sheets;
}
