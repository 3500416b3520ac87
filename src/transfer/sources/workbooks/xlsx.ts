import { format } from 'numfmt';
import type { Shelf } from '../../../db/shelf.ts';
import { serialToText } from '../../dates.ts';
import { BadCell, type Cell, DateCell } from '../source.ts';
import type { Archive, Attributes } from './archive.ts';
import { CLOCK_ALONE, errorCell, MAX_COLUMNS, numberCell, type Sheet, type SheetLine, UNCOMPUTED } from './sheet.ts';
import {
  ElementText,
  readSharedTexts,
  readStyles,
  relationshipsOf,
  type SharedTexts,
  SPREADSHEET,
  type Style,
} from './xlsx-parts.ts';

const DAYS_TO_1904 = 1462;
const MERGE = /<(?:[\w.-]+:)?mergeCell\s+ref=["']([A-Z]+)(\d+):[A-Z]+(\d+)["']/g;

/** By their top rows. */
type Spans = Map<number, SheetLine['spans']>;

interface Workbook {
  archive: Archive;
  texts: SharedTexts;
  styles: Style[];
  dayZero: number;
  /** By part, once it has been read. */
  spans: Map<string, Spans>;
}

const isTrue = (value: string | undefined): boolean => value === '1' || value === 'true';

function shownAs(code: string, number: number): string | undefined {
  try {
    return /^(general|@)$/i.test(code) ? undefined : format(code, number, { nbsp: false });
  } catch {
    return undefined;
  }
}

function cellOf(text: string, { t: type = 'n', s }: Attributes, { texts, styles, dayZero }: Workbook): Cell {
  if (type === 'str' || type === 'inlineStr') return text;
  if (text === '') return null;
  if (type === 's') return texts(Number(text)) ?? new BadCell('names a text that the workbook lacks');
  if (type === 'e') return errorCell(text);
  if (type === 'b') return isTrue(text) ? 'TRUE' : 'FALSE';
  const { code = 'General', shows = 'number' } = styles[Number(s ?? 0)] ?? {};
  // A sheet has no zones, whatever its writer appends.
  if (type === 'd') return new DateCell(text.replace(shows === 'date' ? /(T00:00[:.0]*)?Z?$/ : /Z$/, ''));
  const number = Number(text);
  if (Number.isNaN(number)) return text;
  if (shows === 'number') return numberCell(number, () => shownAs(code, number), dayZero);
  if (shows === 'clock' && number < 1) return CLOCK_ALONE;
  // Excel counts a 29 February 1900, which never was.
  return new DateCell(serialToText(number + (dayZero || (number < 60 ? 1 : 0)), shows !== 'date'));
}

function columnOf(reference: string | undefined): number {
  const [letters = ''] = /^[A-Z]{1,3}/.exec(reference ?? '') ?? [];
  return [...letters].reduce((sum, letter) => sum * 26 + letter.charCodeAt(0) - 64, 0) - 1;
}

/** They stand after all the cells, so they are looked for first, without the cost of parsing. */
async function spansIn(archive: Archive, part: string): Promise<Spans> {
  const spans: Spans = new Map();
  let rest = '';
  for await (const piece of archive.text(part)) {
    const text = rest + piece;
    const cut = Math.max(text.lastIndexOf('>') + 1, text.length - 200);
    rest = text.slice(cut);
    for (const [, letters, from, to] of text.slice(0, cut).matchAll(MERGE)) {
      const top = Number(from);
      spans.set(top, [...(spans.get(top) ?? []), [columnOf(letters), Number(to) - top + 1]]);
    }
  }
  return spans;
}

async function* linesOf(part: string, workbook: Workbook): AsyncGenerator<SheetLine> {
  const spans = workbook.spans.get(part) ?? (await spansIn(workbook.archive, part));
  workbook.spans.set(part, spans);
  const rows: SheetLine[] = [];
  const [inline, value] = [new ElementText('t'), new ElementText('v')];
  let row: SheetLine = { line: 0, cells: [], isHidden: false, spans: [] };
  let cell: Attributes = {};
  let isUncomputed = false;

  function endCell(): void {
    while (row.cells.length < Math.min(columnOf(cell.r), MAX_COLUMNS)) row.cells.push(null);
    // Some programs write an inline text in both places.
    const [own, stored] = [inline.take(), value.take()];
    const text = cell.t === 'inlineStr' ? own || stored : stored || own;
    const isLost = isUncomputed && text === '' && cell.t !== 'str';
    row.cells.push(isLost ? UNCOMPUTED : cellOf(text, cell, workbook));
  }

  const pieces = workbook.archive.stream(part, {
    namespaces: SPREADSHEET,
    text(text) {
      inline.add(text);
      value.add(text);
    },
    open(name, attributes) {
      inline.open(name);
      value.open(name);
      if (name === 'c') cell = attributes;
      isUncomputed = name === 'f' || (isUncomputed && name !== 'c');
      if (name !== 'row') return;
      const line = Number(attributes.r ?? row.line + 1);
      row = { line, cells: [], isHidden: isTrue(attributes.hidden), spans: spans.get(line) ?? [] };
    },
    close(name) {
      inline.close(name);
      value.close(name);
      if (name === 'row') rows.push(row);
      if (name === 'c') endCell();
    },
  });
  for await (const _ of pieces) yield* rows.splice(0);
}

/** `main` is the part that the package names as its document. */
export async function xlsxSheets(archive: Archive, main: string, shelf: Shelf): Promise<Sheet[]> {
  const links = await relationshipsOf(archive, main);
  const partOf = (wanted: string): string | undefined =>
    links.find(({ type, part }) => type === wanted && archive.has(part))?.part;
  const workbook: Workbook = {
    archive,
    texts: await readSharedTexts(archive, partOf('sharedStrings'), shelf),
    styles: await readStyles(archive, partOf('styles')),
    dayZero: 0,
    spans: new Map(),
  };
  const sheets: Sheet[] = [];
  await archive.read(main, {
    namespaces: SPREADSHEET,
    open(element, { name = '', state = 'visible', date1904, 'x:id': wanted }) {
      if (element === 'workbookPr' && isTrue(date1904)) workbook.dayZero = DAYS_TO_1904;
      // A chart may be a sheet too.
      const link = element === 'sheet' && links.find(({ id, type }) => id === wanted && type === 'worksheet');
      if (link) sheets.push({ name, isHidden: state !== 'visible', lines: () => linesOf(link.part, workbook) });
    },
  });
  return sheets;
}
