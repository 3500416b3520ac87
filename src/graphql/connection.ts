import type { ObjectRef } from '@pothos/core';
import type { GraphQLResolveInfo } from 'graphql';
import { type BuilderTypes, builder } from './builder.ts';
import type { Context } from './context.ts';
import { Keyset, type SortColumn } from './keyset.ts';
import { planTexts, type Skippable, unselected } from './long-texts.ts';
import { erased, type NodeType, type StoredRow } from './node.ts';
import { Page, type PageArgs, type PageSource } from './page.ts';
import { withLongTexts } from './page-texts.ts';
import { namesUnder } from './selected-names.ts';

export interface Edge<Row extends StoredRow> {
  node: Row;
  keyset: Keyset<Row>;
}

export interface Connection<Row extends StoredRow, OrderName extends string> {
  ref: ObjectRef<BuilderTypes, Page<Row>>;
  edgeRef: ObjectRef<BuilderTypes, Edge<Row>>;
  edge(node: Row): Edge<Row>;
  /** With `info`, a long text is not read just because another part of the operation selects it. */
  page(
    context: Context,
    args: PageArgs & { orderBy?: OrderName | null },
    source: PageSource<Row>,
    info?: GraphQLResolveInfo,
  ): Page<Row>;
}

type Orders<Row, OrderName extends string> = Record<OrderName, SortColumn<Row> & { description: string }>;

export const BY_AGE = {
  OLDEST: { column: 'createdAt', kind: 'time', description: 'Oldest first.' },
  NEWEST: { column: 'createdAt', kind: 'time', descending: true, description: 'Newest first.' },
} as const;

export const BY_TITLE = {
  TITLE_ASC: { column: 'sortTitle', kind: 'text', description: 'From A to Z, ignoring case and accents.' },
  TITLE_DESC: {
    column: 'sortTitle',
    kind: 'text',
    descending: true,
    description: 'From Z to A, ignoring case and accents.',
  },
} as const;

/** For records that are never imported, so that their ids follow their age. */
export const BY_INSERTION = { OLDEST: { column: 'id', kind: 'id', description: 'Oldest first.' } } as const;

export const BY_INSERTION_EITHER_WAY = {
  ...BY_INSERTION,
  NEWEST: { column: 'id', kind: 'id', descending: true, description: 'Newest first.' },
} as const;

export const pageArgs = builder.args((t) => ({
  first: t.int({ description: 'How many records to return from the start: 20 by default, 100 at most.' }),
  after: t.string({ description: 'Only the records after this cursor.' }),
  last: t.int({ description: 'How many records to return from the end: 100 at most.' }),
  before: t.string({ description: 'Only the records before this cursor.' }),
  offset: t.int({
    description: 'How many records to skip, for numbered pages. Cursors are faster and never skip or repeat.',
  }),
}));

const PageInfo = builder
  .objectRef<Pick<Page<StoredRow>, 'hasNextPage' | 'hasPreviousPage' | 'cursorAt'>>('PageInfo')
  .implement({
    description: 'Where a page stands in its list.',
    fields: (t) => ({
      hasNextPage: t.boolean({
        description: 'Whether records follow this page.',
        resolve: (page) => page.hasNextPage(),
      }),
      hasPreviousPage: t.boolean({
        description: 'Whether records precede this page.',
        resolve: (page) => page.hasPreviousPage(),
      }),
      startCursor: t.string({
        description: "The first record's cursor.",
        nullable: true,
        resolve: (page) => page.cursorAt(0),
      }),
      endCursor: t.string({
        description: "The last record's cursor.",
        nullable: true,
        resolve: (page) => page.cursorAt(-1),
      }),
    }),
  });

/** Defines the `…Connection` and `…Edge` types of a node type. The first order is the default. */
export function connection<Row extends StoredRow, OrderName extends string>(
  node: NodeType<Row>,
  orders: Orders<Row, OrderName>,
  skippable: Skippable<Row> = node.skippable,
): Connection<Row, OrderName> {
  const { name, ref: nodeRef } = node;
  const usual = Object.keys(orders)[0] as OrderName;
  const keyset = (order?: OrderName | null): Keyset<Row> =>
    new Keyset(`${name}.${order ?? usual}`, orders[order ?? usual]);

  const edgeRef = builder.objectRef<Edge<Row>>(`${name}Edge`);
  builder.objectType(edgeRef, {
    description: `One ${name} and its place in a list.`,
    fields: (t) => ({
      cursor: t.string({
        description: 'Pass it as `after` or `before`, with the same order.',
        resolve: (edge) => edge.keyset.cursorOf(edge.node),
      }),
      node: t.field({ description: 'The record.', type: erased(nodeRef), resolve: (edge) => edge.node }),
    }),
  });

  const ref = builder.objectRef<Page<Row>>(`${name}Connection`);
  builder.objectType(ref, {
    description: `A page of ${name} records.`,
    fields: (t) => ({
      edges: t.field({
        description: 'The records, with their cursors.',
        type: [edgeRef],
        extensions: { listSize: 'page' },
        resolve: async (page) => (await page.rows()).map((row) => ({ node: row, keyset: page.keyset })),
      }),
      nodes: t.field({
        description: 'The records.',
        type: [nodeRef],
        extensions: { listSize: 'page' },
        resolve: (page) => page.rows(),
      }),
      pageInfo: t.field({ description: 'Where this page stands.', type: PageInfo, resolve: (page) => page }),
      totalCount: t.int({
        description: 'How many records match the filter, on all pages.',
        resolve: (page) => page.totalCount(),
      }),
    }),
  });

  return {
    ref,
    edgeRef,
    edge: (row) => ({ node: row, keyset: keyset() }),
    page(context, args, source, info) {
      const names = info ? namesUnder(info) : context.selectedNames;
      const { omit, rowSize } = planTexts(node.longTexts, names, context.limits);
      Object.assign(omit, unselected(skippable, context.selectedNames));
      const { [orders[args.orderBy ?? usual].column]: _sorted, ...unread } = omit;
      const order = keyset(args.orderBy);
      return new Page(
        order,
        rowSize > 0 ? withLongTexts(source, { context, node, order, rowSize }) : source,
        args,
        context.limits,
        unread,
      );
    },
  };
}

/** The `…Order` enum for a connection's `orderBy`. */
export function orderEnum<OrderName extends string>(name: string, orders: Record<OrderName, { description: string }>) {
  const values = Object.entries<{ description: string }>(orders).map(([order, { description }]) => [
    order,
    { description },
  ]);
  return builder.enumType(`${name}Order`, {
    description: 'The order of a list. The order of insertion breaks ties, reversed where the order descends.',
    values: Object.fromEntries(values) as Record<OrderName, { value: OrderName }>,
  });
}
