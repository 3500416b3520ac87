import './access-plugin.ts';
import SchemaBuilder from '@pothos/core';
import { GraphQLError, Kind } from 'graphql';
import { GraphQLCountryCode, GraphQLCurrency, GraphQLDateTime, GraphQLJSONObject } from 'graphql-scalars';
import type { Context } from './context.ts';
import { formatCents, isDecimal } from './money.ts';

export interface Scalars {
  ID: { Input: string; Output: string };
  DateTime: { Input: Date; Output: Date };
  // These two are checked with their input's other fields, so that one answer can list every mistake.
  Date: { Input: string; Output: string };
  Money: { Input: string; Output: bigint };
  JSONObject: { Input: object; Output: object };
  CountryCode: { Input: string; Output: string };
  Currency: { Input: string; Output: string };
}

export interface Types {
  Context: Context;
  DefaultFieldNullability: false;
  Scalars: { [Name in keyof Scalars]: Scalars[Name] };
}

export type BuilderTypes = PothosSchemaTypes.ExtendDefaultTypes<Types>;

export const builder = new SchemaBuilder<Types>({ plugins: ['access'], defaultFieldNullability: false });

builder.queryType({ description: 'Reads. A record that the caller may not see is absent.' });
builder.mutationType({ description: 'Writes. Each is atomic, and durable before it is answered.' });
builder.subscriptionType({ description: 'Live updates, over Server-Sent Events or WebSocket.' });

function parseDateTime(value: unknown): Date {
  try {
    // graphql-scalars also takes a number, but cannot know whether it counts seconds or milliseconds.
    const time = typeof value === 'string' && GraphQLDateTime.parseValue(value);
    if (time && !Number.isNaN(time.getTime())) return time;
  } catch {
    // Reported below, with an example instead of the value.
  }
  throw new GraphQLError('DateTime must be a string such as "2026-03-01T09:30:00Z".');
}

builder.scalarType('DateTime', {
  description: 'An RFC 3339 time, such as "2026-03-01T09:30:00Z". Any offset goes in, and UTC comes out.',
  serialize: (time) => time.toISOString(),
  parseValue: parseDateTime,
});

builder.scalarType('Date', {
  description: 'A calendar date, such as "1990-04-23".',
  serialize: (date) => date,
  parseValue(value) {
    if (typeof value === 'string') return value;
    throw new GraphQLError('Date must be a string such as "1990-04-23".');
  },
});

function parseMoney(value: unknown): string {
  if ((typeof value === 'string' || typeof value === 'number') && isDecimal(String(value))) return String(value);
  throw new GraphQLError('Money must be a decimal, such as "56.99" or 56.99.');
}

builder.scalarType('Money', {
  description:
    'An exact amount. It comes out as a string such as "56.99", and goes in as a string or a number from 0 to 999999999999.99 with at most two decimals.',
  serialize: formatCents,
  parseValue: parseMoney,
  parseLiteral: (node) => parseMoney('value' in node && node.kind !== Kind.ENUM ? node.value : undefined),
});

builder.addScalarType('JSONObject', GraphQLJSONObject, { description: 'Any JSON object. Its numbers are floats.' });
builder.addScalarType('CountryCode', GraphQLCountryCode, { description: 'An ISO 3166-1 country, such as "DE".' });
builder.addScalarType('Currency', GraphQLCurrency, { description: 'An ISO 4217 currency, such as "EUR".' });
