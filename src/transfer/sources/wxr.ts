import { SaxesParser } from 'saxes';
import { messageOf, OperatorError } from '../../db/faults.ts';
import { refusal } from './other-formats.ts';
import type { NamedLine, ReadOptions, Source, Table } from './source.ts';
import type { TextFile } from './text-file.ts';

// WordPress's extended RSS. Each child of the channel is a row, and each of its children a cell.

/** A server may print PHP's warnings before it. */
export const WXR_START = /^\s*(<[\s\S]*?)?<rss[\s>][\s\S]*?<channel[\s>]/;

/** The prefix that a column gets, whichever the file uses. */
const PREFIXES: [RegExp, string][] = [
  [/wordpress\.org\/export\/[\d.]+\/excerpt/, 'excerpt:'],
  [/wordpress\.org\/export/, 'wp:'],
  [/purl\.org\/rss\/1\.0\/modules\/content/, 'content:'],
  [/purl\.org\/dc\/elements/, 'dc:'],
];

/** XML forbids these, but WordPress writes whatever was pasted into a post. */
const CONTROLS = /[^\P{Cc}\t\n\r\x7f-\x9f]|[\uFFFE\uFFFF]/gu;

/** Terms are lists under their taxonomy's name, and the featured picture's id is `meta:_thumbnail_id`. */
class RowBuilder {
  private readonly cells = new Map<string, string | string[]>();
  private metaKey = '';

  constructor(private readonly line: number) {}

  add(path: string[], text: string, domain = 'category'): void {
    const [name = '', inner] = path;
    if (inner === 'wp:meta_key') this.metaKey = text;
    if (name === 'wp:postmeta' && inner === 'wp:meta_value' && this.metaKey === '_thumbnail_id')
      this.cells.set(`meta:${this.metaKey}`, text);
    if (inner !== undefined || name === 'wp:postmeta' || name === 'wp:comment') return;
    if (name === 'category') this.cells.set(domain, [...[this.cells.get(domain) ?? []].flat(), text]);
    else this.cells.set(name, text);
  }

  finish(): NamedLine {
    return { line: this.line, names: [...this.cells.keys()], cells: [...this.cells.values()] };
  }
}

function rowsOf({ read, head }: TextFile, element: string, { note }: ReadOptions): Source {
  return async function* () {
    const junk = head.slice(0, head.search(/<\?xml|<rss/));
    const linesBefore = junk.split('\n').length - 1;
    const parser = new SaxesParser();
    const prefixes = new Map<string, string>();
    const rows: NamedLine[] = [];
    const path: string[] = [];
    let row: RowBuilder | undefined;
    let text = '';
    parser.on('opentag', ({ name, attributes }) => {
      for (const [key, uri] of path.length === 0 ? Object.entries(attributes) : []) {
        const [, usual] = PREFIXES.find(([known]) => known.test(uri)) ?? [];
        if (usual && key.startsWith('xmlns:')) prefixes.set(`${key.slice(6)}:`, usual);
      }
      path.push(name.replace(/^[^:]+:/, (prefix) => prefixes.get(prefix) ?? prefix));
      if (path.length === 3 && path[2] === element) row = new RowBuilder(parser.line + linesBefore);
      text = '';
    });
    for (const kind of ['text', 'cdata'] as const)
      parser.on(kind, (piece) => {
        if (row) text += piece;
      });
    parser.on('closetag', ({ attributes }) => {
      if (path.length > 3) row?.add(path.slice(3), text, attributes.domain);
      else if (row) rows.push(row.finish());
      if (path.length <= 3) row = undefined;
      path.pop();
    });

    function parse(piece: string | null): void {
      try {
        parser.write(piece);
      } catch (error) {
        const cause =
          piece === null ? 'it ends too early. Is the file cut off?' : messageOf(error).replace(/^\d+:\d+: /, '');
        throw new OperatorError(`Line ${parser.line + linesBefore}: invalid XML: ${cause}`);
      }
    }
    let skipped = junk.length;
    for await (const piece of read()) {
      const clean = piece.replace(CONTROLS, '');
      if (clean.length < piece.length)
        note('The file holds control characters, which no page shows. They were left out.');
      parse(clean.slice(skipped));
      skipped = 0;
      yield* rows.splice(0);
    }
    parse(null);
  };
}

export function wxrTable(file: TextFile, options: ReadOptions): Table {
  if (file.head.includes('<link>') && !/wordpress\.org\/export|<wp:/.test(file.head))
    throw refusal('an RSS feed, which holds only the latest posts. In WordPress, use Tools, then Export.');
  return {
    format: 'WXR',
    names: [],
    rows: rowsOf(file, 'item', options),
    sibling: (name) => rowsOf(file, name, options),
  };
}
