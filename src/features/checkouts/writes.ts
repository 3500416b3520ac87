import { type Checkout, type CheckoutState, type Client, rowIds } from '../../db/models.ts';
import type { Environment, Store } from '../../graphql/environment.ts';
import { ClientError } from '../../graphql/errors.ts';
import type { Account } from '../../graphql/viewer.ts';
import { later, setTimer } from '../../records/timers.ts';
import { checkArgument, clearableText } from '../../records/validation.ts';
import { notFound } from '../../records/versions.ts';
import { releaseOrders } from '../orders/cancelling.ts';
import { purchaseRules, visibleOrders } from '../orders/rules.ts';
import { type BasketInput, basketOf } from './basket.ts';
import { settleNow } from './card-payment.ts';
import { UNKNOWN } from './card-rules.ts';
import { placeCheckouts } from './placing.ts';
import { BACKSTOP, CARD_PAYMENT, mayBecome, needsStep, requireState, visibleCheckouts } from './rules.ts';
import { saveCheckout } from './steps.ts';

/** The checkout that a caller means. */
export interface Aim {
  viewer: Account;
  restId: string;
}

async function aimedAt(client: Client, { viewer, restId }: Aim): Promise<Checkout> {
  const where = { AND: [visibleCheckouts(viewer), { id: { in: rowIds([restId]) } }] };
  const checkout = await client.checkout.findFirst({ where });
  if (!checkout) throw notFound('checkout');
  return checkout;
}

/** The write is saved, so nothing that goes wrong from here on may hide that. */
async function settled(environment: Environment, checkout: Checkout): Promise<Checkout> {
  await settleNow(environment, checkout.id);
  return environment.db.reader.checkout.findUniqueOrThrow({ where: { id: checkout.id } }).catch(() => checkout);
}

export async function createCheckout(environment: Environment, buyer: Account, input: BasketInput): Promise<Checkout> {
  const checkout = await environment.db.writeGrouped(placeCheckouts, basketOf(environment, buyer, input));
  const lacksSession = checkout.method === 'CARD' && checkout.state === 'PENDING' && checkout.sessionId === null;
  return lacksSession ? settled(environment, checkout) : checkout;
}

/** A checkout with such a key can only return the first one, or be refused. */
export async function hasUsedKey({ db }: Store, buyer: Account, key: string | null | undefined): Promise<boolean> {
  const idempotencyKey = purchaseRules.shape.idempotencyKey.safeParse(key).data;
  return !!idempotencyKey && (await db.reader.checkout.count({ where: { buyerId: buyer.id, idempotencyKey } })) > 0;
}

/** Takes one step, unless it is taken already. What Stripe must do about it is a row first, and then tried at once. */
async function step(
  environment: Environment,
  aim: Aim,
  state: CheckoutState,
  changesFor: (checkout: Checkout) => Partial<Checkout>,
  { restock = false } = {},
): Promise<Checkout> {
  const { db, now } = environment;
  const [checkout, concernsStripe] = await db.write(async (tx) => {
    const before = await aimedAt(tx, aim);
    // A repeat gives Stripe another chance at what it refused.
    if (!needsStep(before, state)) return [before, before.paymentError !== null];
    if (restock) await releaseOrders(tx, now(), { checkoutId: before.id });
    const concernsStripe = before.sessionId !== null && state !== 'SHIPPED';
    if (concernsStripe) await setTimer(tx, CARD_PAYMENT, String(before.id), later(now(), BACKSTOP));
    return [await saveCheckout(tx, environment, before, { state, ...changesFor(before) }), concernsStripe];
  });
  return concernsStripe ? settled(environment, checkout) : checkout;
}

/** Asks Stripe before a step that a payment or a refund would overtake. False if there was no answer. */
async function isUpToDate(environment: Environment, aim: Aim, next: CheckoutState): Promise<boolean> {
  const checkout = await aimedAt(environment.db.reader, aim);
  return checkout.sessionId === null || !mayBecome(checkout, next) || settleNow(environment, checkout.id);
}

const stripeIsSilent = (outcome: string): ClientError =>
  new ClientError('UNAVAILABLE', `Stripe has not said whether this checkout is paid. ${outcome}`, { retryAfter: 5 });

/** With a session, the stock stays held until that can no longer be paid. */
export async function cancelCheckout(environment: Environment, aim: Aim): Promise<Checkout> {
  const checkout = await step(environment, aim, 'CANCELLED', ({ sessionId }) =>
    sessionId === null ? {} : { state: 'PENDING', isCancelling: true },
  );
  if (needsStep(checkout, 'CANCELLED')) throw stripeIsSilent('It will be cancelled as soon as it is known not to be.');
  return checkout;
}

/** The owner may mean a card payment that has not shown here yet, which must not be refunded as a second one. */
export async function markPaid(environment: Environment, aim: Aim): Promise<Checkout> {
  if (!(await isUpToDate(environment, aim, 'PAID'))) throw stripeIsSilent('Nothing was changed. Try again shortly.');
  return step(environment, aim, 'PAID', ({ paymentError }) => ({
    paidAt: environment.now(),
    ...(paymentError !== UNKNOWN && { method: 'MANUAL', paymentError: null }),
  }));
}

function trackingNumberIn(typed: string | null): string | null {
  return checkArgument('trackingNumber', clearableText(200), typed).trim() || null;
}

export async function shipCheckout(environment: Environment, aim: Aim, tracking: string | null): Promise<Checkout> {
  const trackingNumber = trackingNumberIn(tracking);
  await isUpToDate(environment, aim, 'SHIPPED');
  return step(environment, aim, 'SHIPPED', () => ({ trackingNumber }));
}

/** The buyer is told again. */
export function setTracking(environment: Environment, aim: Aim, tracking: string | null): Promise<Checkout> {
  return environment.db.write(async (tx) => {
    const checkout = requireState(await aimedAt(tx, aim), 'SHIPPED');
    return saveCheckout(tx, environment, checkout, { trackingNumber: trackingNumberIn(tracking) });
  });
}

/** For a card, `refunded` follows once Stripe has sent the money back. */
export function refundCheckout(environment: Environment, aim: Aim, restock: boolean): Promise<Checkout> {
  const changes = ({ method, total }: Checkout): Partial<Checkout> => (method === 'MANUAL' ? { refunded: total } : {});
  return step(environment, aim, 'REFUNDED', changes, { restock });
}

export function restockCheckout({ db, now }: Store, aim: Aim): Promise<Checkout> {
  return db.write(async (tx) => {
    const checkout = requireState(await aimedAt(tx, aim), 'REFUNDED');
    await releaseOrders(tx, now(), { checkoutId: checkout.id });
    return checkout;
  });
}

export async function orderIdsIn({ db }: Store, { viewer, restId }: Aim): Promise<string[]> {
  const where = { ...visibleOrders(viewer), checkoutId: { in: rowIds([restId]) }, status: 'PLACED' } as const;
  return (await db.reader.order.findMany({ where, select: { id: true } })).map(({ id }) => String(id));
}
