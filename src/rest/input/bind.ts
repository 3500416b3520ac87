import { MAX_INT } from '../../db/models.ts';
import { badInput } from '../../graphql/errors.ts';
import { isDecimal } from '../../graphql/money.ts';
import { asData, Numeral, type Sent, SentFields, Untyped } from '../../http/bodies/sent.ts';
import { integerId } from '../route.ts';
import type { Fields, ListShape, ScalarShape, Shape } from '../shape.ts';
import { readTime } from './time.ts';

const MAX_CAUSES = 20;

const BOOLEANS = new Map([
  ...['1', 't', 'true', 'on'].map((word) => [word, true] as const),
  ...['0', 'f', 'false', 'off'].map((word) => [word, false] as const),
]);

const EXPECTED: Record<Shape['kind'], string> = {
  text: 'text',
  integer: `a whole number from -${MAX_INT} to ${MAX_INT}`,
  digits: 'a whole number',
  money: 'a number',
  number: 'a number',
  boolean: 'true or false',
  time: 'a time such as 2026-03-01T09:30:00Z or 2026-03-01 09:30:00',
  json: 'an object, or the JSON text of one',
  list: 'a list',
  record: 'an object',
};

function objectIn(text: string | undefined): object | undefined {
  if (text === '') return {};
  try {
    return text?.trimStart().startsWith('{') ? JSON.parse(text) : undefined;
  } catch {
    return undefined;
  }
}

/** Undefined if the value is not of this kind. */
function readScalar({ kind }: ScalarShape, sent: Sent, zone: string): unknown {
  const untyped = sent instanceof Untyped ? sent.text : undefined;
  const text = typeof sent === 'string' ? sent : untyped;
  const numeral = (sent instanceof Numeral ? sent.text : untyped?.trim()) ?? '';
  switch (kind) {
    case 'text':
      return text;
    case 'boolean':
      return typeof sent === 'boolean' ? sent : BOOLEANS.get(untyped?.trim().toLowerCase() ?? '');
    case 'integer':
      return /^[+-]?\d+$/.test(numeral) && Math.abs(Number(numeral)) <= MAX_INT ? Number(numeral) : undefined;
    case 'digits':
      return numeral.length <= 64 ? integerId(numeral) : undefined;
    case 'money':
      return isDecimal(numeral) ? numeral : undefined;
    case 'number':
      return isDecimal(numeral) ? Number(numeral) : undefined;
    case 'json':
      return sent instanceof SentFields ? asData(sent) : objectIn(text);
    case 'time': {
      const time = text?.trim() === '' ? null : readTime(text?.trim() ?? '', zone);
      return time ? time.toISOString() : time;
    }
  }
}

function itemsIn(shape: ListShape, sent: Sent): Sent[] {
  if (Array.isArray(sent)) return sent.filter((item) => item !== null);
  if (sent instanceof SentFields && sent.repeats) {
    // XML may wrap a list's items in an element of their own.
    const isItem = shape.of.kind === 'record' && Object.keys(shape.of.fields).some((key) => sent.all(key).length > 0);
    if (!isItem) return sent.entries.map(([, item]) => item);
  }
  const text = sent instanceof Untyped ? sent.text : sent;
  if (typeof text !== 'string' || shape.isRepeated) return [sent];
  return text
    .split(',')
    .flatMap((item) => (item.trim() ? [sent instanceof Untyped ? new Untyped(item.trim()) : item.trim()] : []));
}

/**
 * The one step that turns what was sent, in any format, into typed values.
 * The first source that has a field wins, and a failure names every field that does not fit.
 */
export function bind(fields: Fields, sources: SentFields[], zone: string): Record<string, unknown> {
  const causes: string[] = [];

  function readValue(shape: Shape, value: Sent, name: string): unknown {
    if (shape.kind === 'list')
      return itemsIn(shape, value).map((item, index) => readValue(shape.of, item, `${name}[${index}]`));
    if (shape.kind === 'record') {
      if (value instanceof SentFields) return readRecord(shape.fields, [value], `${name}.`);
    } else {
      const scalar = readScalar(shape, value, zone);
      if (shape.choices ? shape.choices.some((choice) => choice === scalar) : scalar !== undefined) return scalar;
    }
    const choices = shape.kind !== 'record' && shape.choices?.join(' or ');
    if (causes.length < MAX_CAUSES) causes.push(`${name} must be ${choices || EXPECTED[shape.kind]}`);
    return undefined;
  }

  function readRecord(fields: Fields, sources: SentFields[], prefix: string): Record<string, unknown> {
    const bound: Record<string, unknown> = {};
    for (const [key, shape] of Object.entries(fields)) {
      const source = sources.find((candidate) => candidate.all(key).length > 0);
      const values = source?.all(key) ?? [];
      const value = shape.kind === 'list' && source?.repeats && values.length > 1 ? values : values.at(-1);
      if (value !== undefined) bound[key] = readValue(shape, value, prefix + key);
      else if (shape.required) bound[key] = '';
    }
    return bound;
  }

  const bound = readRecord(fields, sources, '');
  if (causes.length > 0) throw badInput(causes);
  return bound;
}

function strangersIn(shape: Shape, sent: Sent, path: string): string[] {
  if (shape.kind === 'list')
    return itemsIn(shape, sent).flatMap((item, index) => strangersIn(shape.of, item, `${path}[${index}]`));
  if (shape.kind !== 'record' || !(sent instanceof SentFields)) return [];
  const { fields } = shape;
  return sent.entries.flatMap(([key, value]) => {
    const name = `${path && `${path}.`}${key.slice(0, 50)}`;
    const field = Object.hasOwn(fields, key.toLowerCase()) && fields[key.toLowerCase()];
    return field
      ? strangersIn(field, value, name)
      : `${name} is not a field. These are: ${Object.keys(fields).join(', ')}`;
  });
}

/** Where a misspelt field would cost money. The fields' names must be in lower case. */
export function requireKnown(fields: Fields, body: SentFields): void {
  const causes = strangersIn({ kind: 'record', name: '', fields }, body, '');
  if (causes.length > 0) throw badInput(causes.slice(0, MAX_CAUSES));
}
