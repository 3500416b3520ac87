import { setImmediate as nextTurn } from 'node:timers/promises';

/** A turn of the event loop that took longer than this had requests to serve. */
const IDLE_TURN_MS = 0.03;
/** Others may run for this many times what the last commit took, but no longer than the limit. */
const SHARE = 6;
const MAX_WAIT_MS = 20;

/**
 * Times the commits. Each costs much the same however many writes it holds, so a busy server lets more gather, and
 * serves its readers meanwhile. It is no timer: an idle server goes straight on.
 */
export class Pace {
  private notBefore = 0;

  /** Resolves when the next commit should begin. It waits one turn at least, for the requests that have arrived. */
  async next(): Promise<void> {
    for (let last = performance.now(); ; ) {
      await nextTurn();
      const now = performance.now();
      if (now >= this.notBefore || now - last < IDLE_TURN_MS) return;
      last = now;
    }
  }

  async timed(commit: () => Promise<void>): Promise<void> {
    const startedAt = performance.now();
    await commit();
    const now = performance.now();
    this.notBefore = now + Math.min(SHARE * (now - startedAt), MAX_WAIT_MS);
  }
}
