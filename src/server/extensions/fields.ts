import {
  defaultFieldResolver,
  type GraphQLField,
  type GraphQLFieldResolver,
  type GraphQLInterfaceType,
  type GraphQLObjectType,
  type GraphQLOutputType,
  getNamedType,
  getNullableType,
  isLeafType,
  isListType,
  isNonNullType,
} from 'graphql';
import { mapAsyncIterator } from 'graphql-yoga';
import { guarded, notingSaved } from '../../graphql/access-plugin.ts';
import type { Context } from '../../graphql/context.ts';
import { asThrownOnPurpose, tooComplex } from '../../graphql/errors.ts';
import type { Limits } from '../../graphql/limits.ts';
import { confirmViewer } from '../../records/changes/follow.ts';
import { checked, FIELD } from './keys.ts';
import { isRecordType, rowFor, viewOf } from './records.ts';
import { callExtension } from './scope.ts';

type Field = GraphQLField<unknown, object>;
type Resolver<Value = Context> = GraphQLFieldResolver<unknown, Value>;

/** A root type, a record, or else one of the extension's own. */
interface Owner {
  type: GraphQLObjectType | GraphQLInterfaceType;
  isRoot: boolean;
  /** As the product has it. */
  record: GraphQLObjectType | undefined;
}

/** A failure stands in its list as a value, so that it costs only its own item. */
const settled = (item: unknown): Promise<unknown> =>
  Promise.resolve(item).catch((error) => (error instanceof Error ? error : new Error(String(error))));

/** Loads the records in a resolver's value, and counts its text. A list leaves out a record that is absent. */
async function completed(value: unknown, type: GraphQLOutputType, context: Context, most: number): Promise<unknown> {
  const own = getNullableType(type);
  if (value == null || value instanceof Error) return asThrownOnPurpose(value);
  if (isListType(own)) {
    if (typeof value !== 'object' || !(Symbol.iterator in value)) return value;
    const items = await context.deadline.within(Promise.all(Array.from(value as Iterable<unknown>, settled)));
    if (!isLeafType(getNamedType(own)) && items.flat(Infinity).length > most)
      throw tooComplex(`The list has more than its ${most} objects (listSize, or GIMLET_MAX_PAGE_SIZE).`);
    const done = await Promise.all(items.map((item) => completed(item, own.ofType, context, most)));
    return isNonNullType(own.ofType) ? done.filter((item, index) => item !== null || items[index] === null) : done;
  }
  if (isRecordType(own) || own.name === 'Node') return rowFor(own, value, context);
  return typeof value === 'string' ? context.meter.countReturned(value) : value;
}

/** Like the product's, such a stream ends when its caller's credential does. */
function confirming(subscribe: Resolver<object>): Resolver {
  return async (root, args, context, info) =>
    mapAsyncIterator(
      (await callExtension(context, 'stream', (shown) => subscribe(root, args, shown, info))) as AsyncIterable<unknown>,
      (event) => confirmViewer(context).then(() => event),
      (error: unknown) => Promise.reject(asThrownOnPurpose(error)),
    );
}

/** An interface's options hold for a type that declares the field again. */
function optionsOf({ name }: Field, { type }: Owner): ReturnType<typeof FIELD.parse> {
  const declared = [...type.getInterfaces(), type].map((each) => each.getFields()[name]?.extensions.pothosOptions);
  return checked(FIELD, Object.assign({}, ...declared), `${type}.${name}`);
}

/** Puts a field that an extension has added under the product's rules of access, caching and size. */
export function adoptField(field: Field, owner: Owner, limits: Limits): void {
  const { isRoot, record } = owner;
  // A field of the extension's own type lasts as long as the one that led to it.
  const { access, listSize = limits.maxPageSize, cacheFor = isRoot || record ? 0 : Infinity } = optionsOf(field, owner);
  const isWrite = owner.type.name === 'Mutation';
  const privateTo = access ? undefined : record?.extensions.record?.privateTo;
  const view = record && viewOf(record);
  const { resolve: own = defaultFieldResolver, subscribe } = field;

  const run: Resolver = async (row, args, context, info) => {
    context.freshness.endAtNextWrite();
    if (cacheFor < Infinity) context.freshness.endAt(new Date(context.now().getTime() + cacheFor * 1000));
    if (privateTo && !privateTo(context.viewer, row)) return null;
    const parent = view ? await view(row, context, info) : row;
    const value = await callExtension(context, isWrite ? 'write' : 'read', (shown) => own(parent, args, shown, info));
    return completed(value, field.type, context, listSize);
  };
  const resolve = isWrite ? notingSaved(run) : run;
  Object.assign(field, {
    resolve: access || isRoot ? guarded(resolve, access) : resolve,
    subscribe: subscribe && guarded(confirming(subscribe), access),
    extensions: { ...field.extensions, access, listSize: { nodes: listSize } },
  });
}
