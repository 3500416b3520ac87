import type { AccountPolicy } from '../../features/accounts/policy.ts';
import { ClientError } from '../../graphql/errors.ts';
import type { AccessMode } from '../access-mode.ts';

const WHILE_SECURED = 6000;
const MINUTE = 60_000;
const SWEEP_EVERY = 1000;

/** A caller's minute, which begins with their first request. */
interface Minute {
  began: number;
  spent: number;
}

/** A clock that was set back ends the span too, or it would shut callers out for longer. */
function isWithin(span: number, began: number, now: number): boolean {
  return began <= now && now < began + span;
}

/** The limit on each caller's requests. It is kept in memory, so each process counts its own. */
export class RateLimit {
  /** Oldest first. A timer for each, as libraries keep, would take several times the memory in a drop. */
  private readonly minutes = new Map<string, Minute>();
  private sweptAt = 0;

  constructor(
    private readonly setting: number | undefined,
    private readonly mode: AccessMode,
    private readonly now: () => Date,
  ) {}

  readonly scope: AccountPolicy['rateLimits'] = () => {
    if (this.setting === 0) return 'none';
    return this.setting !== undefined || this.mode.isSecured ? 'all' : 'targets';
  };

  count(caller: string, points: number): void {
    const now = this.now().getTime();
    if (!isWithin(SWEEP_EVERY, this.sweptAt, now)) this.sweep(now);
    const minute = this.minuteOf(caller, now);
    minute.spent += points;
    const limit = this.setting ?? WHILE_SECURED;
    if (minute.spent <= limit) return;
    const retryAfter = Math.ceil((minute.began + MINUTE - now) / 1000);
    const message = `The limit is ${limit} requests a minute (GIMLET_RATE_LIMIT), and each write counts as one. Try again in ${retryAfter} s.`;
    throw new ClientError('RATE_LIMITED', message, { retryAfter });
  }

  private minuteOf(caller: string, now: number): Minute {
    const known = this.minutes.get(caller);
    if (known && isWithin(MINUTE, known.began, now)) return known;
    const minute = { began: now, spent: 0 };
    this.minutes.delete(caller);
    this.minutes.set(caller, minute);
    return minute;
  }

  private sweep(now: number): void {
    this.sweptAt = now;
    for (const [caller, { began }] of this.minutes) {
      if (isWithin(MINUTE, began, now)) return;
      this.minutes.delete(caller);
    }
  }
}
