import {
  defaultFieldResolver,
  type GraphQLField,
  type GraphQLFieldResolver,
  type GraphQLInterfaceType,
  type GraphQLNamedType,
  type GraphQLObjectType,
  type GraphQLOutputType,
  type GraphQLSchema,
  getNamedType,
  getNullableType,
  isLeafType,
  isListType,
  isNonNullType,
} from 'graphql';
import { mapAsyncIterator } from 'graphql-yoga';
import { z } from 'zod';
import { guarded, notingSaved } from '../../graphql/access-plugin.ts';
import { type Context, contextIn } from '../../graphql/context.ts';
import { tooComplex } from '../../graphql/errors.ts';
import type { Limits } from '../../graphql/limits.ts';
import type { Access } from '../../graphql/viewer.ts';
import { confirmViewer } from '../../records/changes/follow.ts';
import { ROLE } from './load.ts';
import { isRecordType, rowFor, viewOf } from './records.ts';
import { callExtension } from './scope.ts';

type Field = GraphQLField<unknown, Context>;
type Resolver = GraphQLFieldResolver<unknown, Context>;

const OPTIONS = z.object({
  access: (ROLE as z.ZodType<Access>).optional(),
  cacheFor: z.number('must be a number of seconds').or(z.literal(Infinity)).optional(),
  listSize: z.int('must be a whole number').min(1, 'must be 1 or more').optional(),
});

/** Loads the records in a resolver's value, and counts its text. A list leaves out a record that is absent. */
async function completed(value: unknown, type: GraphQLOutputType, context: Context, most: number): Promise<unknown> {
  const own = getNullableType(type);
  if (value == null || value instanceof Error) return value;
  if (isListType(own)) {
    if (typeof value !== 'object' || !(Symbol.iterator in value)) return value;
    const items = await Promise.all(value as Iterable<unknown>);
    if (!isLeafType(getNamedType(own)) && items.flat(Infinity).length > most)
      throw tooComplex(`The list has more than its ${most} objects (listSize, or GIMLET_MAX_PAGE_SIZE).`);
    const done = await Promise.all(items.map((item) => completed(item, own.ofType, context, most)));
    return isNonNullType(own.ofType) ? done.filter((item, index) => item !== null || items[index] === null) : done;
  }
  if (isRecordType(own) || own.name === 'Node') return rowFor(own, value, context);
  return typeof value === 'string' ? context.meter.countReturned(value) : value;
}

/** Like the product's, such a stream ends when its caller's credential does. */
function confirming(subscribe: GraphQLFieldResolver<unknown, unknown>): Resolver {
  return async (root, args, context, info) => {
    const events = await callExtension(context, 'stream', (shown) => subscribe(root, args, shown, info));
    return mapAsyncIterator(events as AsyncIterable<unknown>, (event) => confirmViewer(context).then(() => event));
  };
}

/** Puts a field that an extension has added under the product's rules of access, caching and size. */
export function adoptField(
  field: Field,
  owner: GraphQLObjectType | GraphQLInterfaceType,
  product: GraphQLSchema,
  limits: Limits,
): void {
  const { data, error } = OPTIONS.safeParse(field.extensions.pothosOptions);
  if (!data) throw new Error(`${error.issues[0]?.path.join()} of ${owner}.${field.name} ${error.issues[0]?.message}`);
  const productType = product.getType(owner.name);
  const record = isRecordType(productType) ? productType : undefined;
  const isWrite = productType === product.getMutationType();
  // A field of the extension's own type lasts as long as the one that led to it.
  const { access, listSize = limits.maxPageSize, cacheFor = productType ? 0 : Infinity } = data;
  const own: GraphQLFieldResolver<unknown, unknown> = Object(field).resolve ?? defaultFieldResolver;

  let resolve: Resolver = async (row, args, context, info) => {
    if (cacheFor < Infinity) context.freshness.endAt(new Date(context.now().getTime() + cacheFor * 1000));
    if (!access && record?.extensions.record?.privateTo?.(context.viewer, row) === false) return null;
    const parent = record ? await viewOf(record, row, context, info) : row;
    const value = await callExtension(context, isWrite ? 'write' : 'read', (shown) => own(parent, args, shown, info));
    return completed(value, field.type, context, listSize);
  };
  if (isWrite) resolve = notingSaved(resolve);
  field.resolve = access || (productType && !record) ? guarded(resolve, access) : resolve;
  field.subscribe &&= guarded(confirming(Object(field).subscribe), access);
  field.extensions = { ...field.extensions, access, listSize: { nodes: listSize } };
}

/** A type's own functions get the same context as resolvers do. */
export function adoptType(type: GraphQLNamedType): void {
  for (const step of ['resolveType', 'isTypeOf']) {
    const own = Reflect.get(type, step);
    if (!own) continue;
    Reflect.set(type, step, (value: unknown, context: object, ...rest: unknown[]) =>
      callExtension(contextIn(context), 'read', (shown) => own(value, shown, ...rest)),
    );
  }
}
