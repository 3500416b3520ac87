import { endOfTurn } from './merger.ts';

/** A turn of the event loop that took longer than this had requests to serve. */
const IDLE_TURN_MS = 0.03;
/** Others may run for this many times what the work last took. */
const SHARE = 8;

/**
 * Times work that costs much the same however many requests share it, such as a commit. A busy server lets more of
 * them gather, and serves the others meanwhile. It is no timer: an idle server goes straight on.
 */
export class Pace {
  private notBefore = 0;

  constructor(private readonly maxWaitMs: number) {}

  /** Resolves when the work should begin. It waits for this turn's end at least, and so for the requests that have arrived. */
  async next(): Promise<void> {
    for (let last = performance.now(); ; ) {
      await endOfTurn();
      const now = performance.now();
      if (now >= this.notBefore || now - last < IDLE_TURN_MS) return;
      last = now;
    }
  }

  async timed<T>(work: () => Promise<T>): Promise<T> {
    const startedAt = performance.now();
    const result = await work();
    const now = performance.now();
    this.notBefore = now + Math.min(SHARE * (now - startedAt), this.maxWaitMs);
    return result;
  }
}
