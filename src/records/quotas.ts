import { UserErrors } from '../graphql/user-errors.ts';
import type { Account } from '../graphql/viewer.ts';

/** Administrators have none, since a Gin service's whole table may be theirs. */
export function quotaOf({ role }: Account, limit: number): number {
  return role === 'ADMIN' ? Number.POSITIVE_INFINITY : limit;
}

export function quotaReached(limit: number, records: string, setting: string): UserErrors {
  return new UserErrors({ code: 'QUOTA_REACHED', message: `An account may have ${limit} ${records} (${setting})` });
}

/** Refuses one more record to an account that has its fill. */
export async function requireRoom(
  owner: Account,
  { limit, records, setting }: { limit: number; records: string; setting: string },
  count: () => Promise<number>,
): Promise<void> {
  if (quotaOf(owner, limit) === limit && (await count()) >= limit) throw quotaReached(limit, records, setting);
}
