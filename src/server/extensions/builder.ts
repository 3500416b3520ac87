import '@pothos/plugin-add-graphql';
import SchemaBuilder from '@pothos/core';
import {
  assertObjectType,
  assertScalarType,
  assertValidSchema,
  type GraphQLNamedType,
  type GraphQLSchema,
  isEnumType,
  isInputObjectType,
  isInterfaceType,
  isObjectType,
  isScalarType,
  isSpecifiedScalarType,
  isUnionType,
} from 'graphql';
import { formatCents, MONEY_RULE, toCents } from '../../graphql/money.ts';
import type { Builder } from './interface.ts';

interface Types {
  DefaultFieldNullability: false;
  Scalars: Record<string, { Input: unknown; Output: unknown }>;
}

export const typesOf = (schema: GraphQLSchema): GraphQLNamedType[] =>
  Object.values(schema.getTypeMap()).filter((type) => !type.name.startsWith('__') && !isSpecifiedScalarType(type));

/** The product's own builder is the whole process's, so each server's extensions get a new one, with a copy. */
export function builderOver(product: GraphQLSchema): Builder {
  const builder = new SchemaBuilder<Types>({ defaultFieldNullability: false });
  for (const type of typesOf(product)) {
    if (isObjectType(type)) builder.addGraphQLObject(type);
    else if (isInterfaceType(type)) builder.addGraphQLInterface(type);
    else if (isUnionType(type)) builder.addGraphQLUnion(type);
    else if (isEnumType(type)) builder.addGraphQLEnum(type);
    else if (isInputObjectType(type)) builder.addGraphQLInput(type);
    else if (isScalarType(type)) builder.addScalarType(type.name, type);
  }
  return builder as unknown as Builder;
}

/** Pothos gives an exposed field the default resolver again, which would drop its access rule. */
function restoreResolvers(schema: GraphQLSchema, product: GraphQLSchema): void {
  for (const type of typesOf(product).filter(isObjectType)) {
    const copies = assertObjectType(schema.getType(type.name)).getFields();
    for (const { name, resolve, subscribe } of Object.values(type.getFields())) {
      const copy = copies[name];
      if (!copy) throw new Error(`${type}.${name} is gone`);
      Object.assign(copy, { resolve, subscribe });
    }
  }
}

/** An extension gives amounts and times as it gets them from an operation. */
function loosenScalars(schema: GraphQLSchema): void {
  assertScalarType(schema.getType('DateTime')).serialize = (time) => new Date(time as Date | string).toISOString();
  assertScalarType(schema.getType('Money')).serialize = (amount) => {
    const cents = typeof amount === 'bigint' ? amount : toCents(String(amount));
    if (cents === undefined) throw new Error(`Money ${MONEY_RULE}.`);
    return formatCents(cents);
  };
}

/** A new schema, whose types are nobody else's. */
export function schemaOf(builder: Builder, product: GraphQLSchema): GraphQLSchema {
  const schema = builder.toSchema({ directives: [...product.getDirectives()] });
  assertValidSchema(schema);
  restoreResolvers(schema, product);
  loosenScalars(schema);
  return schema;
}
