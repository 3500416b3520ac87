import {
  defaultFieldResolver,
  type GraphQLField,
  type GraphQLNamedType,
  type GraphQLObjectType,
  type GraphQLResolveInfo,
  getNullableType,
  isLeafType,
  isObjectType,
} from 'graphql';
import type { Context } from '../../graphql/context.ts';
import { encodeId } from '../../graphql/ids.ts';
import { loadNode, restIdFor } from '../../graphql/node.ts';
import { hasAccess } from '../../graphql/viewer.ts';

// Extensions never see a row, whose columns are no promise. They get a record's fields, and name a record by its id.

export function isRecordType(type: GraphQLNamedType | null | undefined): type is GraphQLObjectType {
  return isObjectType(type) && type.extensions.record !== undefined;
}

/** The product's fields that cost nothing to read. */
export function scalarFieldsOf(type: GraphQLObjectType): GraphQLField<unknown, Context>[] {
  return Object.values(type.getFields()).filter(
    (field) =>
      isLeafType(getNullableType(field.type)) &&
      field.args.length === 0 &&
      !field.extensions.isLookedUp &&
      !type.extensions.record?.longFields.includes(field.name),
  );
}

type View = (row: unknown, context: Context, info: GraphQLResolveInfo) => Promise<object>;

/** Shows a type's rows as the caller would get them from a query. */
export function viewOf(type: GraphQLObjectType): View {
  const fields = scalarFieldsOf(type);
  const unloaded: PropertyDescriptorMap = {};
  for (const name of type.extensions.record?.longFields ?? []) {
    const get = (): never => {
      throw new Error(`${type.name}.${name} is a long text, which is not loaded. Read it with run.`);
    };
    unloaded[name] = { get };
  }
  return async (row, context, info) => {
    const view: Record<string, unknown> = {};
    for (const { name, type: fieldType, resolve = defaultFieldResolver, extensions } of fields) {
      const leaf = getNullableType(fieldType);
      const value = hasAccess(context.viewer, extensions.access ?? 'VISITOR')
        ? await resolve(row, {}, context, { ...info, fieldName: name })
        : null;
      view[name] = value != null && isLeafType(leaf) ? leaf.serialize(value) : null;
    }
    return Object.defineProperties(view, unloaded);
  };
}

/** The row that a resolver has named, if the caller may see it. */
export async function rowFor({ name }: GraphQLNamedType, reference: unknown, context: Context): Promise<object | null> {
  const { id, restId } = Object(reference);
  if (name === 'Node' && typeof id === 'string') return loadNode(context, id);
  if (name === 'Node' || (id ?? restId) == null)
    throw new Error(`A field of the type ${name} must resolve to an object with its id.`);
  return loadNode(context, encodeId(name, restId == null ? restIdFor(name, String(id)) : String(restId)));
}
