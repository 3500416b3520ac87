import type { Database } from '../../db/database.ts';

declare module '../../graphql/environment.ts' {
  interface Services {
    waker: SubscriptionWaker;
  }
}

const MIN_GAP_MS = 50;
/** Rounds go on without commits, to notice expired tokens and to survive a missed notification. */
export const IDLE_WAKE_MS = 1000;

/** Wakes all subscriptions together after commits, so that their look-ups merge. It runs only while there are some. */
export class SubscriptionWaker {
  rounds = 0;
  followers = 0;
  private waiting: (() => void)[] = [];
  private lastRound = 0;
  private scheduled: NodeJS.Timeout | undefined;
  private stop: (() => void) | undefined;

  constructor(private readonly db: Database) {}

  join(): void {
    if (this.followers++ > 0) return;
    const unwatch = this.db.watch(this.wake);
    const idle = setInterval(this.wake, IDLE_WAKE_MS);
    this.stop = () => {
      unwatch();
      clearInterval(idle);
      this.stop = undefined;
    };
  }

  leave(): void {
    if (--this.followers === 0) this.stop?.();
  }

  /** Resolves once there has been a round since `rounds` had this value. */
  after(rounds: number): Promise<void> {
    return this.rounds > rounds ? Promise.resolve() : new Promise((wake) => this.waiting.push(wake));
  }

  readonly wake = (): void => {
    this.scheduled ??= setTimeout(() => this.wakeAll(), Math.max(0, this.lastRound + MIN_GAP_MS - performance.now()));
  };

  /** One last round lets the waiting subscriptions see that their clients are gone. */
  close(): void {
    this.stop?.();
    this.wakeAll();
  }

  private wakeAll(): void {
    clearTimeout(this.scheduled);
    this.scheduled = undefined;
    this.lastRound = performance.now();
    this.rounds++;
    for (const wake of this.waiting.splice(0)) wake();
  }
}
