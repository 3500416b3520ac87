import { z } from 'zod';
import { type ApiKey, isStorable, LOCAL_OWNER_ID, type Prisma, type User } from '../../db/models.ts';
import { naming } from '../../db/where.ts';
import { EVERYTHING, NOTHING, type Viewer, type Visibility } from '../../graphql/viewer.ts';
import { boundedText, count, filledText, fitsIn } from '../../records/validation.ts';

/** Everyone but the built-in local owner. */
export const REAL_USERS = { id: { not: LOCAL_OWNER_ID } };

/** The one exception is an article's author, whose name anyone who can read the article may see. */
export const visibleUsers: Visibility<User> = (viewer) => {
  if (viewer.role === 'VISITOR') return NOTHING;
  return viewer.role === 'ADMIN' ? EVERYTHING : { id: viewer.id };
};

export const visibleApiKeys: Visibility<ApiKey> = (viewer) =>
  viewer.role === 'VISITOR' ? NOTHING : { userId: viewer.id };

/** Marks the user of a sign-in's result, whose caller was still a visitor when the request began. */
export function provenOwn(user: User): User & { provenOwn: true } {
  return { ...user, provenOwn: true };
}

export function isSelfOrAdministrator(viewer: Viewer, user: User): boolean {
  return 'provenOwn' in user || viewer.role === 'ADMIN' || (viewer.role !== 'VISITOR' && viewer.id === user.id);
}

const lowerCase = (login: string): string => login.trim().normalize('NFC').toLowerCase();

/** One spelling for each number, or undefined if it is none. A Chinese number is kept without its +86. */
function canonicalMobile(typed: string): string | undefined {
  const number = typed.replace(/[\s-]/g, '').replace(/^\+86(?=1[3-9]\d{9}$)/, '');
  return /^(1[3-9]\d{9}|\+[1-9]\d{6,14})$/.test(number) ? number : undefined;
}

function lengthBetween(min: number, max: number): z.ZodString {
  return boundedText(max).refine((value) => !fitsIn(min - 1, value), `must have ${min} to ${max} characters`);
}

export const mobile = filledText(40).transform((typed, context) => {
  const number = canonicalMobile(typed);
  if (!number) context.addIssue('must be a mobile number such as 13800138000 or +447700900123');
  return number ?? z.NEVER;
});

export const email = filledText(254)
  .overwrite(lowerCase)
  .regex(/^[^\s@\p{C}]+@[^\s@.\p{C}]+(\.[^\s@.\p{C}]+)+$/u, 'must be an email address');

const username = filledText(32)
  .overwrite(lowerCase)
  .refine(
    (name) => /^[\p{L}\p{N}][\p{L}\p{M}\p{N}_.-]*$/u.test(name) && !canonicalMobile(name),
    'must be letters, digits, ".", "_" or "-", and not a mobile number',
  );

export const password = lengthBetween(6, 128);

export const nickname = lengthBetween(2, 10).refine((name) => name === '' || name.trim() !== '', 'must not be blank');

export const phoneCode = z.string('is required with a mobile number').regex(/^\d{4}$/, 'must be four digits');

export const profileRules = z.object({
  name: filledText(100),
  email: email.nullish(),
  mobile: mobile.nullish(),
  username: username.nullish(),
  age: count(1, 120).nullish(),
  birthday: z.iso.date('must be a date such as 1990-04-23').nullish(),
});

export const userRules = profileRules.extend({
  password: password.nullish(),
  role: z.enum(['MEMBER', 'EDITOR', 'ADMIN'], 'must be MEMBER, EDITOR or ADMIN'),
});

export const LOGINS = ['email', 'mobile', 'username'] as const;

/** No text can be two kinds of login, so its form says which column to look in. */
export function userWithLogin(login: string): Prisma.UserWhereUniqueInput {
  if (!isStorable(login)) return NOTHING;
  const number = canonicalMobile(login);
  if (number) return { mobile: number };
  return login.includes('@') ? { email: lowerCase(login) } : { username: lowerCase(login) };
}

/** Prisma's `contains` cannot escape LIKE's own characters, so a text that has one must be a whole login. */
export function usersWithLoginPart(typed: string): Prisma.UserWhereInput {
  const text = lowerCase(typed);
  return /[%_\\]/.test(text) ? { OR: LOGINS.map((login) => ({ [login]: text })) } : naming(text, ...LOGINS);
}
