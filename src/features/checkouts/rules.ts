import type { Checkout, CheckoutState } from '../../db/models.ts';
import { UserErrors } from '../../graphql/user-errors.ts';
import type { Visibility } from '../../graphql/viewer.ts';
import type { Subject } from '../../records/changes/log.ts';
import { visibleOrders } from '../orders/rules.ts';

export const visibleCheckouts: Visibility<Checkout> = visibleOrders;

export const checkoutChanges: Subject = {
  name: 'CHECKOUT',
  type: 'Checkout',
  description: 'Checkouts.',
  visibleTo: visibleCheckouts,
  // The state is kept for webhooks, which may be sent long after.
  scope: ['buyerId', 'state'],
};

const NEXT: Record<CheckoutState, CheckoutState[]> = {
  PENDING: ['PAID', 'CANCELLED', 'EXPIRED'],
  PAID: ['SHIPPED', 'REFUNDED'],
  SHIPPED: ['REFUNDED'],
  CANCELLED: [],
  EXPIRED: [],
  REFUNDED: [],
};

export const mayBecome = ({ state }: Checkout, next: CheckoutState): boolean => NEXT[state].includes(next);

function wrongState({ state }: Checkout, consequence: string): UserErrors {
  return new UserErrors({ code: 'WRONG_STATE', field: ['id'], message: `The checkout is ${state}, ${consequence}` });
}

/** False for a step that is taken already. It refuses one that is out of order. */
export function needsStep(checkout: Checkout, next: CheckoutState): boolean {
  if (checkout.state === next || mayBecome(checkout, next)) return checkout.state !== next;
  throw wrongState(checkout, `so it cannot become ${next}`);
}

export function requireState(checkout: Checkout, state: CheckoutState): Checkout {
  if (checkout.state === state) return checkout;
  throw wrongState(checkout, `and this is only for one that is ${state}`);
}

/** Nothing is left to send for any other. */
export const OPEN_STATES: CheckoutState[] = ['PENDING', 'PAID'];

/** The states in which the shop keeps the money. */
export const PAID_STATES: CheckoutState[] = ['PAID', 'SHIPPED'];

/** What a closed checkout loses with its buyer's account. */
export const FORGOTTEN = { address: null, request: null, returnUrl: null };

/** The timers of a checkout, whose keys are its id: one if the owner takes the money, and one if Stripe does. */
export const [EXPIRY, CARD_PAYMENT] = [{ kind: 'expireCheckout' }, { kind: 'settleCard' }];

/** A request tries its call to Stripe itself. The timer, this many seconds later, is for when that fails. */
export const BACKSTOP = 10;
