import type { Database } from '../../db/database.ts';

const MIN_GAP_MS = 50;
/** Beats go on without commits, to notice expired tokens and to survive a missed notification. */
export const IDLE_BEAT_MS = 1000;

/** Wakes all subscriptions together after commits, so that their look-ups merge. It runs only while there are some. */
export class Pulse {
  beats = 0;
  followers = 0;
  private waiting: (() => void)[] = [];
  private lastBeat = 0;
  private scheduled: NodeJS.Timeout | undefined;
  private stop: (() => void) | undefined;

  constructor(private readonly db: Database) {}

  join(): void {
    if (this.followers++ > 0) return;
    const unwatch = this.db.watch(this.wake);
    const idle = setInterval(this.wake, IDLE_BEAT_MS);
    this.stop = () => {
      unwatch();
      clearInterval(idle);
      this.stop = undefined;
    };
  }

  leave(): void {
    if (--this.followers === 0) this.stop?.();
  }

  /** Resolves once there has been a beat since `beats` had this value. */
  after(beats: number): Promise<void> {
    return this.beats > beats ? Promise.resolve() : new Promise((wake) => this.waiting.push(wake));
  }

  readonly wake = (): void => {
    this.scheduled ??= setTimeout(() => this.beat(), Math.max(0, this.lastBeat + MIN_GAP_MS - performance.now()));
  };

  /** One last beat lets the waiting subscriptions see that their clients are gone. */
  close(): void {
    this.stop?.();
    this.beat();
  }

  private beat(): void {
    clearTimeout(this.scheduled);
    this.scheduled = undefined;
    this.lastBeat = performance.now();
    this.beats++;
    for (const wake of this.waiting.splice(0)) wake();
  }
}
