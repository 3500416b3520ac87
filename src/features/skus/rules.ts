import { randomBytes } from 'node:crypto';
import { z } from 'zod';
import { searchable } from '../../db/fold.ts';
import { MAX_INT, type Sku } from '../../db/models.ts';
import type { UserError } from '../../graphql/user-errors.ts';
import { inputError } from '../../graphql/user-errors.ts';
import { EVERYTHING, type Visibility } from '../../graphql/viewer.ts';
import type { Subject } from '../../records/changes/log.ts';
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

export const skuRules = perLimits(({ maxSkuTitle }) =>
  z.object({
    title: filledText(maxSkuTitle),
    image: boundedText(2000)
      .nullable()
      .transform((image) => image || null),
    listPrice: cents,
    salePrice: cents,
    initialStock: count(0),
    startsAt: storableTime.nullable(),
    endsAt: storableTime.nullable(),
    perBuyerLimit: count(1),
  }),
);

export type SkuInput = Input<ReturnType<typeof skuRules>>;

/** Each price defaults to the other. */
export function withSkuDefaults(input: SkuInput): object {
  const price = input.salePrice ?? input.listPrice ?? '0';
  return withDefaults(input, {
    image: null,
    listPrice: price,
    salePrice: price,
    startsAt: null,
    endsAt: null,
    perBuyerLimit: 1,
  });
}

export function windowError({ startsAt, endsAt }: Pick<SkuInput, 'startsAt' | 'endsAt'>): UserError | undefined {
  return startsAt && endsAt && endsAt <= startsAt
    ? inputError('endsAt', 'must be after the start of the sale')
    : undefined;
}

/** What is wrong with moving a SKU's stock by this many units, as the end of a sentence. */
export function stockMoveFault({ initialStock, remainingStock }: Sku, by: number): string | undefined {
  if (initialStock + by > MAX_INT) return `would take the stock past ${MAX_INT}`;
  if (remainingStock + by >= 0) return undefined;
  return `would take the stock below zero: ${initialStock - remainingStock} sold, ${remainingStock} left`;
}

export function foldedSku({ title }: Pick<Sku, 'title'>): { searchText: string } {
  return { searchText: searchable(title) };
}

export function newSaleKey(): string {
  return randomBytes(16).toString('hex');
}
