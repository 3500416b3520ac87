import type { Checkout } from '../../db/models.ts';
import { later } from '../../records/timers.ts';
import { fromAmount, toAmount } from '../stripe/amounts.ts';
import type { CardSession } from '../stripe/sessions.ts';
import { BACKSTOP, mayBecome, PAID_STATES } from './rules.ts';

// What a session at Stripe means for its checkout. Nothing here reads or writes.

const [MINUTE, DAY] = [60, 24 * 60 * 60];

/** For this long a refund in Stripe's dashboard is found even if its event never comes. */
const WATCHED = 180 * DAY;

export const UNKNOWN =
  "GIMLET_STRIPE_KEY is missing, refused or another account's, so this payment cannot be seen or refunded from here.";
const MISMATCH = 'Stripe took another amount or currency than the total, so the payment is refunded.';

/** Whether a pending checkout should close, as soon as nobody can pay for it any more. */
export const isUp = ({ isCancelling, expiresAt }: Checkout, now: Date): boolean => isCancelling || expiresAt <= now;

export const closing = ({ isCancelling }: Checkout): Partial<Checkout> => ({
  state: isCancelling ? 'CANCELLED' : 'EXPIRED',
});

const matches = ({ total, currency }: Checkout, session: CardSession): boolean =>
  session.currency === currency && session.amount === toAmount(total, currency);

/** The next change that the session calls for. A payment that is refunded already takes two. */
export function changesFor(checkout: Checkout, session: CardSession, now: Date): Partial<Checkout> {
  const { state, method, currency, total, expiresAt } = checkout;
  const isPending = state === 'PENDING';
  // No session outlasts a day, whoever has it.
  if (session.status === 'unknown')
    return { paymentError: UNKNOWN, ...(isPending && later(expiresAt, DAY) <= now && closing(checkout)) };
  const known = checkout.paymentError === UNKNOWN ? { paymentError: null } : {};
  if (session.status === 'over' && isPending) return { ...known, ...closing(checkout) };
  // The owner marked it paid while nobody could tell how.
  if (checkout.paymentError === UNKNOWN && checkout.paidAt && session.status !== 'paid')
    return { ...known, method: 'MANUAL' };
  if (session.status !== 'paid' || method === 'MANUAL') return known;
  if (!matches(checkout, session)) return isPending ? { state: 'CANCELLED', paymentError: MISMATCH } : known;
  if (isPending) return { ...known, state: 'PAID', paidAt: now };

  // It never falls, because this answer may be older than one that is saved.
  const refunded = fromAmount(session.refunded ?? 0, currency);
  if (refunded <= checkout.refunded) return known;
  if (refunded < total) return { ...known, refunded };
  return { refunded, paymentError: null, ...(mayBecome(checkout, 'REFUNDED') && { state: 'REFUNDED' }) };
}

/** Money is kept only for a checkout that it has paid. The owner may have been paid for it in another way. */
export function owesRefund({ state, method }: Checkout, { status, amount, refunded = 0 }: CardSession): boolean {
  return status === 'paid' && refunded < Number(amount) && !(method === 'CARD' && PAID_STATES.includes(state));
}

/** When to ask Stripe again, in case an event never comes. The pauses double. */
export function nextLook(checkout: Checkout, session: CardSession | undefined, now: Date): Date | undefined {
  const { state, createdAt, expiresAt } = checkout;
  const age = (now.getTime() - createdAt.getTime()) / 1000;
  if (state === 'PENDING') {
    const next = later(now, Math.min(Math.max(age, session ? MINUTE : BACKSTOP), 60 * MINUTE));
    return now < expiresAt && expiresAt < next ? expiresAt : next;
  }
  if (!session) return undefined;
  if (session.status !== 'over')
    return age < WATCHED ? later(now, checkout.paymentError ? DAY : Math.max(age, DAY)) : undefined;
  // Once more, for a payment that was under way as its session ended.
  return now < later(expiresAt, DAY) ? later(expiresAt, DAY) : undefined;
}
