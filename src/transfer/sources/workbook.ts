import { posix } from 'node:path';
import { readXml, type XmlEvents } from './zip.ts';

/** The parts of an xlsx file that its sheets depend on (ECMA-376, part 1). */
export interface Workbook {
  sheets: { name: string; path: string; hidden: boolean }[];
  strings: string[];
  /** For each style, whether it shows a date. */
  dateStyles: boolean[];
  /** Old Macs count days from 1904. */
  from1904: boolean;
}

const isBuiltInDate = (id: number): boolean =>
  (id >= 14 && id <= 22) || (id >= 27 && id <= 36) || (id >= 45 && id <= 47) || (id >= 50 && id <= 58);

/** Collects the text of `<t>` and `<v>` elements. Phonetic guides are no part of a cell's text. */
export class CellText implements XmlEvents {
  private value = '';
  private inText = false;
  private inGuide = false;

  open(name: string): void {
    this.inGuide ||= name === 'rPh';
    this.inText = (name === 't' || name === 'v') && !this.inGuide;
  }

  close(name: string): void {
    this.inText = false;
    if (name === 'rPh') this.inGuide = false;
  }

  readonly text = (text: string): void => {
    if (this.inText) this.value += text;
  };

  take(): string {
    const text = this.value.replace(/_x([\dA-F]{4})_/gi, (_, hex: string) =>
      String.fromCharCode(Number.parseInt(hex, 16)),
    );
    this.value = '';
    return text;
  }
}

async function readStrings(file: string): Promise<string[]> {
  const strings: string[] = [];
  const cell = new CellText();
  await readXml(file, 'xl/sharedStrings.xml', {
    open: (name) => cell.open(name),
    text: cell.text,
    close: (name) => (name === 'si' ? strings.push(cell.take()) : cell.close(name)),
  });
  return strings;
}

async function readDateStyles(file: string): Promise<boolean[]> {
  const formats = new Map<number, string>();
  const styles: boolean[] = [];
  let inCellStyles = false;
  await readXml(file, 'xl/styles.xml', {
    open(name, { numFmtId, formatCode = '' }) {
      const id = Number(numFmtId);
      if (name === 'numFmt') formats.set(id, formatCode.replace(/"[^"]*"|\[[^\]]*\]|[\\_*]./g, ''));
      if (name === 'xf' && inCellStyles)
        styles.push(formats.has(id) ? /[ymdh]/i.test(formats.get(id) ?? '') : isBuiltInDate(id));
      inCellStyles ||= name === 'cellXfs';
    },
    close(name) {
      if (name === 'cellXfs') inCellStyles = false;
    },
  });
  return styles;
}

export async function readWorkbook(file: string): Promise<Workbook> {
  const targets = new Map<string | undefined, string>();
  await readXml(file, 'xl/_rels/workbook.xml.rels', {
    open: (_, { Id, Target = '' }) => targets.set(Id, posix.resolve('/xl', Target).slice(1)),
  });
  const workbook: Workbook = {
    sheets: [],
    strings: await readStrings(file),
    dateStyles: await readDateStyles(file),
    from1904: false,
  };
  await readXml(file, 'xl/workbook.xml', {
    open(element, attributes) {
      const { name = '', state = 'visible', date1904 } = attributes;
      const [, id] = Object.entries(attributes).find(([key]) => key.endsWith(':id')) ?? [];
      if (element === 'sheet') workbook.sheets.push({ name, path: targets.get(id) ?? '', hidden: state !== 'visible' });
      if (element === 'workbookPr') workbook.from1904 = date1904 === '1' || date1904 === 'true';
    },
  });
  return workbook;
}
