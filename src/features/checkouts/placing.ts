import { indexBy } from '../../db/merger.ts';
import { type Checkout, type Client, type Row, rowIds } from '../../db/models.ts';
import type { GroupWrite } from '../../db/write-queue.ts';
import type { Environment } from '../../graphql/environment.ts';
import { inputError, UserErrors } from '../../graphql/user-errors.ts';
import { changeEntry, logChanges } from '../../records/changes/log.ts';
import { quotaOf, quotaReached } from '../../records/quotas.ts';
import { later } from '../../records/timers.ts';
import { accountDeleted } from '../accounts/acting-user.ts';
import { Ledger, pairKey } from '../orders/ledger.ts';
import { orderChanges } from '../orders/rules.ts';
import { shopIn } from '../shop/profile.ts';
import { type Basket, fingerprintOf } from './basket.ts';
import { type Filled, fill, type Shelves } from './filling.ts';
import { ownerNotice, placedNotice } from './notices.ts';
import { BACKSTOP, CARD_PAYMENT, checkoutChanges, EXPIRY } from './rules.ts';

/** A checkout that is stored, or else is about to be. */
type Entry = Omit<Checkout, 'id'> & { id?: number };

const UNTOUCHED = {
  state: 'PENDING',
  refunded: 0n,
  paidAt: null,
  isCancelling: false,
  sessionId: null,
  paymentUrl: null,
  paymentError: null,
  trackingNumber: null,
} as const;

function entryFor(basket: Basket, { shipping, total }: Filled, { shop, now }: Shelves): Entry {
  const { buyer, address, idempotencyKey = null, returnUrl = null } = basket;
  const { cards, selling } = basket.environment.services;
  return {
    buyerId: buyer.id,
    method: cards ? 'CARD' : 'MANUAL',
    currency: shop.currency,
    shipping,
    total,
    createdAt: now,
    expiresAt: later(now, selling.holdTime),
    returnUrl,
    idempotencyKey,
    request: idempotencyKey && fingerprintOf(basket),
    address: address ? JSON.stringify(address) : null,
    ...UNTOUCHED,
  };
}

function asRetry(first: Entry, basket: Basket): Entry | Error {
  if (first.request === fingerprintOf(basket) && (basket.expectedTotal ?? first.total) === first.total) return first;
  const predicate = 'was already used for a checkout with other arguments';
  return new UserErrors(inputError('idempotencyKey', predicate, 'IDEMPOTENCY_KEY_REUSED'));
}

async function readShelves(tx: Client, baskets: Basket[], now: Date): Promise<Shelves> {
  const skuIds = baskets.flatMap(({ lines }) => lines.map(({ skuId }) => skuId));
  const ids = rowIds(baskets.flatMap(({ orderIds }) => orderIds));
  const orders = ids.length > 0 ? await tx.order.findMany({ where: { id: { in: ids } } }) : [];
  const ledger = await Ledger.read(
    tx,
    baskets.map(({ buyer }) => buyer.id),
    skuIds,
    now,
  );
  return { ledger, shop: await shopIn(tx), orders: indexBy(orders, ({ id }) => String(id)), now };
}

/** What the buyers have checked out before: by buyer and idempotency key, and how many of each one's are pending. */
async function readEarlier(tx: Client, baskets: Basket[]): Promise<[Map<string, Entry>, Map<number | null, number>]> {
  const buyerId = { in: [...new Set(baskets.map(({ buyer }) => buyer.id))] };
  const keys = [...new Set(baskets.flatMap(({ idempotencyKey }) => idempotencyKey ?? []))];
  const keyed = keys.length > 0 ? await tx.checkout.findMany({ where: { buyerId, idempotencyKey: { in: keys } } }) : [];
  const pending = await tx.checkout.groupBy({ by: 'buyerId', where: { buyerId, state: 'PENDING' }, _count: true });
  return [
    indexBy(keyed, (checkout) => pairKey(checkout.buyerId, checkout.idempotencyKey)),
    new Map(pending.map((group) => [group.buyerId, group._count])),
  ];
}

/** With cards, nobody is written to until the money is there. */
function timersOf({ id, method, createdAt, expiresAt }: Checkout, { services }: Environment): Row[] {
  const timer = ({ kind }: { kind: string }, dueAt: Date): Row => ({ kind, key: String(id), dueAt });
  if (method === 'CARD') return [timer(CARD_PAYMENT, later(createdAt, Math.min(BACKSTOP, services.selling.holdTime)))];
  const letters = services.mailer.isSetUp ? [placedNotice, ownerNotice] : [];
  return [timer(EXPIRY, expiresAt), ...letters.map((letter) => timer(letter, createdAt))];
}

async function save(
  tx: Client,
  environment: Environment,
  { ledger, now }: Shelves,
  accepted: [Entry, Filled][],
): Promise<void> {
  const bulk = environment.db.bulk(tx);
  const ids = await bulk.insertReturningIds(
    'Checkout',
    accepted.map(([entry]) => entry),
  );
  const checkouts = accepted.map(([entry], index) => Object.assign(entry, { id: Number(ids[index]) }));
  for (const [{ id: checkoutId }, { placed, joining }] of accepted) {
    for (const order of placed) Object.assign(order, { checkoutId });
    if (joining.length === 0) continue;
    await tx.order.updateMany({
      where: { id: { in: joining.map(({ id }) => id) } },
      data: { checkoutId, payBy: null },
    });
    await logChanges(
      tx,
      orderChanges,
      now,
      joining.map((order) => [order, order]),
    );
  }
  await ledger.save(bulk);
  await bulk.insert(
    'Change',
    checkouts.map((checkout) => changeEntry(checkoutChanges, [null, checkout], now)),
  );
  await bulk.insert(
    'Timer',
    checkouts.flatMap((checkout) => timersOf(checkout, environment)),
  );
}

/** Decides waiting baskets in arrival order, and saves them together, as `placeOrders` does purchases. */
export const placeCheckouts: GroupWrite<Basket, Checkout> = async (tx, baskets) => {
  const environment = baskets[0]?.environment;
  if (!environment) return [];
  const shelves = await readShelves(tx, baskets, environment.now());
  const [keyed, pending] = await readEarlier(tx, baskets);
  const accepted: [Entry, Filled][] = [];

  const decisions = baskets.map((basket): Entry | Error => {
    const { buyer, idempotencyKey } = basket;
    if (!shelves.ledger.buyerIds.has(buyer.id)) return accountDeleted();
    const first = idempotencyKey === undefined ? undefined : keyed.get(pairKey(buyer.id, idempotencyKey));
    if (first) return asRetry(first, basket);
    const [held, most] = [pending.get(buyer.id) ?? 0, quotaOf(buyer, environment.limits.maxPending)];
    if (held >= most) return quotaReached(most, 'pending checkouts', 'GIMLET_MAX_PENDING');
    const filled = fill(shelves, basket);
    if (filled instanceof Error) return filled;

    const entry = entryFor(basket, filled, shelves);
    accepted.push([entry, filled]);
    pending.set(buyer.id, held + 1);
    if (idempotencyKey !== undefined) keyed.set(pairKey(buyer.id, idempotencyKey), entry);
    // No checkout has its id yet, and the next basket need only know that there is one.
    for (const order of filled.joining) order.checkoutId = 0;
    return entry;
  });

  await save(tx, environment, shelves, accepted);
  // Every entry has its id by now.
  return decisions as (Checkout | Error)[];
};
