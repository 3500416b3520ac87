import { isDeepStrictEqual } from 'node:util';

/**
 * A shape describes a request or a response once, for every format and for OpenAPI.
 * `value` never exists at run time: it carries the TypeScript type of what the shape describes.
 */
interface Described<Value> {
  readonly value?: Value;
  about?: string;
  example?: unknown;
  nullable?: boolean;
  /** In a response: it may be left out. */
  optional?: boolean;
  /** In a request: a missing value counts as blank, so that it is reported with the other mistakes. */
  required?: boolean;
  xmlName?: string;
}

export interface ScalarShape<Value = unknown> extends Described<Value> {
  kind: 'text' | 'integer' | 'digits' | 'money' | 'number' | 'boolean' | 'time' | 'json';
  choices?: readonly (string | number)[];
  /** What clients should send, where the route takes any text and reads it itself. */
  documentedAs?: ScalarShape['kind'];
}

export interface ListShape<Value = unknown> extends Described<Value> {
  kind: 'list';
  of: Shape;
  /** In a request: a comma does not separate its items. */
  isRepeated?: boolean;
}

export interface RecordShape<Value = unknown> extends Described<Value> {
  kind: 'record';
  name: string;
  /** Protocol Buffers numbers the fields in this order, so a new one goes last. */
  fields: Fields;
  /** Maps a value before it is written. */
  from?(value: unknown): unknown;
}

export type Shape<Value = unknown> = ScalarShape<Value> | ListShape<Value> | RecordShape<Value>;
export type Fields = Record<string, Shape>;

export type ValueOf<S> = S extends Described<infer Value> ? Value : never;

type Keys<F, Flag> = { [Key in keyof F]: F[Key] extends Flag ? Key : never }[keyof F];
type Values<F, Present extends keyof F> = { [Key in Present]: ValueOf<F[Key]> } & {
  [Key in Exclude<keyof F, Present>]?: ValueOf<F[Key]>;
};

/** The values that a request sent for these fields. */
export type Bound<F> = Values<F, Keys<F, { required: true }>>;

export const text: ScalarShape<string> = { kind: 'text' };
export const integer: ScalarShape<number> = { kind: 'integer' };
export const number: ScalarShape<number> = { kind: 'number' };
export const boolean: ScalarShape<boolean> = { kind: 'boolean' };
/** A whole number on the wire, and text in the code, because it may be too long for a float. */
export const digits: ScalarShape<string> = { kind: 'digits' };
/** A number on the wire, and a decimal string in the code. */
export const money: ScalarShape<string> = { kind: 'money' };
/** RFC 3339 text, or null for a time that is not set. */
export const time: ScalarShape<string | null> = { kind: 'time' };

/** Any JSON object. A format that cannot hold one has its text. */
export const object: ScalarShape<object> = { kind: 'json' };

/** How Go writes a time that is not set. */
const UNSET_TIME = '0001-01-01T00:00:00Z';

export function oneOf<const Choice extends string | number>(...choices: Choice[]): ScalarShape<Choice> {
  return { kind: typeof choices[0] === 'number' ? 'integer' : 'text', choices };
}

export function list<Item>(of: Shape<Item>): ListShape<Item[]> {
  return { kind: 'list', of };
}

export function repeated<Item>(of: Shape<Item>): ListShape<Item[]> {
  return { ...list(of), isRepeated: true };
}

export function record<F extends Fields>(
  name: string,
  fields: F,
): RecordShape<Values<F, Exclude<keyof F, Keys<F, { optional: true }>>>> {
  return { kind: 'record', name, fields };
}

export function nullable<Value>(shape: Shape<Value>): Shape<Value | null> {
  return { ...shape, nullable: true };
}

export function optional<Value>(shape: Shape<Value>): Shape<Value> & { optional: true } {
  return { ...shape, optional: true };
}

export function required(example: string, about?: string): ScalarShape<string> & { required: true } {
  return { ...text, required: true, example, about };
}

export function noted<S extends Shape>(shape: S, notes: Pick<Shape, 'about' | 'example' | 'xmlName'>): S {
  return { ...shape, ...notes };
}

/** A record's fields that have a value, in their declared order. */
export function entriesOf(
  { fields, from }: RecordShape,
  given: unknown,
): [key: string, shape: Shape, value: unknown][] {
  const value = from ? from(given) : given;
  const entries: [string, Shape, unknown][] = [];
  for (const key in fields) {
    const shape = fields[key];
    const entry: unknown = Reflect.get(Object(value), key);
    if (shape && entry !== undefined) entries.push([key, shape, shape.kind === 'time' ? (entry ?? UNSET_TIME) : entry]);
  }
  return entries;
}

export function itemsOf(value: unknown): unknown[] {
  return Array.isArray(value) ? value : [];
}

/** A scalar as plain text. Money loses its trailing zeros, as a Go float does. */
export function scalarText({ kind }: ScalarShape, value: unknown): string {
  if (kind === 'json') return JSON.stringify(value);
  return kind === 'money' ? String(value).replace(/\.00$|(?<=\.\d)0$/, '') : String(value);
}

/** Every record that these shapes hold, each once. OpenAPI and Protocol Buffers know a record by its name. */
export function recordsIn(shapes: Shape[]): RecordShape[] {
  const records = new Map<string, RecordShape>();
  function collect(shape: Shape): void {
    if (shape.kind === 'list') collect(shape.of);
    if (shape.kind !== 'record') return;
    const namesake = records.get(shape.name) ?? shape;
    if (!isDeepStrictEqual(namesake.fields, shape.fields))
      throw new Error(`Two different records are named ${shape.name}`);
    records.set(shape.name, shape);
    Object.values(shape.fields).forEach(collect);
  }
  shapes.forEach(collect);
  return [...records.values()];
}
