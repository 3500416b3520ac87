import { setTimeout as sleep } from 'node:timers/promises';
import { asUnavailable } from '../../db/faults.ts';
import type { Checkout } from '../../db/models.ts';
import type { Environment } from '../../graphql/environment.ts';
import type { Task } from '../../records/timers.ts';
import { fromAmount } from '../stripe/amounts.ts';
import { type Cards, StripeRefusal } from '../stripe/cards.ts';
import type { Bill, CardSession } from '../stripe/sessions.ts';
import { changesFor, closing, isUp, nextLook, owesRefund } from './card-rules.ts';
import { CARD_PAYMENT } from './rules.ts';
import { changeCheckout, saveCheckout } from './steps.ts';

/** Where a buyer comes back to from Stripe, unless the checkout names a page. */
export const RETURN_PATH = '/checkout/return';

async function billOf({ db, siteUrl }: Environment, checkout: Checkout): Promise<Bill> {
  const { id, buyerId, currency, shipping, expiresAt, returnUrl } = checkout;
  const include = { sku: { select: { title: true } } };
  const orders = await db.reader.order.findMany({ where: { checkoutId: id }, orderBy: { id: 'asc' }, include });
  const buyer = buyerId === null ? null : await db.reader.user.findUnique({ where: { id: buyerId } });
  const items = orders.map(({ sku, unitPrice, quantity }) => ({ name: sku.title, unitPrice, quantity }));
  if (shipping > 0n) items.push({ name: 'Shipping', unitPrice: shipping, quantity: 1 });
  return {
    reference: String(id),
    currency,
    items,
    email: buyer?.email,
    expiresAt,
    returnUrl: returnUrl ?? siteUrl() + RETURN_PATH,
  };
}

function report({ log }: Environment, id: number, err: unknown): void {
  log[asUnavailable(err) ? 'warn' : 'error'](
    { err, checkout: id },
    'A card payment could not be settled, and will be tried again',
  );
}

/** Words for the checkout, about a refusal that Stripe would repeat. */
function asPaymentError({ log }: Environment, { id }: Checkout, what: string, err: StripeRefusal): Partial<Checkout> {
  log.error({ err, checkout: id }, what);
  return { paymentError: `${what} (${err.code ?? "the server's log says why"}).` };
}

/** For a pending checkout without a session. One that is opened but not saved is shown to nobody, and so is never paid. */
async function begin(environment: Environment, checkout: Checkout): Promise<Checkout> {
  const { services, now } = environment;
  const save = (changes: (latest: Checkout) => Partial<Checkout>): Promise<Checkout> =>
    changeCheckout(environment, checkout.id, (latest) =>
      latest.state === 'PENDING' && latest.sessionId === null ? changes(latest) : {},
    );
  if (isUp(checkout, now())) return save(closing);
  if (checkout.total === 0n) return save(() => ({ state: 'PAID', paidAt: now() }));
  if (checkout.paymentError || !services.cards) return checkout;
  try {
    const { id, url } = await services.cards.open(await billOf(environment, checkout), now());
    return await save(() => ({ sessionId: id, paymentUrl: url }));
  } catch (err) {
    if (err instanceof StripeRefusal)
      return save(() => asPaymentError(environment, checkout, 'No card can pay this', err));
    // Not thrown, because the pause after a failure could outlast the hold.
    report(environment, checkout.id, err);
    return checkout;
  }
}

function record(environment: Environment, { id }: Checkout, session: CardSession): Promise<Checkout> {
  return environment.db.write(async (tx) => {
    const step = (checkout: Checkout): Promise<Checkout> =>
      saveCheckout(tx, environment, checkout, changesFor(checkout, session, environment.now()));
    return step(await step(await tx.checkout.findUniqueOrThrow({ where: { id } })));
  });
}

async function follow(
  environment: Environment,
  cards: Cards,
  before: Checkout,
  id: string,
): Promise<[Checkout, CardSession]> {
  let session = await cards.read(id);
  const isWanted = before.state === 'PENDING' && !isUp(before, environment.now());
  if (session.status === 'open' && !isWanted) session = await cards.expire(id);
  const checkout = await record(environment, before, session);
  if (!session.paymentId || !owesRefund(checkout, session)) return [checkout, session];
  try {
    await cards.refund(session.paymentId, String(checkout.id));
  } catch (err) {
    if (!(err instanceof StripeRefusal)) throw err;
    const error = asPaymentError(environment, checkout, 'The refund failed, so the money must go back by hand', err);
    // A refund that the bank has sent back no longer counts.
    const refunded = fromAmount(session.refunded ?? 0, checkout.currency);
    const changes = err.code === 'refund_failed' && refunded < checkout.refunded ? { ...error, refunded } : error;
    return [await changeCheckout(environment, checkout.id, () => changes), session];
  }
  return [await record(environment, checkout, { ...session, refunded: Number(session.amount) }), session];
}

/**
 * Brings a checkout and its session into line, by what each is now and not by what was last heard.
 * So it may run at any time, twice, or in two places at once. It gives the time to run again.
 */
async function settle(environment: Environment, id: number): Promise<Date | undefined> {
  const { db, services, now } = environment;
  let checkout = await db.reader.checkout.findUniqueOrThrow({ where: { id } });
  let session: CardSession | undefined;
  if (checkout.sessionId === null) {
    if (checkout.state === 'PENDING') checkout = await begin(environment, checkout);
  } else if (services.cards) {
    [checkout, session] = await follow(environment, services.cards, checkout, checkout.sessionId);
  } else {
    session = { id: checkout.sessionId, status: 'unknown' };
    checkout = await record(environment, checkout, session);
  }
  return nextLook(checkout, session, now());
}

export const cardPayment: Task = { ...CARD_PAYMENT, run: (environment, key) => settle(environment, Number(key)) };

/** For a request, which waits only for a part of its time. False means that the timer must finish the work. */
export async function settleNow(environment: Environment, id: number): Promise<boolean> {
  const { limits } = environment;
  const patience = new AbortController();
  const settled = settle(environment, id).then(
    () => true,
    (err) => {
      report(environment, id, err);
      return false;
    },
  );
  const timeIsUp = sleep((limits.handleTimeout * 1000) / 3, false, { signal: patience.signal });
  return Promise.race([settled, timeIsUp]).finally(() => patience.abort());
}
