import { elementName } from '../formats/xml.ts';
import type { Fields, RecordShape, ScalarShape, Shape } from '../shape.ts';

export type JsonSchema = Record<string, unknown>;

const SCALARS: Record<ScalarShape['kind'], JsonSchema> = {
  text: { type: 'string' },
  time: { type: 'string', format: 'date-time' },
  boolean: { type: 'boolean' },
  integer: { type: 'integer', format: 'int32' },
  digits: {
    type: 'integer',
    description: 'An imported id may have 19 digits, which is more than a JavaScript number holds.',
  },
  number: { type: 'number' },
  json: { type: 'object', additionalProperties: true },
  money: { type: 'number', minimum: 0 },
};

function bareSchema(shape: Shape, inRequest: boolean): JsonSchema {
  if (shape.kind === 'list') {
    const item = {
      ...schemaOf(shape.of, inRequest),
      ...(shape.of.kind !== 'record' && { xml: { name: elementName(shape.of) } }),
    };
    return { type: 'array', items: item, xml: { wrapped: true } };
  }
  if (shape.kind !== 'record') return { ...SCALARS[shape.documentedAs ?? shape.kind], enum: shape.choices };
  return inRequest ? requestSchema(shape.fields) : { $ref: `#/components/schemas/${shape.name}` };
}

export function schemaOf(shape: Shape, inRequest = false): JsonSchema {
  let schema = bareSchema(shape, inRequest);
  if (shape.nullable)
    schema = schema.$ref ? { anyOf: [schema, { type: 'null' }] } : { ...schema, type: [schema.type, 'null'] };
  if (shape.about) schema.description = shape.about;
  if (shape.example !== undefined) schema.examples = [shape.example];
  if (shape.xmlName) schema.xml = { name: shape.xmlName };
  return schema;
}

function objectSchema(fields: Fields, inRequest: boolean): JsonSchema {
  const entries = Object.entries(fields);
  return {
    type: 'object',
    properties: Object.fromEntries(entries.map(([key, field]) => [key, schemaOf(field, inRequest)])),
    required: entries.filter(([, field]) => (inRequest ? field.required : !field.optional)).map(([key]) => key),
  };
}

export function requestSchema(fields: Fields): JsonSchema {
  return objectSchema(fields, true);
}

export function componentSchema({ fields }: RecordShape): JsonSchema {
  return objectSchema(fields, false);
}

/** A body with the fields that have an example, which is enough to succeed. */
export function exampleOf(fields: Fields): Record<string, unknown> {
  return Object.fromEntries(
    Object.entries(fields).flatMap(([key, { example }]) => (example === undefined ? [] : [[key, example]])),
  );
}
