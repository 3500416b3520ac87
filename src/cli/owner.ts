import { OperatorError } from '../db/faults.ts';
import { type Client, LOCAL_OWNER_ID } from '../db/models.ts';
import { REAL_USERS, userWithLogin } from '../features/accounts/rules.ts';

export const OWNER_HELP =
  'whose todos: an email, a mobile number or a username (default: the first administrator, or else the local owner)';

export async function ownerIdOf(client: Client, login: string | undefined): Promise<number> {
  const where = login === undefined ? { ...REAL_USERS, role: 'ADMIN' as const } : userWithLogin(login);
  const user = await client.user.findFirst({ where, orderBy: { id: 'asc' } });
  if (!user && login !== undefined) throw new OperatorError(`No account has the login ${login}. Check --owner.`);
  return user?.id ?? LOCAL_OWNER_ID;
}
