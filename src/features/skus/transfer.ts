import type { z } from 'zod';
import type { Sku } from '../../db/models.ts';
import { formatCents, toCents } from '../../graphql/money.ts';
import { inputError, UserErrors } from '../../graphql/user-errors.ts';
import { type ImportRun, idColumn, TIME_COLUMNS, type TransferSpec } from '../../records/transfer-spec.ts';
import { count, perLimits, validate } from '../../records/validation.ts';
import { importedCurrencyErrors } from '../shop/prices.ts';
import { keepSales } from './history.ts';
import {
  type AlbumLink,
  foldedSku,
  newSaleKey,
  pricesIn,
  type SkuInput,
  skuChanges,
  skuRules,
  stockMoveFault,
  windowError,
  withSkuDefaults,
} from './rules.ts';
import { linkOf } from './writes.ts';

/** A file names the album by its restId. */
type Link = { albumId: string | null; albumRowId: number | null };
type Stored = Omit<Sku, 'albumId'> & Link;
type Stock = Pick<Sku, 'remainingStock' | 'soldBeforeImport'>;
type Values = z.output<ReturnType<typeof skuRules>> & Stock & Pick<Sku, 'saleKey'> & Link;

const rules = perLimits((limits) => skuRules(limits).extend({ remainingStock: count(0).optional() }));

/** A file that gives only what is left may give more than there was. */
function restocked({ initialStock, orderedStock }: Stored, remaining: unknown): number {
  return orderedStock === 0 && Number.isInteger(remaining) ? Math.max(initialStock, Number(remaining)) : initialStock;
}

/** What is missing from the stock, and is in no order here, was sold before the import. */
function stockOf(
  initialStock: number,
  remaining: number | undefined,
  existing: Stored | undefined,
  run: ImportRun,
): Stock {
  // A file is older than the orders placed here, so its figure would put sold units back on sale.
  if (existing && (remaining === undefined || existing.orderedStock > 0)) {
    const by = initialStock - existing.initialStock;
    const fault = stockMoveFault(existing, by);
    if (fault) throw new UserErrors(inputError('initialStock', fault));
    const remainingStock = existing.remainingStock + by;
    if (remaining !== undefined && remaining !== remainingStock)
      run.note('For SKUs that have orders here, the remaining stock follows the orders, not the file.');
    return { remainingStock, soldBeforeImport: existing.soldBeforeImport };
  }
  const remainingStock = remaining ?? initialStock;
  if (remainingStock > initialStock)
    throw new UserErrors(inputError('remainingStock', `must not be more than the initial stock, ${initialStock}`));
  return { remainingStock, soldBeforeImport: initialStock - remainingStock };
}

export const skuTransfer: TransferSpec<Stored, Values> = {
  name: 'skus',
  table: 'Sku',
  subject: skuChanges,
  exported: { kind: 'SALE' },
  columns: {
    ...idColumn('digits', 'sku_id'),
    title: { type: 'text', aliases: ['sku_title'], required: true },
    image: { type: 'text', aliases: ['sku_image'], clearable: true },
    listPrice: {
      type: 'money',
      aliases: ['sku_price', 'regular_price'],
      spareAlias: 'price',
      standIn: 'salePrice',
      usualName: 'price',
    },
    salePrice: {
      type: 'money',
      aliases: ['cost_price', 'price'],
      // The Gin service sells at its `cost_price`.
      falseFriend: {
        alias: 'cost_price',
        beside: 'sku_price',
        meaning: 'what the shop paid, and not what a buyer pays',
      },
      standIn: 'listPrice',
      usualName: 'price',
    },
    initialStock: { type: 'count', aliases: ['raw_stock'], standIn: 'remainingStock', usualName: 'stock' },
    remainingStock: { type: 'count', aliases: ['stock_count', 'stock'], standIn: 'initialStock' },
    startsAt: { type: 'time', aliases: ['start_time', 'start', 'starts'], clearable: true },
    endsAt: { type: 'time', aliases: ['end_time', 'end', 'ends'], clearable: true, isEnd: true },
    perBuyerLimit: { type: 'count' },
    ...TIME_COLUMNS,
    albumId: { type: 'id', clearable: true },
    metadata: { type: 'json', clearable: true },
    payWithin: { type: 'count', clearable: true },
  },
  async find(client, query) {
    const skus = await client.sku.findMany({ ...query, include: { album: { select: { restId: true } } } });
    return skus.map(({ album, ...sku }) => ({ ...sku, albumId: album?.restId ?? null, albumRowId: sku.albumId }));
  },
  async check(input, existing, run) {
    if (existing?.kind === 'REGULAR')
      throw new UserErrors(inputError('restId', "belongs to an album's stock", 'TAKEN'));
    const { albumId = null }: AlbumLink = { ...existing, ...input };
    const [album, linkError] = await linkOf(run.client, { albumId });
    if (existing && input.listPrice && !input.salePrice && toCents(String(input.listPrice)) !== existing.listPrice)
      run.note('Some SKUs get a new list price, but sell at their old sale price, since the file gives none.');
    const isPriceless = !existing && !album && !linkError && !input.salePrice && !input.listPrice;
    const merged: SkuInput = existing
      ? {
          ...existing,
          listPrice: formatCents(existing.listPrice),
          salePrice: formatCents(existing.salePrice),
          metadata: JSON.parse(existing.metadata),
          initialStock: restocked(existing, input.remainingStock),
          ...input,
        }
      : withSkuDefaults(Object({ initialStock: input.remainingStock, ...input }), album);
    const { remainingStock, ...values } = validate(
      rules(run.limits),
      { ...merged, remainingStock: input.remainingStock },
      [
        isPriceless && inputError('salePrice', 'is required'),
        windowError(merged),
        linkError,
        ...(await importedCurrencyErrors(run, pricesIn(input))),
      ],
    );
    return {
      ...values,
      ...stockOf(values.initialStock, remainingStock, existing, run),
      saleKey: existing?.saleKey ?? newSaleKey(),
      albumId,
      albumRowId: album?.id ?? null,
    };
  },
  withdrawal: ({ initialStock, remainingStock }) => ({ initialStock: initialStock - remainingStock }),
  lacks: ({ initialStock, version }, field) => field.endsWith('Stock') && initialStock === 0 && version === 1,
  columnsFor: ({ albumRowId, ...values }) => ({ ...values, ...foldedSku(values), albumId: albumRowId }),
  beforeUpdate: (edit, sales) =>
    keepSales(
      edit,
      'UPDATED',
      sales.map((sale) => ({ ...sale, albumId: sale.albumRowId })),
    ),
  update: (tx, id, data) => tx.sku.update({ where: { id }, data }),
};
