import { randomBytes } from 'node:crypto';
import { z } from 'zod';
import { searchable } from '../../db/fold.ts';
import { MAX_INT, type Sku } from '../../db/models.ts';
import { formatCents } from '../../graphql/money.ts';
import type { UserError } from '../../graphql/user-errors.ts';
import { argumentError, inputError, UserErrors } from '../../graphql/user-errors.ts';
import { EVERYTHING, type Visibility } from '../../graphql/viewer.ts';
import type { Subject } from '../../records/changes/log.ts';
import { metadataRule } from '../../records/metadata.ts';
import {
  boundedText,
  cents,
  count,
  filledText,
  type Input,
  perLimits,
  storableTime,
  withDefaults,
} from '../../records/validation.ts';

export const visibleSkus: Visibility<Sku> = () => EVERYTHING;

export const skuChanges: Subject = {
  name: 'SKU',
  type: 'Sku',
  description: 'SKUs. Purchases that commit together are one change of the stock.',
  visibleTo: visibleSkus,
  scope: [],
};

export const skuRules = perLimits((limits) =>
  z.object({
    title: filledText(limits.maxSkuTitle),
    image: boundedText(2000)
      .nullable()
      .transform((image) => image || null),
    listPrice: cents,
    salePrice: cents,
    initialStock: count(0),
    startsAt: storableTime.nullable(),
    endsAt: storableTime.nullable(),
    perBuyerLimit: count(1),
    metadata: metadataRule(limits),
    payWithin: count(1).nullable(),
  }),
);

export type SkuInput = Input<ReturnType<typeof skuRules>>;

export interface AlbumLink {
  /** A restId; null unlinks. */
  albumId?: string | null;
}

/** The list price defaults to the album's, and then each price to the other. */
export function withSkuDefaults(input: SkuInput, album?: { price: bigint } | null): object {
  const price = input.listPrice ?? (album ? formatCents(album.price) : (input.salePrice ?? '0'));
  return withDefaults(input, {
    image: null,
    listPrice: price,
    salePrice: price,
    startsAt: null,
    endsAt: null,
    perBuyerLimit: 1,
    metadata: {},
    payWithin: null,
  });
}

/** The prices that were sent, or else those of a SKU that is there. */
export function pricesIn({ listPrice, salePrice }: SkuInput, sku?: Sku): Pick<SkuInput, 'listPrice' | 'salePrice'> {
  return {
    listPrice: listPrice ?? (sku && formatCents(sku.listPrice)),
    salePrice: salePrice ?? (sku && formatCents(sku.salePrice)),
  };
}

export function windowError({ startsAt, endsAt }: Pick<SkuInput, 'startsAt' | 'endsAt'>): UserError | undefined {
  return startsAt && endsAt && endsAt <= startsAt
    ? inputError('endsAt', 'must be after the start of the sale')
    : undefined;
}

/** What is wrong with moving a SKU's stock by this many units, as the end of a sentence. */
export function stockMoveFault(
  { initialStock, remainingStock }: Pick<Sku, 'initialStock' | 'remainingStock'>,
  by: number,
): string | undefined {
  if (initialStock + by > MAX_INT) return `would take the stock past ${MAX_INT}`;
  if (remainingStock + by >= 0) return undefined;
  return `would take the stock below zero: ${initialStock - remainingStock} sold, ${remainingStock} left`;
}

export function movedStock(sku: Sku, by: number): Pick<Sku, 'initialStock' | 'remainingStock'> {
  return { initialStock: sku.initialStock + by, remainingStock: sku.remainingStock + by };
}

/** Refuses a `by` argument that the stock cannot move by. */
export function requireMovable(sku: Pick<Sku, 'initialStock' | 'remainingStock'>, by: number): void {
  const fault = stockMoveFault(sku, by);
  if (fault) throw new UserErrors({ ...argumentError('by', fault), remaining: sku.remainingStock });
}

export function foldedSku({ title }: Pick<Sku, 'title'>): { searchText: string } {
  return { searchText: searchable(title) };
}

export function newSaleKey(): string {
  return randomBytes(16).toString('hex');
}
