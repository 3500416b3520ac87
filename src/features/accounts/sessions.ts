import { randomUUID } from 'node:crypto';
import { z } from 'zod';
import type { Client, User } from '../../db/models.ts';
import type { Context } from '../../graphql/context.ts';
import type { Environment, Store } from '../../graphql/environment.ts';
import { UserErrors } from '../../graphql/user-errors.ts';
import type { Account } from '../../graphql/viewer.ts';
import { filledText, type Input, validate } from '../../records/validation.ts';
import { countAttempt, loginAttempt, uncountAttempts } from './attempts.ts';
import { spendPhoneCode } from './phone-codes.ts';
import { mobile, userWithLogin } from './rules.ts';
import { hashToken, isPassword, randomToken } from './secrets.ts';

const REFRESH_LIFETIME_MS = 30 * 24 * 60 * 60 * 1000;
/** For this long a used token still works: another tab may have sent it too, or the answer may have been lost. */
const REUSE_GRACE_MS = 30_000;

export interface Session {
  accessToken: string;
  refreshToken: string;
  expiresAt: Date;
  user: User;
}

/** A session that is stored, but has no access token yet. */
export interface Grant {
  sessionId: string;
  refreshToken: string;
  user: User;
}

/** The oldest go, since refusing a sign-in would lock the owner out. */
async function makeRoom(tx: Client, max: number, userId: number, sessionId: string | undefined): Promise<void> {
  const surplus = { orderBy: { expiresAt: 'desc' }, skip: max - 1, take: 100 } as const;
  if (sessionId) {
    const tokens = await tx.refreshToken.findMany({ ...surplus, where: { sessionId }, select: { hash: true } });
    if (tokens.length > 0) await tx.refreshToken.deleteMany({ where: { OR: tokens } });
  } else {
    const sessions = await tx.session.findMany({ ...surplus, where: { userId }, select: { id: true } });
    if (sessions.length > 0) await tx.session.deleteMany({ where: { OR: sessions } });
  }
}

/** Starts a session, or extends the one given, with a new refresh token. */
export async function grant(tx: Client, { limits, now }: Store, user: User, extended?: string): Promise<Grant> {
  await makeRoom(tx, limits.maxSessions, user.id, extended);
  const [sessionId, refreshToken] = [extended ?? randomUUID(), randomToken()];
  const expiresAt = new Date(now().getTime() + REFRESH_LIFETIME_MS);
  await tx.session.upsert({
    where: { id: sessionId },
    create: { id: sessionId, userId: user.id, expiresAt },
    update: { expiresAt },
  });
  await tx.refreshToken.create({ data: { hash: hashToken(refreshToken), sessionId, used: false, expiresAt } });
  return { sessionId, refreshToken, user };
}

export async function withAccessToken(
  { services, now }: Environment,
  { sessionId, refreshToken, user }: Grant,
): Promise<Session> {
  return { ...(await services.signer.issue(user.id, sessionId, now())), refreshToken, user };
}

function badCredentials(message: string): UserErrors {
  return new UserErrors({ code: 'BAD_CREDENTIALS', message });
}

const signInRules = z.object({ login: filledText(1000), password: z.string().min(1, 'is required') });

export async function signIn(context: Context, input: Input<typeof signInRules>): Promise<Session> {
  const { login, password } = validate(signInRules, input);
  await countAttempt(context, 'signIn', loginAttempt(login));
  const found = await context.db.reader.user.findUnique({ where: userWithLogin(login) });
  const wrong = badCredentials('The login or the password is wrong');
  if (!(await isPassword(found?.passwordHash, password)) || !found) throw wrong;

  const granted = await context.db.write(async (tx) => {
    // The password may have been changed while it was being checked.
    const user = await tx.user.findFirst({ where: { id: found.id, passwordHash: found.passwordHash } });
    if (!user) throw wrong;
    await uncountAttempts(tx, loginAttempt(login));
    return grant(tx, context, user);
  });
  return withAccessToken(context, granted);
}

const codeSignInRules = z.object({ mobile, code: filledText(100) });

export async function signInWithCode(context: Context, input: Input<typeof codeSignInRules>): Promise<Session> {
  const { mobile, code } = validate(codeSignInRules, input);
  await countAttempt(context, 'signIn');
  const wrong = badCredentials('The mobile number or the code is wrong');
  const granted = await context.db.write(async (tx) => {
    if (!(await spendPhoneCode(tx, context, mobile, code))) return null;
    const user = await tx.user.findUnique({ where: { mobile } });
    if (!user) throw wrong;
    return grant(tx, context, user);
  });
  if (!granted) throw wrong;
  return withAccessToken(context, granted);
}

export async function refreshSession(environment: Environment, refreshToken: string): Promise<Session> {
  const hash = hashToken(refreshToken);
  const wrong = badCredentials('The refresh token is not valid. Sign in again');
  const granted = await environment.db.write(async (tx) => {
    const now = environment.now();
    const token = await tx.refreshToken.findFirst({
      where: { hash, expiresAt: { gt: now } },
      include: { session: { include: { user: true } } },
    });
    if (!token) throw wrong;
    if (token.used && now.getTime() - (token.usedAt?.getTime() ?? 0) > REUSE_GRACE_MS) {
      // Two parties hold this chain, and one is a thief (RFC 9700, section 4.14).
      await tx.session.delete({ where: { id: token.sessionId } });
      return null;
    }
    if (!token.used) await tx.refreshToken.update({ where: { hash }, data: { used: true, usedAt: now } });
    return grant(tx, environment, token.session.user, token.sessionId);
  });
  if (!granted) throw wrong;
  return withAccessToken(environment, granted);
}

export async function signOut({ db }: Store, { id, sessionId }: Account, everywhere: boolean): Promise<void> {
  if (!everywhere && !sessionId)
    throw new UserErrors({
      code: 'INVALID',
      message: 'This request has no access token, so there is no session to end',
    });
  await db.write((tx) => tx.session.deleteMany({ where: everywhere ? { userId: id } : { id: sessionId } }));
}
