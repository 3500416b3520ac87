import { type HandOver, moveAll } from '../../records/hand-over.ts';
import { checkoutChanges, FORGOTTEN, OPEN_STATES } from './rules.ts';

/** A parcel that is still to be sent keeps its address until it has gone. */
export const handOverCheckouts: HandOver = async (tx, now, from, to) => {
  if (to === null)
    await tx.checkout.updateMany({ where: { buyerId: from, state: { notIn: OPEN_STATES } }, data: FORGOTTEN });
  else {
    // An idempotency key is unique for each buyer, and the two may have used the same.
    const keyed = await tx.checkout.findMany({ where: { buyerId: to }, select: { idempotencyKey: true } });
    const idempotencyKey = { in: keyed.flatMap((checkout) => checkout.idempotencyKey ?? []) };
    await tx.checkout.updateMany({ where: { buyerId: from, idempotencyKey }, data: { idempotencyKey: null } });
  }
  await moveAll(tx, checkoutChanges, now, tx.checkout, {
    find: (page) => tx.checkout.findMany({ ...page, where: { buyerId: from } }),
    to: { buyerId: to },
  });
};
