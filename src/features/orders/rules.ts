import { z } from 'zod';
import type { Order, Sku } from '../../db/models.ts';
import type { Store } from '../../graphql/environment.ts';
import { formatCents } from '../../graphql/money.ts';
import type { UserError } from '../../graphql/user-errors.ts';
import { inputError } from '../../graphql/user-errors.ts';
import { EVERYTHING, NOTHING, type Visibility } from '../../graphql/viewer.ts';
import type { Subject } from '../../records/changes/log.ts';
import { cents, count, filledText } from '../../records/validation.ts';
import { saleStatus } from '../skus/status.ts';

/** Checkouts have the same rule. */
export const visibleOrders: Visibility<Pick<Order, 'id' | 'buyerId'>> = (viewer) => {
  if (viewer.role === 'VISITOR') return NOTHING;
  return viewer.role === 'ADMIN' ? EVERYTHING : { buyerId: viewer.id };
};

export const orderChanges: Subject = {
  name: 'ORDER',
  type: 'Order',
  description: 'Orders.',
  visibleTo: visibleOrders,
  scope: ['buyerId'],
};

export const purchaseRules = z.object({
  quantity: count(1),
  expectedPrice: cents.optional(),
  saleKey: z.string().optional(),
  idempotencyKey: filledText(255).optional(),
});

export interface Purchase extends z.output<typeof purchaseRules> {
  skuRestId: string;
  buyerId: number;
  /** How many of their orders for one SKU the buyer may have cancelled. */
  maxCancelled: number;
  store: Store;
}

const hasWrongKey = (sku: Sku, { saleKey }: Purchase): boolean => saleKey !== undefined && saleKey !== sku.saleKey;

/** Why nobody could make this purchase now. */
export function saleError(sku: Sku, purchase: Purchase, now: Date): UserError | undefined {
  const { startsAt, endsAt, remainingStock: remaining } = sku;
  const status = saleStatus(sku, now);
  if (status === 'UPCOMING' && startsAt)
    return { code: 'SALE_NOT_STARTED', message: `The sale starts at ${startsAt.toISOString()}`, startsAt };
  if (status === 'ENDED') return { code: 'SALE_ENDED', message: `The sale ended at ${endsAt?.toISOString()}` };
  if (hasWrongKey(sku, purchase)) return inputError('saleKey', "is not this sale's key", 'WRONG_SALE_KEY');
  if (purchase.quantity <= remaining) return undefined;
  return { code: 'SOLD_OUT', message: remaining === 0 ? 'Sold out: 0 left' : `Only ${remaining} left`, remaining };
}

const expectsOther = (price: bigint, { expectedPrice }: Purchase): boolean => (expectedPrice ?? price) !== price;

export function priceError({ salePrice: price }: Sku, purchase: Purchase): UserError | undefined {
  if (!expectsOther(price, purchase)) return undefined;
  return {
    ...inputError('expectedPrice', `is not the price, which is now ${formatCents(price)}`, 'PRICE_CHANGED'),
    price,
  };
}

/** Why a buyer who already holds `held` units may not make this purchase. */
export function allowanceError({ perBuyerLimit }: Sku, { quantity }: Purchase, held: number): UserError | undefined {
  const remaining = Math.max(0, perBuyerLimit - held);
  if (quantity <= remaining) return undefined;
  return {
    code: 'LIMIT_REACHED',
    message: `The limit is ${perBuyerLimit} for each buyer, so you may buy ${remaining || 'no'} more`,
    remaining,
  };
}

/** Why a purchase is no retry of the order that has its idempotency key. */
export function retryError(
  first: Pick<Order, 'skuId' | 'quantity' | 'unitPrice'>,
  sku: Sku,
  purchase: Purchase,
): UserError | undefined {
  const isSame = first.skuId === sku.id && first.quantity === purchase.quantity;
  if (isSame && !hasWrongKey(sku, purchase) && !expectsOther(first.unitPrice, purchase)) return undefined;
  return inputError('idempotencyKey', 'was already used for a purchase with other arguments', 'IDEMPOTENCY_KEY_REUSED');
}
