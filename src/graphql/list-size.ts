import {
  type GraphQLField,
  type GraphQLSchema,
  getNamedType,
  getNullableType,
  isLeafType,
  isListType,
  isObjectType,
} from 'graphql';

/**
 * How many objects a list counts as: a number, its connection's page size, or the length of an argument.
 * `nodes` is a number too, for a list whose items each take work to find.
 */
export type ListSize = number | 'page' | { argument: string } | { nodes: number };

declare module 'graphql' {
  interface GraphQLFieldExtensions<_TSource, _TContext, _TArgs> {
    listSize?: ListSize;
  }
}

const INTROSPECTION_LIST = 12;

/** Undefined for a field that is no list of objects. */
export function listSizeOf({ name, type, extensions }: GraphQLField<unknown, unknown>): ListSize | undefined {
  const item = getNamedType(type);
  if (!isListType(getNullableType(type)) || isLeafType(item)) return undefined;
  if (item.name.startsWith('__')) return INTROSPECTION_LIST;
  if (extensions.listSize !== undefined) return extensions.listSize;
  throw new Error(`The field ${name} is a list of ${item.name}, so it needs "extensions: { listSize }" for its cost.`);
}

/** So that a list without a size stops the start, and not a client's operation. */
export function requireListSizes(schema: GraphQLSchema): void {
  for (const type of Object.values(schema.getTypeMap()))
    if (isObjectType(type)) Object.values(type.getFields()).forEach(listSizeOf);
}
