import type { Allowance } from '../../graphql/allowance.ts';
import { ClientError } from '../../graphql/errors.ts';
import type { Settings } from '../settings.ts';
import { MemoryShare, SharedHold } from './memory.ts';
import type { RateLimit } from './rate-limit.ts';

/** What each caller is using of this process. A caller is an account, or else an address. */
export class Allowances {
  private readonly shares = new Map<string, MemoryShare>();
  private readonly streams = new Map<string, number>();

  constructor(
    private readonly settings: Settings,
    private readonly rateLimit: RateLimit,
  ) {}

  /** The name is a function, because most requests never need it. */
  of(name: () => string): Allowance {
    return {
      spend: async (points) => (this.rateLimit.scope() === 'all' ? this.rateLimit.count(name(), points) : undefined),
      hold: (purpose) => new SharedHold(this.shareOf(name()), purpose),
      open: (kind, count) => this.open(kind, name(), count),
    };
  }

  private shareOf(name: string): MemoryShare {
    const share = this.shares.get(name) ?? new MemoryShare(this.settings, () => this.shares.delete(name));
    this.shares.set(name, share);
    return share;
  }

  private open(kind: string, name: string, count: number): () => void {
    const { maxStreams } = this.settings;
    const key = `${kind} ${name}`;
    const move = (by: number): void => {
      const open = (this.streams.get(key) ?? 0) + by;
      if (open > maxStreams) {
        const weight = count > 1 ? `, and one of this length counts as ${count}` : '';
        const message = `One caller may have ${maxStreams} ${kind} open (GIMLET_MAX_STREAMS)${weight}.`;
        throw new ClientError('RATE_LIMITED', message, { retryAfter: 1 });
      }
      if (open > 0) this.streams.set(key, open);
      else this.streams.delete(key);
    };
    move(count);
    return () => move(-count);
  }
}
