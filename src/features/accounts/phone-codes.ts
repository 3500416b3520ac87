import { randomInt } from 'node:crypto';
import type { Client } from '../../db/models.ts';
import type { Context } from '../../graphql/context.ts';
import type { Environment } from '../../graphql/environment.ts';
import { ClientError } from '../../graphql/errors.ts';
import { checkArgument } from '../../records/validation.ts';
import { type Attempt, countAttempt, uncountAttempts } from './attempts.ts';
import { mobile as mobileRule } from './rules.ts';

const LIFETIME_MS = 5 * 60 * 1000;
const MAX_WRONG_TRIES = 5;

export interface SentCode {
  mobile: string;
  expiresAt: Date;
}

/** Why the webhook failed, if it did. Its URL and its answer may hold secrets, so neither is quoted. */
async function deliver(
  url: string,
  timeout: number,
  message: SentCode & { code: string },
): Promise<{ cause: string; mayHaveSent?: boolean } | undefined> {
  try {
    const response = await fetch(url, {
      method: 'POST',
      headers: { 'content-type': 'application/json' },
      body: JSON.stringify(message),
      redirect: 'manual',
      signal: AbortSignal.timeout(Math.ceil(timeout * 1000)),
    });
    await response.body?.cancel();
    return response.ok ? undefined : { cause: `answered ${response.status}` };
  } catch (error) {
    return error instanceof Error && error.name === 'TimeoutError'
      ? { cause: `did not answer within ${timeout} s`, mayHaveSent: true }
      : { cause: 'could not be reached' };
  }
}

export async function sendPhoneCode(context: Context, typedMobile: string): Promise<SentCode> {
  const { db, log, services } = context;
  const { smsWebhookUrl, smsTimeout, isSecured } = services.policy;
  const mobile = checkArgument('mobile', mobileRule, typedMobile);
  if (!smsWebhookUrl && isSecured()) {
    throw new ClientError('UNAVAILABLE', 'Phone codes are not set up on this server (GIMLET_SMS_WEBHOOK_URL).');
  }
  const attempts: Attempt[] = [
    ['codeMinute', mobile],
    ['codeDay', mobile],
  ];
  await countAttempt(context, 'codeRequest', ...attempts);

  const code = String(randomInt(10_000)).padStart(4, '0');
  const expiresAt = new Date(context.now().getTime() + LIFETIME_MS);
  const row = { hash: services.signer.hashCode(mobile, code), wrongTries: 0, expiresAt };
  await db.write((tx) => tx.phoneCode.upsert({ where: { mobile }, create: { mobile, ...row }, update: row }));

  if (!smsWebhookUrl) {
    log.warn(
      { mobile, code },
      `The code for ${mobile} is ${code}. Set GIMLET_SMS_WEBHOOK_URL to send codes instead of logging them.`,
    );
    return { mobile, expiresAt };
  }
  const failure = await deliver(smsWebhookUrl, smsTimeout, { mobile, code, expiresAt });
  if (!failure) return { mobile, expiresAt };

  log.warn({ requestId: context.caller.requestId }, `The SMS webhook ${failure.cause}`);
  await db.write(async (tx) => {
    await tx.phoneCode.deleteMany({ where: { mobile, hash: row.hash } });
    // A slow service may still send the message, and the limits are there to protect the phone's owner.
    if (!failure.mayHaveSent) await uncountAttempts(tx, ...attempts);
  });
  throw new ClientError('UNAVAILABLE', `The code was not sent: the SMS service ${failure.cause}.`, {
    retryAfter: failure.mayHaveSent ? 60 : 1,
  });
}

/** Uses up a right code, or counts a wrong try. After a wrong one the caller must commit, and refuse only then. */
export async function spendPhoneCode(
  tx: Client,
  { services, now }: Environment,
  mobile: string,
  code: string,
): Promise<boolean> {
  const live = { mobile, wrongTries: { lt: MAX_WRONG_TRIES }, expiresAt: { gt: now() } };
  const { count } = await tx.phoneCode.deleteMany({ where: { ...live, hash: services.signer.hashCode(mobile, code) } });
  if (count === 0) await tx.phoneCode.updateMany({ where: live, data: { wrongTries: { increment: 1 } } });
  return count > 0;
}
