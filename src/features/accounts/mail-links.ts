import type { Client, TokenPurpose, User } from '../../db/models.ts';
import type { Context } from '../../graphql/context.ts';
import type { Environment } from '../../graphql/environment.ts';
import { argumentError, UserErrors } from '../../graphql/user-errors.ts';
import { later } from '../../records/timers.ts';
import { letter, post } from '../mail/letters.ts';
import { type Attempt, isWithinLimit } from './attempts.ts';
import { hashToken, randomToken } from './secrets.ts';

const HOUR = 60 * 60;

export const LINKS = {
  RESET: { path: '/account/reset', lasts: HOUR },
  VERIFY: { path: '/account/verify', lasts: 48 * HOUR },
};

/** The token is made as its mail is sent, so that only its hash is ever stored. */
function linkFor({ db, now, siteUrl }: Environment, purpose: TokenPurpose, email: string): Promise<string | undefined> {
  return db.write(async (tx) => {
    const user = await tx.user.findUnique({ where: { email } });
    if (!user || (purpose === 'VERIFY' && user.verifiedEmail === email)) return undefined;
    const { path, lasts } = LINKS[purpose];
    const token = randomToken();
    await tx.mailToken.create({
      data: { hash: hashToken(token), userId: user.id, purpose, email, expiresAt: later(now(), lasts) },
    });
    return `${siteUrl()}${path}?token=${token}`;
  });
}

// The key of each is an address. Anybody can have them sent to anybody, so they hold nothing that a user wrote.

export const resetLetter = letter('mailReset', async (environment, email, { name }) => {
  const link = await linkFor(environment, 'RESET', email);
  const text = `To choose a new password for ${name}, open this link within an hour:

${link}

If you did not ask for it, you need do nothing, and your password stays as it is.
`;
  return link ? { to: [email], subject: `${name}: reset your password`, text, link } : undefined;
});

export const verificationLetter = letter('mailVerify', async (environment, email, { name }) => {
  const link = await linkFor(environment, 'VERIFY', email);
  const text = `To confirm that this address is yours, open this link within two days:

${link}

If you have no account with ${name}, you need do nothing.
`;
  return link ? { to: [email], subject: `${name}: confirm your address`, text, link } : undefined;
});

export const verifyAttempt = (email: string): Attempt => ['mailHour', `verify ${email}`];

/** For a user who has just given an address. */
export async function askToVerify(tx: Client, context: Context, { email }: User): Promise<void> {
  if (email && context.services.mailer.isSetUp && (await isWithinLimit(tx, context, verifyAttempt(email))))
    await post(tx, context, verificationLetter, email);
}

/** Or an old link would work again if its address came back. */
export async function dropStaleLinks(tx: Client, before: User, after: User): Promise<void> {
  if (before.email !== after.email) await tx.mailToken.deleteMany({ where: { userId: after.id } });
}

/** The user whose link this is. */
export async function holderOfLink(client: Client, purpose: TokenPurpose, token: string, now: Date): Promise<User> {
  const where = { hash: hashToken(token), purpose, expiresAt: { gt: now } };
  const found = await client.mailToken.findFirst({ where, include: { user: true } });
  if (found && found.email === found.user.email) return found.user;
  throw new UserErrors(argumentError('token', 'has expired or been used. Ask for a new mail', 'BAD_CREDENTIALS'));
}
