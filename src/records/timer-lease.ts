import { Unavailable } from '../db/faults.ts';
import type { Timer } from '../db/models.ts';
import type { Store } from '../graphql/environment.ts';

export const LEASE_MS = 30_000;
const RENEWAL_MS = LEASE_MS / 3;

/** Keeps a claimed timer this instance's until `end` is called. */
export function renewLease(
  { db, now }: Store,
  { kind, key, claim }: Timer,
  pollSeconds: number,
  stopped: AbortSignal,
): { cutOff: AbortSignal; end(): void } {
  const cutOff = new AbortController();
  const stop = (): void => cutOff.abort(new Unavailable('The server is stopping.'));
  let renewedAt = now().getTime();

  async function renew(): Promise<void> {
    if (now().getTime() < renewedAt + RENEWAL_MS) return;
    renewedAt = now().getTime();
    const data = { dueAt: new Date(renewedAt + LEASE_MS) };
    // A renewal that fails is tried again, and the lease may well last until then.
    const renewed = await db.write((tx) => tx.timer.updateMany({ where: { kind, key, claim }, data })).catch(() => {});
    if (renewed?.count === 0) cutOff.abort(new Unavailable('Another instance has taken this task over.'));
  }

  const timer = setInterval(renew, Math.min(pollSeconds * 1000, RENEWAL_MS / 2)).unref();
  stopped.addEventListener('abort', stop);
  return {
    cutOff: cutOff.signal,
    end() {
      clearInterval(timer);
      stopped.removeEventListener('abort', stop);
    },
  };
}
