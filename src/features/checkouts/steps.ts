import type { Checkout, Client } from '../../db/models.ts';
import type { Environment } from '../../graphql/environment.ts';
import { logUpdated } from '../../records/changes/log.ts';
import { setTimer, type Task } from '../../records/timers.ts';
import { post } from '../mail/letters.ts';
import { releaseOrders } from '../orders/cancelling.ts';
import { closedNotice, ownerNotice, paidNotice, refundNotice, shippedNotice, troubleNotice } from './notices.ts';
import { checkoutChanges, EXPIRY, FORGOTTEN, OPEN_STATES } from './rules.ts';

function lettersFor(before: Checkout, { state, method, refunded, trackingNumber }: Checkout): Task[] {
  if (refunded > before.refunded) return [refundNotice];
  if (state === before.state) return trackingNumber && trackingNumber !== before.trackingNumber ? [shippedNotice] : [];
  if (state === 'PAID') return method === 'CARD' ? [paidNotice, ownerNotice] : [paidNotice];
  if (state === 'SHIPPED') return [shippedNotice];
  // Only these buyers were asked to pay.
  return before.state === 'PENDING' && method === 'MANUAL' ? [closedNotice] : [];
}

/** Every change to a checkout goes through here, with all that follows from it. It writes nothing if nothing differs. */
export async function saveCheckout(
  tx: Client,
  environment: Environment,
  before: Checkout,
  changes: Partial<Checkout>,
): Promise<Checkout> {
  if (Object.entries(changes).every(([column, value]) => Reflect.get(before, column) === value)) return before;
  const { id, buyerId } = before;
  const { state = before.state } = changes;
  const now = environment.now();
  const isForgotten = buyerId === null && !OPEN_STATES.includes(state);
  const after = await tx.checkout.update({ where: { id }, data: { ...changes, ...(isForgotten && FORGOTTEN) } });
  if (before.state === 'PENDING' && state !== 'PENDING') {
    await setTimer(tx, EXPIRY, String(id), null);
    if (state !== 'PAID') await releaseOrders(tx, now, { checkoutId: id });
  }
  if (after.paymentError && after.paymentError !== before.paymentError) await post(tx, environment, troubleNotice, id);
  for (const letter of lettersFor(before, after)) await post(tx, environment, letter, id);
  return logUpdated(tx, checkoutChanges, now, before, after);
}

/** Changes a checkout by what it is under the write lock. */
export function changeCheckout(
  environment: Environment,
  id: number,
  changesFor: (checkout: Checkout) => Partial<Checkout>,
): Promise<Checkout> {
  return environment.db.write(async (tx) => {
    const checkout = await tx.checkout.findUniqueOrThrow({ where: { id } });
    return saveCheckout(tx, environment, checkout, changesFor(checkout));
  });
}

export const checkoutExpiry: Task = {
  ...EXPIRY,
  run: (environment, key) =>
    changeCheckout(environment, Number(key), ({ state }) => (state === 'PENDING' ? { state: 'EXPIRED' } : {})),
};
