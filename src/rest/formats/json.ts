import { JSON_TYPE } from '../../http/exchange.ts';
import { entriesOf, itemsOf, type Shape, scalarText } from '../shape.ts';
import type { Format } from './format.ts';

/** What Go's encoder escapes, so that JSON is safe inside a script element. */
export const HTML_UNSAFE = /[<>&\u2028\u2029]/g;

/** `margin` is empty in compact JSON, and otherwise a line break and the current indentation. */
function write(shape: Shape, value: unknown, indent: string, margin: string): string {
  if (value === null) return 'null';
  if (shape.kind === 'text' || shape.kind === 'time') return JSON.stringify(value);
  if (shape.kind !== 'list' && shape.kind !== 'record') return scalarText(shape, value);

  const inner = margin + indent;
  let members = '';
  if (shape.kind === 'list') {
    for (const item of itemsOf(value)) members += `${members && ','}${inner}${write(shape.of, item, indent, inner)}`;
    return `[${members}${members && margin}]`;
  }
  for (const [key, field, entry] of entriesOf(shape, value)) {
    members += `${members && ','}${inner}"${key}":${indent && ' '}${write(field, entry, indent, inner)}`;
  }
  return `{${members}${members && margin}}`;
}

export const unicodeEscape = (character: string): string =>
  `\\u${character.charCodeAt(0).toString(16).padStart(4, '0')}`;

/** JSON with the characters that match `escaped` written as `\uXXXX`, inside whatever `wrap` adds. */
export function jsonFormat(type: string, escaped: RegExp, wrap = (json: string): string => json): Format {
  return {
    type,
    render: ({ shape, value, indent = '' }) =>
      wrap(write(shape, value, indent, indent && '\n').replace(escaped, unicodeEscape)),
    renderData: (data) => wrap(JSON.stringify(data).replace(escaped, unicodeEscape)),
    seam: {
      rowsIn: (page) => [page.indexOf('[') + 1, page.slice(0, page.lastIndexOf(']')).trimEnd().length],
      between: ',',
    },
  };
}

export const json = jsonFormat(JSON_TYPE, HTML_UNSAFE);
