import { RateLimiterMemory, RateLimiterRes } from 'rate-limiter-flexible';
import type { AccountPolicy } from '../../features/accounts/policy.ts';
import { ClientError } from '../../graphql/errors.ts';
import type { AccessMode } from '../access-mode.ts';

const WHILE_SECURED = 6000;

/** The limit on each caller's requests. It is kept in memory, so each process counts its own. */
export class RateLimit {
  private readonly limiter: RateLimiterMemory;

  constructor(
    private readonly setting: number | undefined,
    private readonly mode: AccessMode,
  ) {
    this.limiter = new RateLimiterMemory({ points: setting ?? WHILE_SECURED, duration: 60 });
  }

  readonly scope: AccountPolicy['rateLimits'] = () => {
    if (this.setting === 0) return 'none';
    return this.setting !== undefined || this.mode.isSecured ? 'all' : 'targets';
  };

  async count(caller: string, points: number): Promise<void> {
    try {
      await this.limiter.consume(caller, points);
    } catch (refusal) {
      if (!(refusal instanceof RateLimiterRes)) throw refusal;
      const retryAfter = Math.max(1, Math.ceil(refusal.msBeforeNext / 1000));
      const message = `The limit is ${this.limiter.points} requests a minute (GIMLET_RATE_LIMIT), and each write counts as one. Try again in ${retryAfter} s.`;
      throw new ClientError('RATE_LIMITED', message, { retryAfter });
    }
  }
}
