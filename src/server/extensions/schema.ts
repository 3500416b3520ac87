import '@pothos/plugin-add-graphql';
import SchemaBuilder from '@pothos/core';
import {
  assertScalarType,
  assertValidSchema,
  type GraphQLNamedType,
  type GraphQLSchema,
  getNamedType,
  isEnumType,
  isInputObjectType,
  isInterfaceType,
  isLeafType,
  isObjectType,
  isScalarType,
  isSpecifiedScalarType,
  isUnionType,
} from 'graphql';
import type { Limits } from '../../graphql/limits.ts';
import { formatCents, MONEY_RULE, toCents } from '../../graphql/money.ts';
import { adoptField, adoptType } from './fields.ts';
import type { Builder } from './interface.ts';
import { faultIn, type Loaded } from './load.ts';
import { isRecordType, scalarFieldsOf } from './records.ts';
import { addRules } from './rules.ts';

const typesOf = (schema: GraphQLSchema): GraphQLNamedType[] =>
  Object.values(schema.getTypeMap()).filter((type) => !type.name.startsWith('__') && !isSpecifiedScalarType(type));

/** The product's own builder is the whole process's, so each server's extensions get a new one, with a copy. */
function builderOver(product: GraphQLSchema): Builder {
  const builder = new SchemaBuilder<{
    DefaultFieldNullability: false;
    Scalars: Record<string, { Input: unknown; Output: unknown }>;
  }>({
    defaultFieldNullability: false,
  });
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

/** An extension gives amounts and times as it gets them from an operation. */
function loosenScalars(schema: GraphQLSchema): void {
  assertScalarType(schema.getType('DateTime')).serialize = (time) => new Date(time as Date | string).toISOString();
  assertScalarType(schema.getType('Money')).serialize = (amount) => {
    const cents = typeof amount === 'bigint' ? amount : toCents(String(amount));
    if (cents === undefined) throw new Error(`Money ${MONEY_RULE}.`);
    return formatCents(cents);
  };
}

/** The product's other types have insides that are no promise, so an extension can neither read nor make one. */
function adoptFields(schema: GraphQLSchema, product: GraphQLSchema, limits: Limits): Map<string, string[]> {
  const roots: unknown[] = [product.getQueryType(), product.getMutationType(), product.getSubscriptionType()];
  const added = new Map<string, string[]>();
  for (const type of typesOf(schema)) {
    const original = product.getType(type.name);
    if (!original && isUnionType(type) && type.getTypes().some(({ name }) => product.getType(name)))
      throw new Error(`the union ${type} has one of Gimlet's types. Use Node for records of several types`);
    if (!original) adoptType(type);
    if (!isObjectType(type) && !isInterfaceType(type)) continue;
    if (!original && type.getInterfaces().some(({ name }) => product.getType(name)))
      throw new Error(`${type} cannot be a Node`);
    for (const field of Object.values(type.getFields())) {
      if (original && 'getFields' in original && field.name in original.getFields()) continue;
      if (original && !isRecordType(original) && !roots.includes(original))
        throw new Error(`${type} takes no more fields. The root types and the records, such as Album, do`);
      const gives = product.getType(getNamedType(field.type).name);
      if (gives && !isLeafType(gives) && !isRecordType(gives) && !['Node', 'UserError'].includes(gives.name))
        throw new Error(`${type}.${field.name} cannot be of the type ${gives}. Make a type of your own`);
      adoptField(field, type, product, limits);
      const read = isRecordType(original) ? scalarFieldsOf(original).map(({ name }) => name) : [];
      if (original) added.set(field.name, [...(added.get(field.name) ?? []), ...read]);
    }
  }
  return added;
}

/** A new schema, with the extensions' types, fields and rules. */
export async function extendSchema(
  product: GraphQLSchema,
  extensions: Loaded[],
  limits: Limits,
): Promise<GraphQLSchema> {
  const builder = builderOver(product);
  let schema = builder.toSchema();
  for (const extension of extensions.filter(({ schema }) => schema)) {
    try {
      await extension.schema?.(builder);
      // After each, so that a fault is laid to the right one.
      schema = builder.toSchema();
      assertValidSchema(schema);
      schema.extensions = { addedFields: adoptFields(schema, product, limits) };
    } catch (error) {
      throw faultIn(extension.name, error);
    }
  }
  loosenScalars(schema);
  const [mutations, own] = [schema.getMutationType(), product.getMutationType()];
  if (mutations && own) addRules(extensions, mutations, own);
  return schema;
}
