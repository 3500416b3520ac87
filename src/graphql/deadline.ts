import { ClientError } from './errors.ts';
import type { Limits } from './limits.ts';
import type { Caller } from './viewer.ts';

/** Says when an operation should stop. */
export class Deadline {
  private isClosed = false;

  constructor(
    private readonly limits: Limits,
    private readonly caller: Caller,
    readonly startedAt = performance.now(),
  ) {}

  /** Whether nobody waits for the operation any more. */
  get isAbandoned(): boolean {
    return this.isClosed || this.caller.hasLeft();
  }

  get isOverdue(): boolean {
    return this.msLeft < 0;
  }

  private get msLeft(): number {
    return this.startedAt + this.limits.handleTimeout * 1000 - performance.now();
  }

  /** Stops an operation that is out of time. A write that has begun is never cut short, so an answer is always true. */
  check(): void {
    if (this.isOverdue) throw this.overdue();
  }

  /** For an extension's work, which might never end. It goes on, but nobody waits for it. */
  within<T>(work: Promise<T>): Promise<T> {
    return new Promise((resolve, reject) => {
      const timer = setTimeout(() => reject(this.overdue()), Math.max(0, this.msLeft) + 1);
      work.then(resolve, reject).finally(() => clearTimeout(timer));
    });
  }

  close(): void {
    this.isClosed = true;
  }

  private overdue(): ClientError {
    return new ClientError(
      'UNAVAILABLE',
      `The request took more than ${this.limits.handleTimeout} s (GIMLET_HANDLE_TIMEOUT).`,
    );
  }
}
