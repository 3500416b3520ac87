import { posix } from 'node:path';
import { getFormatFromId } from 'numfmt';
import type { Shelf } from '../../../db/shelf.ts';
import type { Archive } from './archive.ts';

// The parts of an xlsx file that its sheets depend on, by ECMA-376.

/** Transitional and strict. */
export const SPREADSHEET =
  /^http:\/\/(schemas\.openxmlformats\.org\/spreadsheetml\/2006|purl\.oclc\.org\/ooxml\/spreadsheetml)\/main$/;

/** More characters of shared texts than this wait on disk. */
const KEPT_IN_MEMORY = 4_000_000;

export interface Relationship {
  id: string;
  /** The last word of its URI. */
  type: string;
  part: string;
}

export interface Style {
  code: string;
  shows: 'number' | 'date' | 'clock' | 'date and clock';
}

/** Of the whole package, for the part ''. */
export async function relationshipsOf(archive: Archive, part: string): Promise<Relationship[]> {
  const folder = posix.resolve('/', posix.dirname(part));
  const name = posix.join(folder, '_rels', `${posix.basename(part)}.rels`);
  const found: Relationship[] = [];
  if (!archive.has(name)) return found;
  await archive.read(name, {
    namespaces: /\/relationships$/,
    open(_, { Id: id = '', Type: type = '', Target: target = '' }) {
      found.push({ id, type: posix.basename(type), part: posix.resolve(folder, target.replaceAll('\\', '/')) });
    },
  });
  return found;
}

/** Collects the text of the elements of one name. Phonetic guides are no part of a cell's text. */
export class ElementText {
  private value = '';
  private isIn = false;
  private inGuide = false;

  constructor(private readonly element: string) {}

  open(name: string): void {
    this.inGuide ||= name === 'rPh';
    this.isIn = name === this.element && !this.inGuide;
  }

  close(name: string): void {
    this.isIn = false;
    if (name === 'rPh') this.inGuide = false;
  }

  add(text: string): void {
    if (this.isIn) this.value += text;
  }

  take(): string {
    const text = this.value.replace(/_x([\dA-Fa-f]{4})_/g, (_, hex: string) =>
      String.fromCharCode(Number.parseInt(hex, 16)),
    );
    this.value = '';
    return text;
  }
}

export type SharedTexts = (index: number) => string | undefined;

export async function readSharedTexts(archive: Archive, part: string | undefined, shelf: Shelf): Promise<SharedTexts> {
  const kept: string[] = [];
  const content = new ElementText('t');
  let [count, size] = [0, 0];
  function keep(text: string): void {
    size += text.length + 20;
    if (size < KEPT_IN_MEMORY) kept.push(text);
    else shelf.put('shared texts', count, text);
    count++;
  }
  if (part)
    await archive.read(part, {
      namespaces: SPREADSHEET,
      open: (name) => content.open(name),
      text: (text) => content.add(text),
      close: (name) => (name === 'si' ? keep(content.take()) : content.close(name)),
    });
  return (index) => (index >= kept.length ? shelf.values<string>('shared texts', index).next().value : kept[index]);
}

/** The built-in formats of East Asia and Thailand differ by locale, but are all dates or clocks. */
function builtInCode(id: number): string {
  if ((id >= 32 && id <= 35) || id === 75 || id === 76 || (id >= 78 && id <= 80)) return 'h:mm';
  if ((id >= 27 && id <= 36) || (id >= 50 && id <= 58) || (id >= 71 && id <= 81)) return 'yyyy-mm-dd';
  return getFormatFromId(id) || 'General';
}

function styleOf(code: string): Style {
  const bare = code.replace(/"[^"]*"|\[[^\]]*\]|[\\_*].|general|standard/gi, '');
  const hasClock = /h|m:s/i.test(bare) || /\[h+\]/i.test(code);
  const hasDate = /[yd]/i.test(bare) || (!hasClock && /m/i.test(bare));
  // Some programs leave a currency such as DKK unquoted.
  if (/[#0?]/.test(bare.replace(/s\.0+/i, ''))) return { code, shows: 'number' };
  return { code, shows: hasDate ? (hasClock ? 'date and clock' : 'date') : hasClock ? 'clock' : 'number' };
}

export async function readStyles(archive: Archive, part: string | undefined): Promise<Style[]> {
  const codes = new Map<number, string>();
  const ids: number[] = [];
  // Conditional formats and named styles have elements of the same names.
  const path: string[] = [];
  if (part)
    await archive.read(part, {
      namespaces: SPREADSHEET,
      open(name, { numFmtId = '0', formatCode = '' }) {
        if (name === 'numFmt' && path.at(-1) === 'numFmts') codes.set(Number(numFmtId), formatCode);
        if (name === 'xf' && path.at(-1) === 'cellXfs') ids.push(Number(numFmtId));
        path.push(name);
      },
      close: () => path.pop(),
    });
  return ids.map((id) => styleOf(codes.get(id) ?? builtInCode(id)));
}
