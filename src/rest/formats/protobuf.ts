import type { Type } from 'protobufjs';
import { entriesOf, itemsOf, type RecordShape, recordsIn, type ScalarShape, type Shape } from '../shape.ts';
import type { Format } from './format.ts';

const SCALARS: Record<ScalarShape['kind'], string> = {
  text: 'string',
  time: 'string',
  json: 'string',
  boolean: 'bool',
  integer: 'int32',
  digits: 'uint64',
  number: 'double',
  // A price has 14 digits at most, and a double gives back 15.
  money: 'double',
};

/** A body that is a list goes in a message of its own. */
function messageOf(shape: Shape): RecordShape {
  if (shape.kind === 'record') return shape;
  const name = shape.kind === 'list' && shape.of.kind === 'record' ? `${shape.of.name}s` : 'Items';
  return { kind: 'record', name, fields: { items: shape } };
}

export const messageName = (shape: Shape): string => `gimlet.${messageOf(shape).name}`;

function typeOf(shape: Shape): string {
  if (shape.kind === 'list') return `repeated ${typeOf(shape.of)}`;
  return shape.kind === 'record' ? shape.name : SCALARS[shape.kind];
}

/** A `.proto` file with the messages of these bodies. */
export function protoFile(bodies: Shape[]): string {
  const messages = recordsIn(bodies.map(messageOf)).map(({ name, fields }) => {
    const lines = Object.entries(fields).map(([key, field], index) => `  ${typeOf(field)} ${key} = ${index + 1};\n`);
    return `message ${name} {\n${lines.join('')}}\n`;
  });
  return ['syntax = "proto3";\n', 'package gimlet;\n', ...messages].join('\n');
}

function plain(shape: Shape, value: unknown): unknown {
  if (value === null) return undefined;
  if (shape.kind === 'list') return itemsOf(value).map((item) => plain(shape.of, item));
  if (shape.kind !== 'record') return shape.kind === 'json' ? JSON.stringify(value) : value;
  return Object.fromEntries(entriesOf(shape, value).map(([key, field, entry]) => [key, plain(field, entry)]));
}

/** The well-known message for data of any shape. */
const VALUE = 'google.protobuf.Value';
let valueType: Type | undefined;

function asValue(data: unknown): object {
  if (data === null) return { nullValue: 0 };
  if (Array.isArray(data)) return { listValue: { values: data.map(asValue) } };
  if (typeof data !== 'object') return { [typeof data === 'boolean' ? 'boolValue' : `${typeof data}Value`]: data };
  return {
    structValue: { fields: Object.fromEntries(Object.entries(data).map(([key, value]) => [key, asValue(value)])) },
  };
}

const types = new WeakMap<Shape, Type>();

/** It needs no seam: messages that follow one another are read as one, with their lists joined. */
export const protobuf: Format = {
  type: 'application/x-protobuf',
  headers: (shape) => ({ 'x-protobuf-message': shape ? messageName(shape) : VALUE }),
  async renderData(data) {
    const { default: library } = await import('protobufjs');
    valueType ??= library.Root.fromJSON(library.common.get('google/protobuf/struct.proto') ?? {}).lookupType(VALUE);
    return valueType.encode(asValue(data)).finish();
  },
  async render({ shape, value }) {
    const { default: library } = await import('protobufjs');
    const type =
      types.get(shape) ?? library.parse(protoFile([shape]), { keepCase: true }).root.lookupType(messageName(shape));
    types.set(shape, type);
    const fields = plain(messageOf(shape), shape.kind === 'record' ? value : { items: value });
    return type.encode(type.fromObject(Object(fields))).finish();
  },
};
