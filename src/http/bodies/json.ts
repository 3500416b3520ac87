import { printParseErrorCode, visit } from 'jsonc-parser';
import { malformed, Numeral, type Sent, SentFields, tooDeep } from './sent.ts';

/** Unlike `JSON.parse`, this keeps every digit of a number and the order of duplicate keys. */
export function readJson(text: string, maxNesting: number): Sent {
  const root: Sent[] = [];
  const open: (Sent[] | SentFields)[] = [root];
  let key = '';

  function add(value: Sent): void {
    const parent = open.at(-1);
    if (parent instanceof SentFields) parent.entries.push([key, value]);
    else parent?.push(value);
  }

  function begin(container: Sent[] | SentFields): void {
    add(container);
    if (open.push(container) > maxNesting + 1) throw tooDeep(maxNesting);
  }

  visit(
    text,
    {
      onObjectBegin: () => begin(new SentFields()),
      onArrayBegin: () => begin([]),
      onObjectEnd: () => void open.pop(),
      onArrayEnd: () => void open.pop(),
      onObjectProperty(name) {
        key = name;
      },
      onLiteralValue: (value, offset, length) =>
        add(typeof value === 'number' ? new Numeral(text.slice(offset, offset + length)) : value),
      onError(code, _offset, _length, line, column) {
        const cause = printParseErrorCode(code)
          .replace(/\B[A-Z]/g, ' $&')
          .toLowerCase();
        throw malformed(`Invalid JSON at line ${line + 1}, column ${column + 1}: ${cause}.`);
      },
    },
    { disallowComments: true },
  );
  return root[0] ?? null;
}
