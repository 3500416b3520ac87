import type { Command } from 'commander';
import { OperatorError } from '../db/faults.ts';
import { placeOf } from '../db/url.ts';
import { userWithLogin } from '../features/accounts/rules.ts';
import { createUser, resetPassword } from '../features/accounts/user-writes.ts';
import { handOverAll } from '../server/features.ts';
import { command, type Flags, withExistingStore, withStore } from './command.ts';
import { readPassword } from './password.ts';
import { counted } from './progress.ts';

interface AdminFlags extends Flags {
  email: string;
  name?: string;
  keepKeys?: boolean;
  removeMobile?: boolean;
}

function create({ email, name, ...flags }: AdminFlags): Promise<void> {
  return withStore(flags, async (store, { databaseUrl }) => {
    if (await store.db.reader.user.findUnique({ where: userWithLogin(email) })) {
      throw new OperatorError(
        `${email} already has an account. Choose another email, or run "gimlet admin reset-password".`,
      );
    }
    const input = { email, name: name ?? 'Administrator', password: await readPassword() };
    const user = await createUser(store, { ...input, role: 'ADMIN' }, handOverAll);
    const place = `${store.db.migration.created ? 'a new database, ' : ''}${placeOf(databaseUrl)}`;
    console.log(`Created the administrator ${user.email} in ${place}.`);
    console.log('Unless GIMLET_ACCESS is open, a server on that database is now secured.');
  });
}

function reset({ email, keepKeys, removeMobile, ...flags }: AdminFlags): Promise<void> {
  return withExistingStore(flags, async (store) => {
    const login = userWithLogin(email);
    const user = await store.db.reader.user.findUnique({ where: login });
    if (!user) throw new OperatorError(`No account has the login ${email}. Check it, and --data-dir.`);
    const revoked = await resetPassword(store, user.id, await readPassword(), { keepKeys, removeMobile });
    console.log(`Changed the password of ${email}, and ended that account's sessions.`);
    console.log(keepKeys ? 'Its API keys still work.' : `Revoked its ${counted(revoked, 'API key')}.`);
    if (!user.mobile || (login.mobile && !removeMobile)) return;
    console.log(
      removeMobile
        ? `Removed its mobile number, ${user.mobile}.`
        : `Whoever has the phone ${user.mobile} can still sign in by code. If that is a stranger, run this again with --remove-mobile.`,
    );
  });
}

export function addAdmin(program: Command): void {
  const admin = program.command('admin').description('create an administrator, or reset a password');
  command(admin, 'create', 'create an administrator; the password comes from a prompt or standard input')
    .requiredOption('--email <address>', 'the login')
    .option('--name <name>', 'the name that others see (default: Administrator)')
    .action(create);
  command(admin, 'reset-password', "set any account's password, from a prompt or standard input")
    .requiredOption('--email <login>', "the account's email, mobile number or username")
    .option('--keep-keys', "do not revoke the account's API keys")
    .option('--remove-mobile', "remove the account's mobile number, which can sign in by code")
    .action(reset);
}
