import {
  assertObjectType,
  type GraphQLNamedType,
  type GraphQLSchema,
  getNamedType,
  isInterfaceType,
  isLeafType,
  isObjectType,
  isUnionType,
} from 'graphql';
import { contextIn } from '../../graphql/context.ts';
import type { Limits } from '../../graphql/limits.ts';
import { builderOver, schemaOf, typesOf } from './builder.ts';
import { adoptField } from './fields.ts';
import { faultIn, type Loaded } from './load.ts';
import { isRecordType, scalarFieldsOf } from './records.ts';
import { addRules } from './rules.ts';
import { callExtension } from './scope.ts';

const ROOTS = ['Query', 'Mutation', 'Subscription'];

/** The product's other types have insides that are no promise, so an extension can neither read nor make one. */
const mayBeGiven = (type: GraphQLNamedType): boolean =>
  isLeafType(type) || isRecordType(type) || ['Node', 'UserError'].includes(type.name);

function adoptType(type: GraphQLNamedType, product: GraphQLSchema): void {
  const isProducts = ({ name }: GraphQLNamedType): boolean => product.getType(name) !== undefined;
  if (isUnionType(type) && type.getTypes().some(isProducts))
    throw new Error(`the union ${type} has one of Gimlet's types. Use Node for records of several types`);
  if ('getInterfaces' in type && type.getInterfaces().some(isProducts)) throw new Error(`${type} cannot be a Node`);
  if (Object.hasOwn(type.extensions.pothosOptions ?? {}, 'access'))
    throw new Error(`access belongs on the fields of ${type}, not on the type`);
  // A type's own functions get the same context as resolvers do.
  for (const step of ['resolveType', 'isTypeOf']) {
    const own = Reflect.get(type, step);
    if (!own) continue;
    Reflect.set(type, step, (value: unknown, context: object, ...rest: unknown[]) =>
      callExtension(contextIn(context), 'read', (shown) => own(value, shown, ...rest)),
    );
  }
}

/** Takes charge of all that is not the product's, and tells the executor of the ways into that. */
function adoptAdditions(schema: GraphQLSchema, product: GraphQLSchema, limits: Limits): void {
  const addedFields = new Map<string, string[]>();
  for (const type of typesOf(schema)) {
    const original = product.getType(type.name);
    if (!original) adoptType(type, product);
    if (!isObjectType(type) && !isInterfaceType(type)) continue;
    const record = isRecordType(original) ? original : undefined;
    const isRoot = ROOTS.includes(type.name);
    const read = record ? scalarFieldsOf(record).map(({ name }) => name) : [];
    const known = original && 'getFields' in original ? original.getFields() : {};
    for (const field of Object.values(type.getFields()).filter(({ name }) => !Object.hasOwn(known, name))) {
      if (original && !record && !isRoot)
        throw new Error(`${type} takes no more fields. The root types and the records, such as Album, do`);
      const gives = product.getType(getNamedType(field.type).name);
      if (gives && !mayBeGiven(gives))
        throw new Error(`${type}.${field.name} cannot be of the type ${gives}. Make a type of your own`);
      adoptField(field, { type, record, isRoot }, limits);
      if (original) addedFields.set(field.name, [...(addedFields.get(field.name) ?? []), ...read]);
    }
  }
  schema.extensions = { addedFields };
}

/** Pothos calls a field's function at the first build, or at once after it. So every extension goes before that. */
async function withAdditions(product: GraphQLSchema, extensions: Loaded[], limits: Limits): Promise<GraphQLSchema> {
  const builder = builderOver(product);
  for (const extension of extensions) await extension.schema?.(builder);
  const schema = schemaOf(builder, product);
  adoptAdditions(schema, product, limits);
  return schema;
}

/** A new schema, with the extensions' types, fields and rules. */
export async function extendSchema(
  product: GraphQLSchema,
  extensions: Loaded[],
  limits: Limits,
): Promise<GraphQLSchema> {
  const schema = await withAdditions(product, extensions, limits).catch(async (error) => {
    // The fault is laid to the first extension with which the build fails.
    for (const [index, { name }] of extensions.entries()) {
      await withAdditions(product, extensions.slice(0, index + 1), limits).catch((cause) => {
        throw faultIn(name, cause);
      });
    }
    throw error;
  });
  addRules(extensions, assertObjectType(schema.getMutationType()), assertObjectType(product.getMutationType()));
  return schema;
}
