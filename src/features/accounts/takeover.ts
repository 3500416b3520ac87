import { type ChangeSubject, type Client, LOCAL_OWNER_ID } from '../../db/models.ts';
import type { StoredRow } from '../../graphql/node.ts';
import { logChanges } from '../../records/changes/log.ts';

const BATCH = 1000;

type Move = (page: { limit: number }) => Promise<StoredRow[]>;

/** Runs `move` until it finds no more rows, and logs each as a change from the values in `before`. */
async function moveAll(tx: Client, subject: ChangeSubject, now: Date, before: object, move: Move): Promise<void> {
  for (let rows = await move({ limit: BATCH }); rows.length > 0; rows = await move({ limit: BATCH })) {
    await logChanges(
      tx,
      subject,
      now,
      rows.map((row) => [{ ...row, ...before }, row]),
    );
  }
}

/** Gives one user's articles and orders to another, or to nobody. */
export async function handOverWork(tx: Client, now: Date, from: number, to: number | null): Promise<void> {
  await moveAll(tx, 'ARTICLE', now, {}, (page) =>
    tx.article.updateManyAndReturn({
      ...page,
      where: { authorId: from },
      data: { authorId: to },
      select: { id: true, restId: true, state: true },
    }),
  );
  await moveAll(tx, 'ORDER', now, { buyerId: from }, (page) =>
    tx.order.updateManyAndReturn({ ...page, where: { buyerId: from }, data: { buyerId: to } }),
  );
}

/** The first administrator takes over the local owner's records. */
export async function takeOverLocalOwner(tx: Client, now: Date, administratorId: number): Promise<void> {
  const ownerId = LOCAL_OWNER_ID;
  await moveAll(tx, 'TODO', now, { ownerId }, (page) =>
    tx.todo.updateManyAndReturn({
      ...page,
      where: { ownerId },
      data: { ownerId: administratorId },
      select: { id: true, restId: true, ownerId: true },
    }),
  );
  // An idempotency key is unique for each buyer, and the two may have used the same.
  const keyed = await tx.order.findMany({ where: { buyerId: administratorId, idempotencyKey: { not: null } } });
  const usedKeys = keyed.flatMap(({ idempotencyKey }) => idempotencyKey ?? []);
  await tx.order.updateMany({
    where: { buyerId: ownerId, idempotencyKey: { in: usedKeys } },
    data: { idempotencyKey: null },
  });
  await handOverWork(tx, now, ownerId, administratorId);
  await tx.apiKey.updateMany({ where: { userId: ownerId }, data: { userId: administratorId } });
}
