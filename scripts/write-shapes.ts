// Writes the types in which extensions see the product's records and the arguments of its mutations.
import { writeFileSync } from 'node:fs';
import { assertEnumType, type GraphQLType, isEnumType, isInputObjectType, isListType, isNonNullType } from 'graphql';
import { isRecordType, scalarFieldsOf } from '../src/server/extensions/records.ts';
import { schema } from '../src/server/schema.ts';

type Side = 'in' | 'out';
type Member = { name: string; type: GraphQLType; description?: string | null };

const SCALARS: Record<string, string> = {
  Int: 'number',
  Float: 'number',
  Boolean: 'boolean',
  JSONObject: 'Record<string, unknown>',
  Upload: '{ name: string; size: number }',
};

function typeOf(type: GraphQLType, side: Side): string {
  if (!isNonNullType(type)) return `(${requiredTypeOf(type, side)} | null)`;
  return requiredTypeOf(type.ofType, side);
}

function requiredTypeOf(type: GraphQLType, side: Side): string {
  if (isListType(type)) return `${typeOf(type.ofType, side)}[]`;
  if (isInputObjectType(type)) return objectOf(Object.values(type.getFields()), side);
  if (isEnumType(type))
    return `(${type
      .getValues()
      .map(({ name }) => `'${name}'`)
      .join(' | ')})`;
  return side === 'in' && String(type) === 'DateTime' ? 'Date' : (SCALARS[String(type)] ?? 'string');
}

function objectOf(members: readonly Member[], side: Side): string {
  const lines = members.map(
    ({ name, type, description }) =>
      `/** ${description} */\n${name}${side === 'in' && !isNonNullType(type) ? '?' : ''}: ${typeOf(type, side)};`,
  );
  return `{\n${lines.join('\n')}\n}`;
}

const records = Object.values(schema.getTypeMap())
  .filter(isRecordType)
  .map((type) => `${type}: ${objectOf(scalarFieldsOf(type), 'out')};`);
const mutations = Object.values(schema.getMutationType()?.getFields() ?? {}).map(
  ({ name, args }) => `${name}: ${objectOf(args, 'in')};`,
);

writeFileSync(
  new URL('../src/graphql/generated/shapes.ts', import.meta.url),
  `export type ChangeSubject = ${requiredTypeOf(assertEnumType(schema.getType('ChangeSubject')), 'out')};\nexport interface Records {\n${records.join('\n')}\n}\nexport interface MutationArguments {\n${mutations.join('\n')}\n}\n`,
);
