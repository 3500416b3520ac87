import { type Client, LOCAL_OWNER_ID, rowIds, type User } from '../../db/models.ts';
import type { Store } from '../../graphql/environment.ts';
import { inputError, type UserError, UserErrors } from '../../graphql/user-errors.ts';
import type { HandOver } from '../../records/hand-over.ts';
import { checkArgument, type Input, validate, validateChanges, withDefaults } from '../../records/validation.ts';
import { NEXT_VERSION, requireTarget, type Target } from '../../records/versions.ts';
import { forgetFailedSignIns } from './attempts.ts';
import { dropStaleLinks } from './mail-links.ts';
import { LOGINS, password as passwordRule, profileRules, REAL_USERS, userRules } from './rules.ts';
import { hashPassword } from './secrets.ts';

type UserInput = Input<typeof userRules>;

/** A user needs a login, and none that belongs to someone else. Only the `checked` kinds are looked up. */
export async function loginErrors(
  tx: Client,
  input: Input<typeof profileRules>,
  user?: User,
  checked: readonly (typeof LOGINS)[number][] = LOGINS,
): Promise<UserError[]> {
  const merged = { ...user, ...Object.fromEntries(Object.entries(input).filter(([, value]) => value !== undefined)) };
  if (LOGINS.every((field) => merged[field] == null))
    return [inputError('email', 'is required, unless there is a mobile number or a username')];
  const errors: UserError[] = [];
  for (const field of checked) {
    const login = profileRules.shape[field].safeParse(input[field]).data;
    const holder = login && (await tx.user.findFirst({ where: { [field]: login }, select: { id: true } }));
    if (holder && holder.id !== user?.id) errors.push(inputError(field, 'belongs to another account', 'TAKEN'));
  }
  return errors;
}

/** Hashing is slow, so it happens before the write takes its turn. An invalid password is refused there. */
export async function hashIfValid(password: string | null | undefined): Promise<string | null> {
  const valid = passwordRule.safeParse(password).data;
  return valid ? hashPassword(valid) : null;
}

async function isOnlyAdministrator(tx: Client, { id, role }: User): Promise<boolean> {
  return (
    role === 'ADMIN' && !(await tx.user.findFirst({ where: { role: 'ADMIN', id: { notIn: [id, LOCAL_OWNER_ID] } } }))
  );
}

async function targetUser(tx: Client, target: Target): Promise<User> {
  const user = await tx.user.findFirst({ where: { AND: [REAL_USERS, { id: { in: rowIds([target.restId]) } }] } });
  return requireTarget(user, 'user', target);
}

/** What goes with a new password. */
export async function startAfresh(tx: Client, user: User): Promise<void> {
  await tx.session.deleteMany({ where: { userId: user.id } });
  await tx.mailToken.deleteMany({ where: { userId: user.id, purpose: 'RESET' } });
  await forgetFailedSignIns(tx, user);
}

/** The first administrator takes over the local owner's records. */
export async function createUser({ db, now }: Store, input: UserInput, handOver: HandOver): Promise<User> {
  const passwordHash = await hashIfValid(input.password);
  return db.write(async (tx) => {
    const { password: _, ...values } = validate(
      userRules,
      withDefaults(input, { role: 'MEMBER' }),
      await loginErrors(tx, input),
    );
    const user = await tx.user.create({ data: { ...values, passwordHash, createdAt: now() } });
    if (await isOnlyAdministrator(tx, user)) await handOver(tx, now(), LOCAL_OWNER_ID, user.id);
    return user;
  });
}

/** A new password ends the user's sessions. */
export async function updateUser(
  { db, now }: Store,
  target: Target,
  input: UserInput,
  handOver: HandOver,
): Promise<User> {
  const passwordHash = await hashIfValid(input.password);
  return db.write(async (tx) => {
    const before = await targetUser(tx, target);
    const demotesLast = input.role && input.role !== 'ADMIN' && (await isOnlyAdministrator(tx, before));
    const { password, ...changes } = validateChanges(userRules, input, [
      ...(await loginErrors(tx, input, before)),
      demotesLast && inputError('role', 'must stay ADMIN, because this is the last administrator', 'IN_USE'),
    ]);
    if (password !== undefined) await startAfresh(tx, before);
    const user = await tx.user.update({
      where: { id: before.id },
      data: { ...changes, ...NEXT_VERSION, ...(password !== undefined && { passwordHash }) },
    });
    await dropStaleLinks(tx, before, user);
    if (before.role !== 'ADMIN' && (await isOnlyAdministrator(tx, user)))
      await handOver(tx, now(), LOCAL_OWNER_ID, user.id);
    return user;
  });
}

/** For an account that a stranger may have held. It ends the sessions, and returns how many keys it revoked. */
export async function resetPassword(
  { db }: Store,
  id: number,
  password: string,
  { keepKeys, removeMobile }: { keepKeys?: boolean; removeMobile?: boolean },
): Promise<number> {
  const passwordHash = await hashPassword(checkArgument('password', passwordRule, password));
  return db.write(async (tx) => {
    const user = await targetUser(tx, { restId: String(id) });
    const changes = removeMobile ? { mobile: null } : {};
    if ((await loginErrors(tx, changes, user)).length > 0)
      throw new UserErrors({
        code: 'INVALID',
        message: "The mobile number is this account's only login, so it must stay.",
      });
    await startAfresh(tx, user);
    await tx.user.update({ where: { id }, data: { ...changes, ...NEXT_VERSION, passwordHash } });
    return keepKeys ? 0 : (await tx.apiKey.deleteMany({ where: { userId: id } })).count;
  });
}

/** The user's todos, sessions and keys go too. Orders and articles stay. */
export function deleteUser({ db, now }: Store, target: Target, handOver: HandOver): Promise<User> {
  return db.write(async (tx) => {
    const user = await targetUser(tx, target);
    if (await isOnlyAdministrator(tx, user)) {
      throw new UserErrors({ code: 'IN_USE', field: ['id'], message: 'The last administrator cannot be deleted' });
    }
    await handOver(tx, now(), user.id, null);
    return tx.user.delete({ where: { id: user.id } });
  });
}
