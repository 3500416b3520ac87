import type { LookUp } from '../../db/database.ts';
import type { Client, Role } from '../../db/models.ts';
import { quoted, sql } from '../../db/sql/dialect.ts';
import type { Environment } from '../../graphql/environment.ts';
import { ClientError } from '../../graphql/errors.ts';
import type { Account } from '../../graphql/viewer.ts';
import { hashToken } from './secrets.ts';

export const API_KEY_PREFIX = 'gimlet_';

/** What a front end that is signed out puts in a header that it always sends. */
const BLANK = /^\s*(Bearer\b\s*)?((null|undefined)\s*)?$/i;

/** In one statement, where a relation would take Prisma two. Every request with a credential pays for it. */
function holdersIn(table: 'Session' | 'ApiKey', column: string): LookUp<string, { id: number; role: Role }> {
  const key = sql`credential.${quoted(column)}`;
  return async (client, keys, dialect) => {
    const rows = await client.$queryRaw<{ sent: string; id: unknown; role: Role }[]>`
      SELECT ${key} AS sent, holder."id", holder."role"
      FROM ${dialect.table(table)} credential JOIN ${dialect.table('User')} holder ON holder."id" = credential."userId"
      WHERE ${dialect.isAmong(key, keys)}`;
    return new Map(rows.map(({ sent, id, role }) => [sent, { id: Number(id), role }]));
  };
}

const sessionHolders = holdersIn('Session', 'id');
const keyHolders = holdersIn('ApiKey', 'hash');

async function holderOfKey({ db }: Environment, key: string): Promise<Account> {
  const keyHash = hashToken(key);
  const holder = await db.lookUp(keyHolders, keyHash);
  if (holder) return { id: holder.id, role: holder.role, keyHash };
  throw new ClientError('UNAUTHENTICATED', 'The API key is unknown or revoked.', { reason: 'UNKNOWN_API_KEY' });
}

async function holderOfBearer(environment: Environment, authorization: string): Promise<Account> {
  const [, token] = /^Bearer +(\S+)$/i.exec(authorization) ?? [];
  if (!token)
    throw new ClientError('UNAUTHENTICATED', 'The Authorization header must be "Bearer", a space and a token.');
  if (token.startsWith(API_KEY_PREFIX)) return holderOfKey(environment, token);
  const sessionId = await environment.services.signer.sessionIdOf(token, environment.now());
  const holder = await environment.db.lookUp(sessionHolders, sessionId);
  if (holder) return { id: holder.id, role: holder.role, sessionId };
  throw new ClientError('UNAUTHENTICATED', 'This session has ended. Sign in again.');
}

/** Whose session or key this is now; undefined if it has been revoked. */
export async function holderNow(
  { db }: Environment,
  { sessionId, keyHash }: Pick<Account, 'sessionId' | 'keyHash'>,
): Promise<Account | undefined> {
  if (sessionId !== undefined) return db.lookUp(sessionHolders, sessionId);
  return keyHash === undefined ? undefined : db.lookUp(keyHolders, keyHash);
}

/** For a write that makes a new way in, which a request that began before a revocation must not get. */
export async function confirmCredential(tx: Client, { sessionId, keyHash }: Account): Promise<void> {
  const isGone =
    (sessionId !== undefined && !(await tx.session.findUnique({ where: { id: sessionId } }))) ||
    (keyHash !== undefined && !(await tx.apiKey.findUnique({ where: { hash: keyHash } })));
  if (isGone) throw new ClientError('UNAUTHENTICATED', 'This credential has been revoked.');
}

/**
 * Whose credentials these are, as the database has it now; undefined if there are none.
 * A user's own token wins over a key that a proxy adds, but a bad one of either is an error.
 */
export function holderOf(
  environment: Environment,
  ...sent: [authorization: string | undefined, apiKey: string | undefined]
): Promise<Account> | undefined {
  const [authorization, apiKey] = sent.map((header) =>
    header === undefined || BLANK.test(header) ? undefined : header,
  );
  const keyHolder = apiKey === undefined ? undefined : holderOfKey(environment, apiKey);
  if (authorization === undefined) return keyHolder;
  return keyHolder
    ? keyHolder.then(() => holderOfBearer(environment, authorization))
    : holderOfBearer(environment, authorization);
}
