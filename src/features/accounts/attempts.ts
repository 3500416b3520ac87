import type { Client, User } from '../../db/models.ts';
import type { Context } from '../../graphql/context.ts';
import { ClientError } from '../../graphql/errors.ts';
import type { Limits } from '../../graphql/limits.ts';
import { LOGINS, userWithLogin } from './rules.ts';
import { hashToken } from './secrets.ts';

const MINUTE = 60;

type LimitName =
  'signIn' | 'signUp' | 'codeRequest' | 'login' | 'codeMinute' | 'codeDay' | 'loginChange' | 'mailRequest' | 'mailHour';

const limitsOf = ({
  maxLoginChanges,
}: Limits): Record<LimitName, { points: number; seconds: number; what: string }> => ({
  signIn: { points: 30, seconds: MINUTE, what: 'sign-in attempts a minute from one address' },
  signUp: { points: 20, seconds: MINUTE, what: 'sign-ups a minute from one address' },
  codeRequest: { points: 10, seconds: MINUTE, what: 'phone codes a minute from one address' },
  login: { points: 10, seconds: 5 * MINUTE, what: 'failed sign-ins in five minutes for one login' },
  codeMinute: { points: 1, seconds: MINUTE, what: 'code a minute for one number' },
  codeDay: { points: 10, seconds: 24 * 60 * MINUTE, what: 'codes a day for one number' },
  mailRequest: { points: 10, seconds: MINUTE, what: 'requests for mail a minute from one address' },
  mailHour: { points: 5, seconds: 60 * MINUTE, what: 'such mails an hour for one email address' },
  loginChange: {
    points: maxLoginChanges,
    seconds: 60 * MINUTE,
    what: 'tries an hour at a new login for one account (GIMLET_MAX_LOGIN_CHANGES)',
  },
});

export type Attempt = [limit: LimitName, subject: string];

/** One limit for all the spellings of a login. */
export function loginAttempt(login: string): Attempt {
  return ['login', JSON.stringify(userWithLogin(login))];
}

/** Hashed, because people type passwords into the login field. */
const keyOf = ([limit, subject]: Attempt): string => `${limit}:${hashToken(subject)}`;

async function countIn(tx: Client, context: Context, attempts: Attempt[]): Promise<void> {
  const now = context.now();
  for (const attempt of attempts) {
    const key = keyOf(attempt);
    const { points, seconds, what } = limitsOf(context.limits)[attempt[0]];
    const counted = await tx.attempt.findFirst({ where: { key, expiresAt: { gt: now } } });
    if (counted && counted.points >= points) {
      const retryAfter = Math.ceil((counted.expiresAt.getTime() - now.getTime()) / 1000);
      throw new ClientError('RATE_LIMITED', `The limit is ${points} ${what}. Try again in ${retryAfter} s.`, {
        retryAfter,
      });
    }
    const row = {
      points: (counted?.points ?? 0) + 1,
      expiresAt: counted?.expiresAt ?? new Date(now.getTime() + seconds * 1000),
    };
    await tx.attempt.upsert({ where: { key }, create: { key, ...row }, update: row });
  }
}

/**
 * Counts an attempt against a limit for the caller's address, and against limits for its target.
 * The counts are rows that the write queue updates, so they hold across instances and restarts.
 */
export async function countAttempt(
  context: Context,
  byAddress: Attempt[0] | undefined,
  ...byTarget: Attempt[]
): Promise<void> {
  const scope = context.services.policy.rateLimits();
  if (scope === 'none') return;
  const attempts: Attempt[] =
    scope === 'all' && byAddress ? [[byAddress, context.caller.address()], ...byTarget] : byTarget;
  if (attempts.length === 0) return;

  await context.db.write((tx) => countIn(tx, context, attempts));
}

/** For a mail that follows from another write, which goes ahead without it. */
export async function isWithinLimit(tx: Client, context: Context, attempt: Attempt): Promise<boolean> {
  try {
    if (context.services.policy.rateLimits() !== 'none') await countIn(tx, context, [attempt]);
    return true;
  } catch (error) {
    if (error instanceof ClientError) return false;
    throw error;
  }
}

/** Takes back attempts that should not count against their target. */
export async function uncountAttempts(tx: Client, ...attempts: Attempt[]): Promise<void> {
  await tx.attempt.updateMany({
    where: { key: { in: attempts.map(keyOf) }, points: { gt: 0 } },
    data: { points: { decrement: 1 } },
  });
}

/** Whoever needs a new password has usually just used up their tries. */
export async function forgetFailedSignIns(tx: Client, user: User): Promise<void> {
  const attempts = LOGINS.flatMap((field) => user[field] ?? []).map(loginAttempt);
  await tx.attempt.deleteMany({ where: { key: { in: attempts.map(keyOf) } } });
}
