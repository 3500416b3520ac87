import type { Client } from '../db/models.ts';
import type { StoredRow } from '../graphql/node.ts';
import { logChanges, type Subject } from './changes/log.ts';

/**
 * Gives one user's records to another: the local owner's to the first administrator.
 * `to` is null for a user who is being deleted.
 */
export type HandOver = (tx: Client, now: Date, from: number, to: number | null) => Promise<void>;

const BATCH = 1000;

interface Move<Owner> {
  /** The column that changes, with its new value. */
  to: Owner;
  find(page: { take: number }): Promise<StoredRow[]>;
}

/** Moves a batch at a time, and logs each row as changed. */
export async function moveAll<Owner extends object>(
  tx: Client,
  subject: Subject,
  now: Date,
  table: { updateMany(args: { where: { id: { in: number[] } }; data: NoInfer<Owner> }): Promise<unknown> },
  { to, find }: Move<Owner>,
): Promise<void> {
  const next = { take: BATCH };
  for (let rows = await find(next); rows.length > 0; rows = await find(next)) {
    await table.updateMany({ where: { id: { in: rows.map(({ id }) => id) } }, data: to });
    await logChanges(
      tx,
      subject,
      now,
      rows.map((row) => [row, { ...row, ...to }]),
    );
  }
}
