import type { ObjectFieldsShape, ObjectRef } from '@pothos/core';
import type { LookUp } from '../db/database.ts';
import { indexBy } from '../db/merger.ts';
import { type Client, isStorable } from '../db/models.ts';
import { type BuilderTypes, builder } from './builder.ts';
import type { Context } from './context.ts';
import { badInput } from './errors.ts';
import { decodeId, encodeId, MAX_ID_LENGTH } from './ids.ts';
import { type LongTexts, planTexts, type Skippable, unselected } from './long-texts.ts';
import { ALL_NAMES } from './selected-names.ts';
import { isVisible, type Viewer, type Visibility } from './viewer.ts';

export interface StoredRow {
  id: number;
  restId?: string;
}

export interface NodeType<Row> {
  name: string;
  ref: ObjectRef<BuilderTypes, Row>;
  /** The restId in an argument, which may hold either kind of id. */
  restIdIn(id: string): string;
  /** The record with this restId, if the viewer may see it. */
  load: Load<Row>;
  /** Makes a `load` for another unique column. */
  loadBy(find: Find<Row>, keyOf: (row: Row) => string): Load<Row>;
  longTexts: LongTexts<Row>;
  skippable: Skippable<Row>;
}

type Load<Row> = (context: Context, key: string) => Promise<Row | null>;

/** `omit` is Prisma's. Its type hides the columns, so that the rows keep their model's type. */
type Find<Row> = (client: Client, keys: string[], omit: object) => Promise<Row[]>;

interface NodeOptions<Row> {
  description: string;
  visibleTo: Visibility<Row>;
  privateTo?: (viewer: Viewer, row: Row) => boolean;
  find: Find<Row>;
  longTexts?: LongTexts<Row>;
  skippable?: Skippable<Row>;
  fields: ObjectFieldsShape<BuilderTypes, Row>;
}

declare module 'graphql' {
  interface GraphQLFieldExtensions<_TSource, _TContext, _TArgs> {
    /** Set on a scalar field that takes a read of its own. */
    isLookedUp?: boolean;
  }

  interface GraphQLObjectTypeExtensions<_TSource, _TContext> {
    /** Set on a node type, for the fields that extensions add to it. */
    record?: { longFields: string[]; privateTo?(viewer: Viewer, row: _TSource): boolean };
  }
}

const ID_DESCRIPTION = 'An opaque id, unique among all types.';

const loaders = new Map<string, (context: Context, restId: string) => Promise<object | null>>();

export const Node = builder.interfaceRef<object>('Node').implement({
  description: 'A record that `node` can fetch by its id.',
  fields: (t) => ({ id: t.id({ description: ID_DESCRIPTION }) }),
});

/** Pothos cannot check a resolver against a row type that is still generic. */
export function erased<Row>(ref: ObjectRef<BuilderTypes, Row>): ObjectRef<BuilderTypes, object> {
  return ref as ObjectRef<BuilderTypes, object>;
}

/** For `loadBy` on the row id, which is what links hold. */
export const rowIdOf = ({ id }: StoredRow): string => String(id);

export function restIdOf(row: StoredRow): string {
  return row.restId ?? String(row.id);
}

/** Defines a type with ids, and the one way to load it. */
export function nodeType<Row extends StoredRow>(name: string, options: NodeOptions<Row>): NodeType<Row> {
  const { description, privateTo, visibleTo, find, fields, longTexts = {}, skippable = {} } = options;
  const ref = builder.objectRef<Row>(name);
  const longFields = Object.values<LongTexts<Row>[keyof Row]>(longTexts).flatMap((text) => text?.fields ?? []);
  builder.objectType(ref, { description, privateTo, extensions: { record: { longFields, privateTo } } });
  ref.addInterfaces([Node]);
  builder.objectFields(ref, fields);
  builder.objectFields(ref, (t) => ({
    id: t.id({
      description: ID_DESCRIPTION,
      access: privateTo && 'VISITOR',
      resolve: (row) => encodeId(name, restIdOf(row)),
    }),
    restId: t.string({
      description: 'The id that the REST routes use.',
      access: privateTo && 'VISITOR',
      resolve: restIdOf,
    }),
  }));

  function loadBy(find: Find<Row>, keyOf: (row: Row) => string): Load<Row> {
    // Operations that leave out the same columns share a query.
    const queries = new Map<string, LookUp<string, Row>>();
    function queryWithout(omit: object): LookUp<string, Row> {
      const omitted = Object.keys(omit).join();
      const query: LookUp<string, Row> =
        queries.get(omitted) ??
        (async (client, keys) => indexBy(await find(client, keys.filter(isStorable), omit), keyOf));
      queries.set(omitted, query);
      return query;
    }
    type Plan = [query: LookUp<string, Row>, rowSize: number];
    const plans = new WeakMap<object, Plan>();
    function planFor({ selectedNames: names, limits }: Context): Plan {
      const { omit, rowSize } = planTexts(longTexts, names, limits);
      const plan: Plan = [queryWithout({ ...omit, ...unselected(skippable, names) }), rowSize];
      // Any other names are those of one operation, and so of one server's limits.
      if (names !== ALL_NAMES) plans.set(names, plan);
      return plan;
    }

    return async (context, key) => {
      const [query, rowSize] = plans.get(context.selectedNames) ?? planFor(context);
      const row = await context.loader.lookUp(query, key, rowSize);
      // The query is shared between viewers, so each checks visibility for itself afterwards.
      return row && isVisible(row, visibleTo(context.viewer)) ? row : null;
    };
  }

  const load = loadBy(find, restIdOf);
  loaders.set(name, load);
  return { name, ref, restIdIn: (id) => restIdFor(name, id), load, loadBy, longTexts, skippable };
}

/** The records that are there. One may have gone since its link was read. */
export async function present<Row>(loads: Promise<Row | null>[]): Promise<Row[]> {
  return (await Promise.all(loads)).filter((row) => row !== null);
}

/** The restId in either kind of id, of any type. */
export function anyRestId(id: string): string {
  const decoded = decodeId(id);
  return decoded && loaders.has(decoded.type) ? decoded.restId : id;
}

/** The restId in an argument that names a record of `type` by either kind of id. */
export function restIdFor(type: string, id: string): string {
  const decoded = decodeId(id);
  const isNodeId = decoded && loaders.has(decoded.type);
  if (isNodeId && decoded.type !== type) throw badInput(`This id belongs to the type ${decoded.type}, not ${type}.`);
  const restId = isNodeId ? decoded.restId : id;
  // No record has an empty id, and text that cannot be stored must not reach a query.
  return restId.length <= MAX_ID_LENGTH && isStorable(restId) ? restId : '';
}

export async function loadNode(context: Context, id: string): Promise<object | null> {
  const decoded = decodeId(id);
  const load = decoded && loaders.get(decoded.type);
  if (!decoded || !load)
    throw badInput('This is not the `id` of a node. A restId works only in a field that knows its type.');
  const row = await load(context, decoded.restId);
  return row && { ...row, __typename: decoded.type };
}

/** A page's worth at a time, so that the limits on time and text can stop a long list. */
async function loadNodes(context: Context, ids: string[]): Promise<(object | null)[]> {
  const { maxPageSize } = context.limits;
  // A failure stands in the list as a value, because graphql-jit drops a last item that rejects.
  const load = (id: string): Promise<object | null> => loadNode(context, id).catch((error: Error) => error);
  const nodes = [];
  for (let start = 0; start < ids.length; start += maxPageSize) {
    // Only the turn is taken here, because a look-up of long texts waits for one of its own.
    await context.loader.inTurn(async () => {});
    nodes.push(...(await Promise.all(ids.slice(start, start + maxPageSize).map(load))));
  }
  return nodes;
}

builder.queryFields((t) => ({
  node: t.field({
    description: 'Any record, by its id.',
    access: 'VISITOR',
    type: Node,
    nullable: true,
    args: { id: t.arg.id({ required: true, description: "The record's `id`." }) },
    resolve: (_, { id }, context) => loadNode(context, id),
  }),
  nodes: t.field({
    description: 'Records of any types, in the order of their ids, with null for each absent one.',
    access: 'VISITOR',
    type: [Node],
    extensions: { listSize: { argument: 'ids' } },
    nullable: { list: false, items: true },
    args: { ids: t.arg.idList({ required: true, description: "The records' `id`s." }) },
    resolve: (_, { ids }, context) => loadNodes(context, ids),
  }),
}));
