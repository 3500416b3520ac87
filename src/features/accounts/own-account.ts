import { z } from 'zod';
import { type Client, LOCAL_OWNER_ID, type User } from '../../db/models.ts';
import type { Context } from '../../graphql/context.ts';
import { ClientError } from '../../graphql/errors.ts';
import { inputError, type UserError, UserErrors } from '../../graphql/user-errors.ts';
import type { Account } from '../../graphql/viewer.ts';
import { type Input, validate, validateChanges } from '../../records/validation.ts';
import { NEXT_VERSION } from '../../records/versions.ts';
import { actingUser } from './acting-user.ts';
import { type Attempt, countAttempt, uncountAttempts } from './attempts.ts';
import { confirmCredential } from './credentials.ts';
import { askToVerify, dropStaleLinks } from './mail-links.ts';
import { spendPhoneCode } from './phone-codes.ts';
import { LOGINS, mobile, nickname, password, phoneCode, profileRules } from './rules.ts';
import { hashPassword, isPassword } from './secrets.ts';
import { grant, type Session, withAccessToken } from './sessions.ts';
import { hashIfValid, loginErrors, startAfresh } from './user-writes.ts';

type Code = { code?: string | null };

const signUpRules = profileRules.extend({ password });

const mobileSignUpRules = profileRules
  .pick({ birthday: true })
  .extend({ mobile, nickname, password })
  .transform(({ nickname, ...values }) => ({ ...values, name: nickname }));

const wrongCode = (): UserErrors => new UserErrors(inputError('code', 'is wrong or has expired'));

function codeError({ code }: Code): UserError | undefined {
  const [issue] = phoneCode.safeParse(code).error?.issues ?? [];
  return issue && inputError('code', issue.message);
}

/** Whether a mobile number is taken is told only to whoever has its code. */
const WITHOUT_MOBILE = ['email', 'username'] as const;

/** False for a wrong code, which counts as a try once the caller commits. */
async function claimMobile(tx: Client, context: Context, mobile: string, { code }: Code): Promise<boolean> {
  if (!(await spendPhoneCode(tx, context, mobile, code ?? ''))) return false;
  const [taken] = await loginErrors(tx, { mobile });
  if (taken) throw new UserErrors(taken);
  return true;
}

async function register(
  context: Context,
  rules: z.ZodType<z.output<typeof signUpRules>>,
  input: Input<typeof signUpRules> & Code,
  alsoWrong?: UserError,
): Promise<Session> {
  if (!context.services.policy.signUp)
    throw new ClientError('FORBIDDEN', 'Sign-up is closed on this server (GIMLET_SIGN_UP).');
  await countAttempt(context, 'signUp');
  const passwordHash = await hashIfValid(input.password);
  const granted = await context.db.write(async (tx) => {
    const errors = [
      ...(await loginErrors(tx, input, undefined, WITHOUT_MOBILE)),
      input.mobile != null && codeError(input),
      alsoWrong,
    ];
    const { password: _, ...values } = validate(rules, input, errors);
    if (values.mobile && !(await claimMobile(tx, context, values.mobile, input))) return null;
    const user = await tx.user.create({ data: { ...values, passwordHash, role: 'MEMBER', createdAt: context.now() } });
    await askToVerify(tx, context, user);
    return grant(tx, context, user);
  });
  if (!granted) throw wrongCode();
  return withAccessToken(context, granted);
}

export function signUp(context: Context, input: Input<typeof signUpRules> & Code): Promise<Session> {
  return register(context, signUpRules, input);
}

export function signUpWithMobile(
  context: Context,
  input: Input<typeof mobileSignUpRules> & Code & { passwordConfirmation: string },
): Promise<Session> {
  const mismatch =
    input.passwordConfirmation === input.password
      ? undefined
      : inputError('passwordConfirmation', 'must equal the password');
  return register(context, mobileSignUpRules, input, mismatch);
}

async function ownUser(client: Client, account: Account): Promise<User> {
  if (account.id !== LOCAL_OWNER_ID) return actingUser(client, account);
  throw new UserErrors({
    code: 'INVALID',
    message: 'The local owner is built in, and cannot be changed. Sign up or sign in first',
  });
}

/** A new mobile number needs its code. Each try at a new login counts, since a refusal shows that it is taken. */
export async function updateProfile(
  context: Context,
  account: Account,
  input: Input<typeof profileRules> & Code,
): Promise<User> {
  const own = await ownUser(context.db.reader, account);
  const triesLogin = LOGINS.some(
    (field) => (profileRules.shape[field].safeParse(input[field]).data ?? own[field]) !== own[field],
  );
  if (triesLogin) await countAttempt(context, undefined, ['loginChange', `user ${account.id}`]);
  const user = await context.db.write(async (tx) => {
    const before = await ownUser(tx, account);
    const number = mobile.safeParse(input.mobile).data;
    const isNewNumber = number !== undefined && number !== before.mobile;
    const data = validateChanges(profileRules, input, [
      ...(await loginErrors(tx, input, before, WITHOUT_MOBILE)),
      isNewNumber && codeError(input),
    ]);
    if (isNewNumber) await confirmCredential(tx, account);
    if (isNewNumber && !(await claimMobile(tx, context, number, input))) return null;
    const after = await tx.user.update({ where: { id: before.id }, data: { ...data, ...NEXT_VERSION } });
    await dropStaleLinks(tx, before, after);
    if (after.email !== before.email) await askToVerify(tx, context, after);
    return after;
  });
  if (!user) throw wrongCode();
  return user;
}

const passwordChangeRules = z.object({ currentPassword: z.string(), newPassword: password });

/** Ends all of the user's sessions, and starts a new one. */
export async function changePassword(
  context: Context,
  account: Account,
  input: Input<typeof passwordChangeRules>,
): Promise<Session> {
  const { currentPassword, newPassword } = validate(passwordChangeRules, input);
  const attempt: Attempt = ['login', `user ${account.id}`];
  await countAttempt(context, 'signIn', attempt);
  const checked = await ownUser(context.db.reader, account);
  const wrong = new UserErrors(inputError('currentPassword', 'is wrong', 'BAD_CREDENTIALS'));
  if (!(await isPassword(checked.passwordHash, currentPassword))) throw wrong;

  const passwordHash = await hashPassword(newPassword);
  const granted = await context.db.write(async (tx) => {
    if ((await ownUser(tx, account)).passwordHash !== checked.passwordHash) throw wrong;
    await uncountAttempts(tx, attempt);
    await startAfresh(tx, checked);
    return grant(
      tx,
      context,
      await tx.user.update({ where: { id: account.id }, data: { passwordHash, ...NEXT_VERSION } }),
    );
  });
  return withAccessToken(context, granted);
}
