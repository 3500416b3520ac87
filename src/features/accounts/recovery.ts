import type { User } from '../../db/models.ts';
import type { Context } from '../../graphql/context.ts';
import type { Store } from '../../graphql/environment.ts';
import { UserErrors } from '../../graphql/user-errors.ts';
import type { Account } from '../../graphql/viewer.ts';
import { checkArgument } from '../../records/validation.ts';
import { NEXT_VERSION } from '../../records/versions.ts';
import { post, requireMail } from '../mail/letters.ts';
import { actingUser } from './acting-user.ts';
import { countAttempt } from './attempts.ts';
import { holderOfLink, resetLetter, verificationLetter, verifyAttempt } from './mail-links.ts';
import { email as emailRule, password } from './rules.ts';
import { hashPassword } from './secrets.ts';
import { grant, type Session, withAccessToken } from './sessions.ts';
import { startAfresh } from './user-writes.ts';

/** It never looks the address up, so neither its answer nor its time can tell who has an account. */
export async function sendPasswordReset(context: Context, typed: string): Promise<void> {
  const email = checkArgument('email', emailRule, typed);
  requireMail(context);
  await countAttempt(context, 'mailRequest', ['mailHour', `reset ${email}`]);
  await context.db.write((tx) => post(tx, context, resetLetter, email));
}

/** A stranger may have held the account, so all of its sessions and keys end. The link proves the address too. */
export async function resetByLink(context: Context, token: string, newPassword: string): Promise<Session> {
  const { db, now } = context;
  // Before the hash, which is too costly to make for a guess.
  await holderOfLink(db.reader, 'RESET', token, now());
  const passwordHash = await hashPassword(checkArgument('newPassword', password, newPassword));
  const granted = await db.write(async (tx) => {
    const user = await holderOfLink(tx, 'RESET', token, now());
    await startAfresh(tx, user);
    await tx.apiKey.deleteMany({ where: { userId: user.id } });
    const data = { passwordHash, verifiedEmail: user.email, ...NEXT_VERSION };
    return grant(tx, context, await tx.user.update({ where: { id: user.id }, data }));
  });
  return withAccessToken(context, granted);
}

export async function sendVerification(context: Context, account: Account): Promise<void> {
  const { email } = await actingUser(context.db.reader, account);
  if (!email) throw new UserErrors({ code: 'INVALID', message: 'This account has no email address' });
  requireMail(context);
  await countAttempt(context, 'mailRequest', verifyAttempt(email));
  await context.db.write((tx) => post(tx, context, verificationLetter, email));
}

export function verifyByLink({ db, now }: Store, token: string): Promise<User> {
  return db.write(async (tx) => {
    const { id, email } = await holderOfLink(tx, 'VERIFY', token, now());
    await tx.mailToken.deleteMany({ where: { userId: id, purpose: 'VERIFY' } });
    return tx.user.update({ where: { id }, data: { verifiedEmail: email, ...NEXT_VERSION } });
  });
}
