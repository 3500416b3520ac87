import type { Shop } from '../../api/shop.ts';
import type { SaleRow } from './operations.ts';

/** What the clock will next do to a sale, or last did. */
export function timingOf({ status, startsAt, endsAt }: SaleRow, { when }: Shop): string {
  if (status === 'UPCOMING' && startsAt) return `Starts ${when(startsAt)}`;
  if (!endsAt) return status === 'LIVE' ? 'Runs until it is sold out' : 'It has no end time';
  return `${status === 'ENDED' ? 'Ended' : 'Ends'} ${when(endsAt)}`;
}
