import { unescape as decode } from 'node:querystring';
import { promisify } from 'node:util';
import { SaxesParser } from 'saxes';
import yauzl from 'yauzl';
import { markedCharset } from '../../../http/bodies/charset.ts';
import { declaredCharset } from '../encoding.ts';

export type Attributes = Record<string, string | undefined>;

/** Elements are named without a prefix. So are attributes, but for those of other namespaces, which are `x:name`. */
export interface XmlEvents {
  /** The namespaces that are understood. Any other element is passed over, with all that it holds. */
  namespaces: RegExp;
  open?(name: string, attributes: Attributes): void;
  close?(name: string): void;
  text?(text: string): void;
}

const openZip = (file: string): Promise<yauzl.ZipFile> =>
  // Undecoded, since yauzl would refuse a name that starts with a slash. No name is used as a path.
  promisify<string, yauzl.Options, yauzl.ZipFile>(yauzl.open)(file, {
    lazyEntries: true,
    autoClose: false,
    decodeStrings: false,
  });

/** A package's part names ignore letter case, and may be percent-encoded (ECMA-376, part 2). */
const partKey = (name: string): string => decode(name).replaceAll('\\', '/').replace(/^\//, '').toLowerCase();

function parserFor(events: XmlEvents): SaxesParser<{ xmlns: true }> {
  const parser = new SaxesParser({ xmlns: true });
  const known = new Map([['', true]]);
  const isKnown = (uri: string): boolean =>
    known.get(uri) ?? Boolean(known.set(uri, events.namespaces.test(uri)).get(uri));
  let foreignDepth = 0;
  parser.on('opentag', (tag) => {
    if (foreignDepth > 0 || !isKnown(tag.uri)) return void foreignDepth++;
    const attributes: Attributes = {};
    for (const key in tag.attributes) {
      const { uri = '', local, value } = tag.attributes[key] ?? {};
      attributes[isKnown(uri) ? `${local}` : `x:${local}`] = value;
    }
    events.open?.(tag.local, attributes);
  });
  parser.on('closetag', (tag) => (foreignDepth > 0 ? foreignDepth-- : events.close?.(tag.local)));
  for (const kind of ['text', 'cdata'] as const) parser.on(kind, (text) => foreignDepth > 0 || events.text?.(text));
  return parser;
}

/** A zip file of XML parts. */
export class Archive {
  private constructor(
    private readonly file: string,
    private readonly entries: Map<string, yauzl.Entry>,
  ) {}

  static async open(file: string): Promise<Archive> {
    const zip = await openZip(file);
    const entries = new Map<string, yauzl.Entry>();
    await new Promise((resolve, reject) => {
      zip.on('entry', (entry: yauzl.Entry) => {
        entries.set(partKey(String(entry.fileName)), entry);
        zip.readEntry();
      });
      zip.on('end', resolve).on('error', reject).readEntry();
    }).finally(() => zip.close());
    return new Archive(file, entries);
  }

  get names(): string[] {
    return [...this.entries.keys()];
  }

  /** As the archive declares it. Reading fails on a part that is longer. */
  get unpackedSize(): number {
    return [...this.entries.values()].reduce((sum, { uncompressedSize }) => sum + uncompressedSize, 0);
  }

  has(name: string): boolean {
    return this.entries.has(partKey(name));
  }

  async *text(name: string): AsyncGenerator<string> {
    const entry = this.entries.get(partKey(name));
    if (!entry) throw new Error(`it lacks its part ${name}`);
    const zip = await openZip(this.file);
    try {
      let decoder: TextDecoder | undefined;
      for await (const bytes of await promisify(zip.openReadStream.bind(zip))(entry)) {
        decoder ??= new TextDecoder(markedCharset(bytes) ?? declaredCharset(bytes) ?? 'utf-8', { fatal: true });
        yield decoder.decode(bytes, { stream: true });
      }
    } finally {
      zip.close();
    }
  }

  /** Hands a part to `events`, and yields after each piece of it. */
  async *stream(name: string, events: XmlEvents): AsyncGenerator<void> {
    const parser = parserFor(events);
    for await (const text of this.text(name)) yield void parser.write(text);
    parser.close();
  }

  async read(name: string, events: XmlEvents): Promise<void> {
    for await (const _ of this.stream(name, events));
  }
}
