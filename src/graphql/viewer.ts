import { LOCAL_OWNER_ID, type Role } from '../db/models.ts';
import { ClientError } from './errors.ts';

export interface Visitor {
  role: 'VISITOR';
  /** Why this caller is not the local owner, for a refusal to say. */
  note: string;
  /** Why the token that was sent is no good. It is the answer to anything but signing in. */
  staleToken?: ClientError;
}

export interface Account {
  role: Role;
  id: number;
  /** Set when the credential is an access token. */
  sessionId?: string;
  /** Set when it is an API key. */
  keyHash?: string;
}

export type Viewer = Visitor | Account;

export const LOCAL_OWNER: Account = { role: 'ADMIN', id: LOCAL_OWNER_ID };

/** The least role that may use a field. */
export type Access = Viewer['role'];

const RANKS: Record<Access, number> = { VISITOR: 0, MEMBER: 1, EDITOR: 2, ADMIN: 3 };

export const ROLE_NAMES: Record<Role, string> = { MEMBER: 'a member', EDITOR: 'an editor', ADMIN: 'an administrator' };

export function hasAccess(viewer: Viewer, access: Access): boolean {
  return RANKS[viewer.role] >= RANKS[access];
}

export function accountOf(viewer: Viewer): Account {
  if (viewer.role !== 'VISITOR') return viewer;
  throw (
    viewer.staleToken ??
    new ClientError('UNAUTHENTICATED', `Send an "Authorization: Bearer" or "X-API-Key" header. ${viewer.note}`)
  );
}

export function staleTokenOf(viewer: Viewer): ClientError | undefined {
  return viewer.role === 'VISITOR' ? viewer.staleToken : undefined;
}

/** Without a rule, nobody has access. */
export function requireAccess(viewer: Viewer, access: Access | undefined): void {
  if (!access) throw new ClientError('FORBIDDEN', 'This field has no access rule, so it is closed.');
  if (access === 'VISITOR' || hasAccess(accountOf(viewer), access)) return;
  throw new ClientError('FORBIDDEN', `This needs the rights of ${ROLE_NAMES[access]}.`);
}

/**
 * The column values that a row must have for a viewer to see it: `{}` for every row, `NOTHING` for none.
 * It is a Prisma filter, and also simple enough to check on a row that is already in memory.
 */
export type Visibility<Row> = (viewer: Viewer) => Partial<Row>;

export const EVERYTHING = {};
export const NOTHING = { id: -1 };

export function isVisible(row: object, filter: object): boolean {
  for (const column in filter) if (Reflect.get(row, column) !== Reflect.get(filter, column)) return false;
  return true;
}

/** Who is asking, over whatever transport. */
export interface Caller {
  requestId: string;
  address(): string;
  /** Checks the credential against the database as it is now. */
  identify(): Promise<Viewer>;
  hasLeft(): boolean;
  /** The caller's own names for input fields, which user errors then use. */
  inputNames?: Record<string, string>;
}
