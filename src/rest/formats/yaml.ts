import { entriesOf, itemsOf, type Shape, scalarText } from '../shape.ts';
import type { Format } from './format.ts';
import { unicodeEscape } from './json.ts';

const PLAIN = /^\p{L}[\p{L}\p{N}_ .,'-]*(?<! )$/u;
/** Words that YAML 1.1 readers take for something else. */
const RESERVED = /^(y|n|yes|no|on|off|true|false|null|e[+-]?\d+)$/i;
/** What YAML forbids or reads as a line break, but JSON leaves as it is. */
const UNPRINTABLE = /[\x7F-\x9F\u2028\u2029\uFEFF\uFFFE\uFFFF]/g;

function quoted(text: string): string {
  return PLAIN.test(text) && !RESERVED.test(text) ? text : JSON.stringify(text).replace(UNPRINTABLE, unicodeEscape);
}

const asItem = (lines: string[]): string[] => lines.map((line, index) => (index === 0 ? '- ' : '  ') + line);

function asEntry(key: string, value: unknown, lines: string[]): string[] {
  const isBlock = typeof value === 'object' && Object.keys(value ?? {}).length > 0;
  return isBlock ? [`${key}:`, ...lines.map((line) => `  ${line}`)] : [`${key}: ${lines[0]}`];
}

/** Written from the shape rather than by a library, so that long ids and prices keep their digits. */
function linesOf(shape: Shape, value: unknown): string[] {
  if (value === null) return ['null'];
  if (shape.kind === 'json') return dataLines(value);
  if (shape.kind === 'list') {
    const lines = itemsOf(value).flatMap((item) => asItem(linesOf(shape.of, item)));
    return lines.length > 0 ? lines : ['[]'];
  }
  if (shape.kind !== 'record')
    return [shape.kind === 'text' || shape.kind === 'time' ? quoted(String(value)) : scalarText(shape, value)];
  return entriesOf(shape, value).flatMap(([key, field, entry]) => asEntry(key, entry, linesOf(field, entry)));
}

function dataLines(data: unknown): string[] {
  if (typeof data === 'string') return [quoted(data)];
  // YAML 1.1 takes `1e+21` for text.
  if (typeof data !== 'object' || data === null) return [String(data).replace(/^(-?\d)e/, '$1.0e')];
  const lines = Object.entries(data).flatMap(([key, value]) => {
    const inner = dataLines(value);
    return Array.isArray(data) ? asItem(inner) : asEntry(quoted(key), value, inner);
  });
  return lines.length > 0 ? lines : [JSON.stringify(data)];
}

export const yaml: Format = {
  type: 'application/yaml; charset=utf-8',
  render: ({ shape, value }) => `${linesOf(shape, value).join('\n')}\n`,
  renderData: (data) => `${dataLines(data).join('\n')}\n`,
  seam: { rowsIn: (page) => [page.search(/^ *- /m), page.length], between: '' },
};
