import type { Hold, Purpose } from '../../graphql/allowance.ts';
import { ClientError } from '../../graphql/errors.ts';
import type { Settings } from '../settings.ts';

interface Waiter {
  size: number;
  resolve(): void;
  reject(error: Error): void;
}

/** The memory of one caller's requests. It exists for as long as any of them holds some. */
export class MemoryShare {
  held = 0;
  /** The part of that which is output. */
  unsent = 0;
  /** Oldest first. */
  readonly working = new Set<Hold>();
  readonly waiting = new Set<SharedHold>();
  holds = 0;

  constructor(
    readonly settings: Pick<Settings, 'maxHeld' | 'handleTimeout'>,
    readonly onEmpty: () => void,
  ) {}
}

export class SharedHold implements Hold {
  private size = 0;
  private isClosed = false;
  private readonly waiters: Waiter[] = [];
  private timer: NodeJS.Timeout | undefined;

  constructor(
    private readonly share: MemoryShare,
    private readonly purpose: Purpose,
  ) {
    share.holds++;
    if (purpose === 'work') share.working.add(this);
  }

  take(size: number): Promise<void> | undefined {
    if (this.isClosed || (this.waiters.length === 0 && this.fits(size))) return void this.add(size);
    this.share.waiting.add(this);
    this.timer ??= setTimeout(() => this.refuseWaiters(), this.share.settings.handleTimeout * 1000);
    return new Promise((resolve, reject) => this.waiters.push({ size, resolve, reject }));
  }

  add(size: number): void {
    if (this.isClosed) return;
    this.move(size);
    if (size < 0) this.wakeAll();
  }

  close(): void {
    if (this.isClosed) return;
    this.isClosed = true;
    this.refuseWaiters();
    this.move(-this.size);
    this.share.working.delete(this);
    if (--this.share.holds === 0) this.share.onEmpty();
    this.wakeAll();
  }

  private move(size: number): void {
    this.size += size;
    this.share.held += size;
    if (this.purpose === 'output') this.share.unsent += size;
  }

  /** The oldest operation may pass the limit, so that one can always finish, unless its answer would only pile up. */
  private fits(size: number): boolean {
    const { held, unsent, working, settings } = this.share;
    if (held + size <= settings.maxHeld) return true;
    return unsent < settings.maxHeld && (held === unsent || working.values().next().value === this);
  }

  private wakeAll(): void {
    for (const hold of this.share.waiting) hold.admitWaiters();
  }

  private admitWaiters(): void {
    for (let [next] = this.waiters; next && this.fits(next.size); [next] = this.waiters) {
      this.add(next.size);
      this.waiters.shift()?.resolve();
    }
    if (this.waiters.length === 0) this.stopWaiting();
  }

  private refuseWaiters(): void {
    if (this.waiters.length === 0) return;
    const message = `This caller's other requests hold ${this.share.settings.maxHeld} characters (GIMLET_MAX_HELD). Try again once they have finished.`;
    const error = new ClientError('RATE_LIMITED', message, { retryAfter: 1 });
    for (const { reject } of this.waiters.splice(0)) reject(error);
    this.stopWaiting();
  }

  private stopWaiting(): void {
    clearTimeout(this.timer);
    this.timer = undefined;
    this.share.waiting.delete(this);
  }
}
