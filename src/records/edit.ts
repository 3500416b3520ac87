import type { Bulk } from '../db/bulk.ts';
import type { Client } from '../db/models.ts';
import type { Store } from '../graphql/environment.ts';
import type { Limits } from '../graphql/limits.ts';

/** One write under way, for the steps that it is made of. */
export interface Edit {
  tx: Client;
  bulk: Bulk;
  limits: Limits;
  now: Date;
  /** The user who makes it; null for the server itself. */
  byId: number | null;
}

export function editIn(tx: Client, { db, limits, now, viewer }: Store): Edit {
  return { tx, bulk: db.bulk(tx), limits, now: now(), byId: viewer && 'id' in viewer ? viewer.id : null };
}

/** Like `db.write`. */
export function editing<T>(store: Store, work: (edit: Edit) => Promise<T>): Promise<T> {
  return store.db.write((tx) => work(editIn(tx, store)));
}
