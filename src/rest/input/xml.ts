import { SaxesParser } from 'saxes';
import { malformed, type Sent, SentFields, tooDeep, Untyped } from '../../http/bodies/sent.ts';

interface Element {
  name: string;
  text: string;
  isNil: boolean;
  attributes: SentFields['entries'];
  children: SentFields['entries'];
}

export const localName = (name: string): string => name.slice(name.indexOf(':') + 1);

function contentOf({ text, isNil, attributes, children }: Element, isRoot: boolean): Sent {
  if (isNil) return null;
  const hasFields = isRoot || children.length > 0 || (attributes.length > 0 && text.trim() === '');
  return hasFields ? new SentFields([...attributes, ...children], true) : new Untyped(text);
}

/** The root may have any name. Its child elements and attributes are the fields. */
export function readXml(text: string, maxNesting: number): Sent {
  const parser = new SaxesParser();
  const open: Element[] = [];
  let root: Sent = null;

  function addText(text: string): void {
    const element = open.at(-1);
    if (element) element.text += text;
  }

  function fail(cause: string): never {
    throw malformed(`Invalid XML at line ${parser.line}, column ${parser.column}: ${cause}`, 'XML');
  }

  parser.on('error', (error) => fail(error.message.replace(/^\d+:\d+: /, '')));
  parser.on('doctype', () => fail('a DTD is not allowed.'));
  parser.on('text', addText);
  parser.on('cdata', addText);
  parser.on('opentag', ({ name, attributes }) => {
    const plain = Object.entries(attributes).filter(([key]) => !/^xmlns$|:/.test(key));
    const isNil = attributes['xsi:nil'] === 'true';
    const depth = open.push({
      name: localName(name),
      text: '',
      isNil,
      attributes: plain.map(([key, value]) => [key, new Untyped(value)]),
      children: [],
    });
    if (depth > maxNesting) throw tooDeep(maxNesting);
  });
  parser.on('closetag', () => {
    const [element, parent] = [open.pop(), open.at(-1)];
    if (element && parent) parent.children.push([element.name, contentOf(element, false)]);
    else if (element) root = contentOf(element, true);
  });
  parser.write(text).close();
  return root;
}
