import { countRows } from '../../db/counters.ts';
import { type Prisma, rowIds, type Sku as SkuRow } from '../../db/models.ts';
import { builder } from '../../graphql/builder.ts';
import { BY_AGE, connection, orderEnum, pageArgs } from '../../graphql/connection.ts';
import type { Context } from '../../graphql/context.ts';
import { nodeType, rowIdOf } from '../../graphql/node.ts';
import { DESCRIBE, idArg, VERSION_COLUMNS, versionFields } from '../../records/fields.ts';
import { filterText, isUnfiltered, searchFilter } from '../../records/filters.ts';
import { METADATA_TEXT, metadataField } from '../../records/metadata.ts';
import { coverUrl } from '../uploads/covers.ts';
import { visibleSkus } from './rules.ts';
import { nextStatusChange, type SaleStatus, saleStatus, skusWithStatus } from './status.ts';

const SaleStatusEnum = builder.enumType('SaleStatus', {
  description: 'Where a sale stands now.',
  values: {
    UPCOMING: { description: 'It has not started.' },
    LIVE: { description: 'It is open, and units are left.' },
    SOLD_OUT: { description: 'It is open, but no unit is left.' },
    ENDED: { description: 'Its end has passed.' },
  },
});

const SkuKind = builder.enumType('SkuKind', {
  description: 'How a SKU sells.',
  values: {
    SALE: { description: 'A flash sale, with its own price, window and limit.' },
    REGULAR: { description: "An album's ordinary stock. Its title, picture and price follow the album." },
  },
});

export const ABOUT_PAY_WITHIN =
  'Seconds. An order from `skuPurchase` that has joined no checkout by then is cancelled. Null is never.';

function statusNow(sku: SkuRow, context: Context): SaleStatus {
  const now = context.now();
  const change = nextStatusChange(sku, now);
  if (change) context.freshness.endAt(change);
  return saleStatus(sku, now);
}

export const Sku = nodeType<SkuRow>('Sku', {
  description: "What can be bought: a flash sale, or an album's ordinary stock.",
  visibleTo: visibleSkus,
  find: (client, restIds, omit) => client.sku.findMany({ where: { restId: { in: restIds } }, omit }),
  longTexts: METADATA_TEXT,
  fields: (t) => ({
    kind: t.expose('kind', { type: SkuKind, description: 'Whether it is a sale.' }),
    title: t.exposeString('title', { description: 'What is for sale.' }),
    image: t.string({
      description: "A picture's URL.",
      nullable: true,
      resolve: ({ kind, image }, _, { prefix }) => (kind === 'REGULAR' ? coverUrl(image, prefix) : image),
    }),
    listPrice: t.expose('listPrice', { type: 'Money', description: 'The usual price.' }),
    salePrice: t.expose('salePrice', { type: 'Money', description: 'What a buyer pays.' }),
    initialStock: t.exposeInt('initialStock', { description: 'The units sold and the units left.' }),
    remainingStock: t.exposeInt('remainingStock', {
      description: 'The units left. A purchase changes this, but not `version`.',
    }),
    startsAt: t.expose('startsAt', {
      type: 'DateTime',
      nullable: true,
      description: 'When the sale opens; null if it was open from its creation.',
    }),
    endsAt: t.expose('endsAt', {
      type: 'DateTime',
      nullable: true,
      description: 'When the sale closes; null if it lasts until it is sold out.',
    }),
    perBuyerLimit: t.exposeInt('perBuyerLimit', {
      description: 'How many units one buyer may have. For a regular SKU it is the largest Int.',
    }),
    payWithin: t.exposeInt('payWithin', { nullable: true, description: ABOUT_PAY_WITHIN }),
    status: t.field({
      type: SaleStatusEnum,
      description: 'Where the sale stands now.',
      resolve: (sku, _, context) => statusNow(sku, context),
    }),
    saleKey: t.string({
      description: '32 random hex digits, shown only while the sale is LIVE.',
      nullable: true,
      resolve: (sku, _, context) => (statusNow(sku, context) === 'LIVE' ? sku.saleKey : null),
    }),
    ...metadataField(t),
    ...versionFields(t),
  }),
});

export const skuById = Sku.loadBy(
  (client, ids, omit) => client.sku.findMany({ where: { id: { in: rowIds(ids) } }, omit }),
  rowIdOf,
);

/** A SKU that has orders cannot be deleted. */
export async function soldSku(context: Context, { skuId }: { skuId: number }): Promise<SkuRow> {
  const sku = await skuById(context, String(skuId));
  if (!sku) throw new Error(`The SKU ${skuId} has orders, but is missing`);
  return sku;
}

const ORDERS = {
  ...BY_AGE,
  PRICE_ASC: { column: 'salePrice', kind: 'money', description: 'Lowest sale price first.' },
  PRICE_DESC: { column: 'salePrice', kind: 'money', descending: true, description: 'Highest sale price first.' },
} as const;

export const skuConnection = connection(Sku, ORDERS, VERSION_COLUMNS);

export const SkuOrder = orderEnum('Sku', ORDERS);

const SkuFilter = builder.inputType('SkuFilter', {
  description: 'Conditions on SKUs.',
  fields: (t) => ({
    search: t.string({ description: DESCRIBE.search('title') }),
    title: t.string({ description: 'The whole title, exactly.' }),
    status: t.field({ type: SaleStatusEnum, description: 'Where the sale stands now.' }),
    kind: t.field({ type: SkuKind, description: 'SALE unless given.' }),
  }),
});

function skusMatching(
  context: Context,
  { search, title, status, kind }: typeof SkuFilter.$inferInput,
): Prisma.SkuWhereInput {
  const now = context.now();
  // Any SKU may enter the filter at any moment.
  if (status) context.freshness.endAt(now);
  return {
    AND: [visibleSkus(context.viewer), searchFilter(context, 'Sku', search), status ? skusWithStatus(status, now) : {}],
    title: filterText('title', title),
    kind: kind ?? 'SALE',
  };
}

builder.queryFields((t) => ({
  sku: t.field({
    description: 'One SKU, of either kind.',
    access: 'VISITOR',
    type: Sku.ref,
    nullable: true,
    args: idArg,
    resolve: (_, { id }, context) => Sku.load(context, Sku.restIdIn(id)),
  }),
  skus: t.field({
    description: 'The flash sales, or with a filter the regular SKUs.',
    access: 'VISITOR',
    type: skuConnection.ref,
    args: {
      ...pageArgs,
      filter: t.arg({ type: SkuFilter, description: DESCRIBE.filter }),
      orderBy: t.arg({ type: SkuOrder, description: DESCRIBE.orderBy }),
    },
    resolve(_, args, context) {
      const { kind, ...others } = args.filter ?? {};
      const where = skusMatching(context, args.filter ?? {});
      return skuConnection.page(context, args, {
        find: (slice) => context.loader.read((client) => client.sku.findMany(slice(where))),
        count: () =>
          isUnfiltered(others)
            ? countRows(context.db, `rows:Sku:${kind ?? 'SALE'}`)
            : context.loader.read((client) => client.sku.count({ where })),
      });
    },
  }),
}));
