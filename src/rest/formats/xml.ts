import { entriesOf, itemsOf, type Shape, scalarText } from '../shape.ts';
import type { Format } from './format.ts';

// A parser would read a bare carriage return as a line feed.
const ESCAPES: Record<string, string> = { '<': '&lt;', '>': '&gt;', '&': '&amp;', '\r': '&#xD;' };

/** XML 1.0 has no way to write the other control characters, so they become U+FFFD, as in Go. */
export function writable(text: string): string {
  return text.toWellFormed().replace(/[^\t\n\r\x20-\uFFFD]/g, '\uFFFD');
}

function escapeText(text: string): string {
  return writable(text).replace(/[<>&\r]/g, (character) => ESCAPES[character] ?? character);
}

export function elementName(shape: Shape): string {
  if (shape.kind === 'list') return `${elementName(shape.of)}s`;
  return shape.kind === 'record' ? shape.name : 'item';
}

function element(name: string, shape: Shape, value: unknown): string {
  if (value === null) return '';
  let content: string;
  if (shape.kind === 'list')
    content = itemsOf(value)
      .map((item) => element(elementName(shape.of), shape.of, item))
      .join('');
  else if (shape.kind === 'record')
    content = entriesOf(shape, value)
      .map(([key, field, entry]) => element(field.xmlName ?? key, field, entry))
      .join('');
  else content = escapeText(scalarText(shape, value));
  return `<${name}>${content}</${name}>`;
}

/** A key that is no XML name goes in an attribute. */
function dataElement(key: string, data: unknown): string {
  const quoted = (): string => escapeText(key).replace(/["\t\n]/g, (character) => `&#${character.charCodeAt(0)};`);
  const [name, attribute] = /^[A-Za-z_][\w.-]*$/.test(key) ? [key, ''] : ['entry', ` key="${quoted()}"`];
  if (data === null) return `<${name}${attribute}/>`;
  const content =
    typeof data === 'object'
      ? Object.entries(data)
          .map(([inner, value]) => dataElement(Array.isArray(data) ? 'item' : inner, value))
          .join('')
      : escapeText(String(data));
  return `<${name}${attribute}>${content}</${name}>`;
}

export const xml: Format = {
  type: 'application/xml; charset=utf-8',
  render: ({ shape, value }) => element(elementName(shape), shape, value),
  // `map` is Gin's name for an object's root.
  renderData: (data) => dataElement(Array.isArray(data) ? 'list' : typeof data === 'object' ? 'map' : 'value', data),
  seam: {
    rowsIn(page, row) {
      const name = elementName(row);
      return [page.indexOf(`<${name}>`), page.lastIndexOf(`</${name}>`) + `</${name}>`.length];
    },
    between: '',
  },
};
