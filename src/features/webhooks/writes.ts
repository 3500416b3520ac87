import { randomUUID } from 'node:crypto';
import { z } from 'zod';
import { type ChangeSubject, type Client, rowIds, type Webhook } from '../../db/models.ts';
import type { Environment, Store } from '../../graphql/environment.ts';
import { inputError, type UserError, UserErrors } from '../../graphql/user-errors.ts';
import { latestMark } from '../../records/changes/cursors.ts';
import { hastenTimer, setTimer } from '../../records/timers.ts';
import { filledText, validate } from '../../records/validation.ts';
import { notFound } from '../../records/versions.ts';
import { namesPrivateHost, PRIVATE } from './addresses.ts';
import { delivery } from './delivery.ts';
import { newSecret, Sender } from './sender.ts';

/** As many as run at once, so that even all the others being silent holds up none. */
const MAX_WEBHOOKS = 20;

const webhookRules = z.object({
  url: filledText(2000)
    .trim()
    .refine((url) => /^https?:\/\//i.test(url) && URL.canParse(url), 'must be an http or https URL'),
  subjects: z.array(z.string()).min(1, 'must name at least one'),
});

interface WebhookInput {
  url: string;
  subjects: ChangeSubject[];
}

function policyErrors({ services }: Environment, { url, subjects }: WebhookInput): (UserError | false)[] {
  const { allowsPrivate, subjects: sendable } = services.webhooks;
  const parsed = URL.parse(url);
  const secret = subjects.find((subject) => !sendable.some(({ name }) => name === subject));
  return [
    !allowsPrivate && !!parsed && namesPrivateHost(parsed) && inputError('url', PRIVATE),
    !!secret && inputError('subjects', `must not have ${secret}, whose records are their owners' alone`),
  ];
}

async function targetWebhook(client: Client, restId: string): Promise<Webhook> {
  const webhook = await client.webhook.findFirst({ where: { id: { in: rowIds([restId]) } } });
  if (!webhook) throw notFound('webhook');
  return webhook;
}

/** It hears of the changes from now on. */
export function createWebhook(environment: Environment, input: WebhookInput): Promise<Webhook> {
  return environment.db.write(async (tx) => {
    const { url, subjects } = validate(webhookRules, input, policyErrors(environment, input));
    if ((await tx.webhook.count()) >= MAX_WEBHOOKS)
      throw new UserErrors({ code: 'QUOTA_REACHED', message: `A shop may have ${MAX_WEBHOOKS} webhooks` });
    const own = { secret: newSecret(), enabled: true, place: (await latestMark(tx)).id, createdAt: environment.now() };
    return tx.webhook.create({ data: { url, subjects: JSON.stringify([...new Set(subjects)]), ...own } });
  });
}

export function deleteWebhook({ db }: Store, restId: string): Promise<Webhook> {
  return db.write(async (tx) => {
    const { id } = await targetWebhook(tx, restId);
    await setTimer(tx, delivery, String(id), null);
    return tx.webhook.delete({ where: { id } });
  });
}

/** It carries on at once, from the event that failed. */
export function resumeWebhook({ db, now }: Store, restId: string): Promise<Webhook> {
  return db.write(async (tx) => {
    const { id } = await targetWebhook(tx, restId);
    await hastenTimer(tx, delivery, String(id), now());
    return tx.webhook.update({ where: { id }, data: { enabled: true, failures: 0 } });
  });
}

/** Sends an event outside the order, and saves nothing. */
export async function testWebhook(environment: Environment, restId: string): Promise<Webhook> {
  const { db, limits, now } = environment;
  const webhook = await targetWebhook(db.reader, restId);
  // The request itself must have time left to answer.
  const callTimeout = Math.min(limits.callTimeout, limits.handleTimeout / 2);
  const sender = new Sender({ ...environment, limits: { ...limits, callTimeout } }, webhook);
  const event = { id: `msg_${randomUUID()}`, type: 'webhook.test', timestamp: now(), data: {} };
  const failure = await sender.send(event).finally(() => sender.close());
  if (failure) throw new UserErrors({ code: 'INVALID', field: ['id'], message: failure.cause });
  return webhook;
}
