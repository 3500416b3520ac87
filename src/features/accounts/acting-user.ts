import type { Client, User } from '../../db/models.ts';
import { ClientError } from '../../graphql/errors.ts';
import type { Account } from '../../graphql/viewer.ts';

export function accountDeleted(): ClientError {
  return new ClientError('UNAUTHENTICATED', 'This account has been deleted.');
}

/** The caller's own row, which may have been deleted while the write waited. */
export async function actingUser(tx: Client, { id }: Account): Promise<User> {
  const user = await tx.user.findUnique({ where: { id } });
  if (!user) throw accountDeleted();
  return user;
}
