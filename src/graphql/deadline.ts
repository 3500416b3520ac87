import { ClientError } from './errors.ts';
import type { Limits } from './limits.ts';
import type { Caller } from './viewer.ts';

/** Says when an operation should stop. */
export class Deadline {
  private readonly startedAt = performance.now();
  private isClosed = false;

  constructor(
    private readonly limits: Limits,
    private readonly caller: Caller,
  ) {}

  /** Whether nobody waits for the operation any more. */
  get isAbandoned(): boolean {
    return this.isClosed || this.caller.hasLeft();
  }

  /** Stops an operation that is out of time. Work that has begun is never cut short, so an answer is always true. */
  check(): void {
    const { handleTimeout } = this.limits;
    if (performance.now() - this.startedAt <= handleTimeout * 1000) return;
    throw new ClientError('UNAVAILABLE', `The request took more than ${handleTimeout} s (GIMLET_HANDLE_TIMEOUT).`);
  }

  close(): void {
    this.isClosed = true;
  }
}
