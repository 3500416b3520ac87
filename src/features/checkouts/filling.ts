import type { Order } from '../../db/models.ts';
import { formatCents, MAX_CENTS } from '../../graphql/money.ts';
import { inputError, type UserError, UserErrors } from '../../graphql/user-errors.ts';
import { quotaOf } from '../../records/quotas.ts';
import type { Entry, Ledger } from '../orders/ledger.ts';
import { canHold } from '../shop/currency.ts';
import type { Shop } from '../shop/profile.ts';
import { shippingTo } from '../shop/rules.ts';
import { type Basket, errorAt } from './basket.ts';

/** What a group of baskets is filled from. */
export interface Shelves {
  ledger: Ledger;
  shop: Shop;
  /** The orders that the baskets name, by restId. */
  orders: Map<string, Order>;
  now: Date;
}

export interface Filled {
  placed: Entry[];
  /** Those that were won earlier. */
  joining: Order[];
  shipping: bigint;
  total: bigint;
}

function takeLines({ ledger }: Shelves, { lines, buyer, environment }: Basket, errors: UserError[]): Entry[] {
  const maxCancelled = quotaOf(buyer, environment.limits.maxCancelled);
  return lines.flatMap(({ skuId, quantity }, index) => {
    const sku = ledger.skus.get(skuId);
    const purchase = { skuRestId: skuId, quantity, buyerId: buyer.id, maxCancelled, store: environment };
    const refusal = sku && ledger.refusalOf(sku, purchase);
    if (sku && !refusal) return ledger.take(sku, purchase);
    errors.push(
      refusal
        ? { ...refusal, ...errorAt(['lines', index], `(${sku.title}): ${refusal.message}`, refusal.code) }
        : errorAt(['lines', index, 'skuId'], 'names no SKU', 'NOT_FOUND'),
    );
    return [];
  });
}

function whyNotFree({ status, checkoutId, payBy }: Order, now: Date): string | undefined {
  if (checkoutId !== null) return 'is in a checkout already';
  if (status === 'CANCELLED') return 'is cancelled';
  return payBy && payBy <= now ? `had to be paid by ${payBy.toISOString()}` : undefined;
}

function findOrders({ orders, now }: Shelves, { orderIds, buyer }: Basket, errors: UserError[]): Order[] {
  const found = orderIds.flatMap((restId, index) => {
    const order = orders.get(restId);
    const cause = order && whyNotFree(order, now);
    if (order?.buyerId !== buyer.id) errors.push(errorAt(['orderIds', index], 'names no order of yours', 'NOT_FOUND'));
    else if (cause) errors.push(errorAt(['orderIds', index], cause, 'WRONG_STATE'));
    return order ?? [];
  });
  return [...new Set(found)];
}

function totalError(
  { currency }: Shop,
  { expectedTotal }: Basket,
  orders: Entry[],
  total: bigint,
): UserError | undefined {
  if (total > MAX_CENTS) return errorAt(['lines'], `must come to at most ${formatCents(MAX_CENTS)}`);
  if (!orders.every(({ unitPrice }) => canHold(currency, unitPrice)))
    return {
      code: 'INVALID',
      field: ['input'],
      message: `A price is from before the shop changed to ${currency}, which has no cents`,
    };
  if ((expectedTotal ?? total) === total) return undefined;
  const error = inputError('expectedTotal', `is not the total, which is now ${formatCents(total)}`, 'PRICE_CHANGED');
  return { ...error, price: total };
}

/** Takes all of a basket from the ledger, or else nothing, and names all that is wrong with it. */
export function fill(shelves: Shelves, basket: Basket): Filled | UserErrors {
  const { ledger, shop } = shelves;
  const errors: UserError[] = [];
  const placed = takeLines(shelves, basket, errors);
  const joining = findOrders(shelves, basket, errors);
  const country = basket.address?.country;
  const shipping = country === undefined ? 0n : shippingTo(shop.shipping, country);
  if (shipping === undefined)
    errors.push(errorAt(['address', 'country'], `is ${country}, where the shop does not ship`));

  const orders = [...placed, ...joining];
  const total = orders.reduce((sum, { unitPrice, quantity }) => sum + unitPrice * BigInt(quantity), shipping ?? 0n);
  const lastError = errors.length === 0 && totalError(shop, basket, orders, total);
  if (lastError) errors.push(lastError);
  if (errors.length === 0) return { placed, joining, shipping: shipping ?? 0n, total };
  ledger.giveBack(placed.length);
  return new UserErrors(...errors);
}
