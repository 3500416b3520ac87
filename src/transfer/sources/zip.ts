import { promisify } from 'node:util';
import { SaxesParser } from 'saxes';
import yauzl from 'yauzl';
import { localName } from '../../rest/input/xml.ts';

export interface XmlEvents {
  open?(name: string, attributes: Record<string, string | undefined>): void;
  close?(name: string): void;
  text?(text: string): void;
}

async function openEntry(zip: yauzl.ZipFile, name: string): Promise<AsyncIterable<Buffer> | undefined> {
  const entry = await new Promise<yauzl.Entry | undefined>((resolve, reject) => {
    zip.on('entry', (found: yauzl.Entry) =>
      found.fileName.toLowerCase() === name.toLowerCase() ? resolve(found) : zip.readEntry(),
    );
    zip.on('end', resolve).on('error', reject).readEntry();
  });
  return entry && promisify(zip.openReadStream.bind(zip))(entry);
}

/** Streams one XML file of a zip archive to `events`, and yields after each piece. A missing file has no events. */
export async function* streamXml(file: string, name: string, events: XmlEvents): AsyncGenerator<void> {
  const zip = await promisify<string, yauzl.Options, yauzl.ZipFile>(yauzl.open)(file, {
    lazyEntries: true,
    autoClose: false,
  });
  try {
    const parser = new SaxesParser();
    const decoder = new TextDecoder('utf-8', { fatal: true });
    parser.on('opentag', (tag) => events.open?.(localName(tag.name), tag.attributes));
    parser.on('closetag', (tag) => events.close?.(localName(tag.name)));
    parser.on('text', (text) => events.text?.(text));
    parser.on('cdata', (text) => events.text?.(text));
    const content = await openEntry(zip, name);
    for await (const bytes of content ?? []) {
      parser.write(decoder.decode(bytes, { stream: true }));
      yield;
    }
    if (content) parser.close();
  } finally {
    zip.close();
  }
}

export async function readXml(file: string, name: string, events: XmlEvents): Promise<void> {
  for await (const _ of streamXml(file, name, events));
}
