import type { Client } from '../db/models.ts';
import type { StoredRow } from '../graphql/node.ts';
import { logChanges, type Subject } from './changes/log.ts';

/**
 * Gives one user's records to another: the local owner's to the first administrator.
 * `to` is null for a user who is being deleted.
 */
export type HandOver = (tx: Client, now: Date, from: number, to: number | null) => Promise<void>;

const BATCH = 1000;

type Move = (page: { limit: number }) => Promise<StoredRow[]>;

/** Runs `move` until it finds no more rows, and logs each as a change from the values in `before`. */
export async function moveAll(tx: Client, subject: Subject, now: Date, before: object, move: Move): Promise<void> {
  for (let rows = await move({ limit: BATCH }); rows.length > 0; rows = await move({ limit: BATCH })) {
    await logChanges(
      tx,
      subject,
      now,
      rows.map((row) => [{ ...row, ...before }, row]),
    );
  }
}
