import { hash as digest, randomBytes } from 'node:crypto';
import { hash, verify } from '@node-rs/argon2';

/** Argon2id with OWASP's minimum costs. It runs on the thread pool. */
const ARGON2 = { memoryCost: 19_456, timeCost: 2, parallelism: 1 };

/** In UTF-16 units: more than any valid password has, however its accents are composed. */
const MAX_CHECKED = 1024;

export function hashPassword(password: string): Promise<string> {
  // Keyboards compose the same accent in different ways.
  return hash(password.normalize('NFKC'), ARGON2);
}

/** Without a stored hash it does the same work, so that the time does not show whether an account exists. */
export async function isPassword(storedHash: string | null | undefined, password: string): Promise<boolean> {
  // Normalising takes quadratic time on a long run of accents.
  const typed = password.slice(0, MAX_CHECKED);
  if (storedHash) return verify(storedHash, typed.normalize('NFKC'));
  await hashPassword(typed);
  return false;
}

export function randomToken(prefix = ''): string {
  return prefix + randomBytes(32).toString('base64url');
}

/** A random token is too long to guess, so a fast hash is enough to store it. */
export function hashToken(token: string): string {
  return digest('sha256', token, 'base64url');
}
