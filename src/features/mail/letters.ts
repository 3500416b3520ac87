import { type Client, LOCAL_OWNER_ID } from '../../db/models.ts';
import type { Environment } from '../../graphql/environment.ts';
import { ClientError } from '../../graphql/errors.ts';
import { setTimer, type Task } from '../../records/timers.ts';
import { type Shop, shopIn } from '../shop/profile.ts';
import { type Letter, Undeliverable } from './mailer.ts';

/** About three days, with the timers' pauses. */
const MAX_TRIES = 80;

/** Gives nothing if the letter is no longer due. */
type Compose = (environment: Environment, key: string, shop: Shop) => Promise<Letter | undefined>;

/** A kind of mail. Its timer is the queue, and its text is written as it is sent, so no link waits in a row. */
export function letter(kind: string, compose: Compose): Task {
  return {
    kind,
    async run(environment, key, tries) {
      const { db, log, services } = environment;
      if (!services.mailer.isSetUp)
        return log.warn(`A mail (${kind}) was dropped, because GIMLET_SMTP_URL is not set.`);
      const shop = await shopIn(db.reader);
      const written = await compose(environment, key, shop);
      try {
        if (written) await services.mailer.send(written, shop.name);
      } catch (err) {
        if (!(err instanceof Undeliverable) && tries < MAX_TRIES) throw err;
        log.error({ err, key }, `A mail (${kind}) could not be delivered, and was dropped`);
      }
    },
  };
}

/** Call it in the transaction of its cause. */
export async function post(
  tx: Client,
  { services, now }: Environment,
  kind: Task,
  key: string | number,
): Promise<void> {
  if (services.mailer.isSetUp) await setTimer(tx, kind, String(key), now());
}

export function requireMail({ services }: Environment): void {
  if (!services.mailer.isSetUp)
    throw new ClientError('UNAVAILABLE', 'Mail is not set up on this server (GIMLET_SMTP_URL).');
}

/** The administrators, or else the address that the shop sends from. */
export async function ownersOf({ db, services }: Environment): Promise<string[]> {
  const where = { role: 'ADMIN', id: { not: LOCAL_OWNER_ID }, email: { not: null } } as const;
  const admins = await db.reader.user.findMany({ where, select: { email: true }, orderBy: { id: 'asc' }, take: 20 });
  return admins.length > 0
    ? admins.flatMap(({ email }) => email ?? [])
    : [services.mailer.sender?.address ?? []].flat();
}
