import type { Webhook } from '../../db/models.ts';
import type { Environment } from '../../graphql/environment.ts';
import { latestMark } from '../../records/changes/cursors.ts';
import { later, type Task } from '../../records/timers.ts';
import { letter, ownersOf, post } from '../mail/letters.ts';
import { stepsAfter } from './events.ts';
import { type Failure, Sender } from './sender.ts';

const [MINUTE, HOUR] = [60, 60 * 60];

/** The specification's schedule, in seconds. It lasts just over three days, which the log outlasts. */
const PAUSES = [5, 5 * MINUTE, 30 * MINUTE, 2 * HOUR, 5 * HOUR, 10 * HOUR, 14 * HOUR, 20 * HOUR, 24 * HOUR];

/** The place is saved after this much work, which is what a crash may repeat. */
const TURN_MS = 1000;

const GONE = 410;

interface Turn {
  place: bigint;
  hasSent: boolean;
  failure?: Failure;
  /** Whether it reached the end of the log. */
  isDone?: boolean;
}

/** Sends in order, until one event fails or the turn is over. */
async function takeTurn(environment: Environment, webhook: Webhook, sender: Sender): Promise<Turn> {
  const turn: Turn = { place: webhook.place, hasSent: false };
  const endsAt = performance.now() + TURN_MS;
  for (;;) {
    const steps = await stepsAfter(environment, webhook, turn.place);
    if (steps.length === 0) return { ...turn, isDone: true };
    for (const [place, event] of steps) {
      const failure = event && (await sender.send(event));
      if (failure) return { ...turn, failure };
      turn.place = place;
      if (event) turn.hasSent = true;
      if (performance.now() > endsAt) return turn;
    }
  }
}

export const disabledNotice = letter('mailWebhookDisabled', async (environment, key, { name }) => {
  const webhook = await environment.db.reader.webhook.findFirst({ where: { id: Number(key), enabled: false } });
  if (!webhook) return undefined;
  const text = `Events no longer go to ${new URL(webhook.url).host}. ${webhook.lastError}.

They are kept for seven days. Once it is mended, resume the webhook ${webhook.id}, and it gets them all.
`;
  return { to: await ownersOf(environment), subject: `${name}: a webhook is disabled`, text };
});

/** Gives the time of the next turn, if there is one. */
async function saveTurn(
  environment: Environment,
  id: number,
  { place, hasSent, failure, isDone }: Turn,
): Promise<Date | undefined> {
  const { db, log, now } = environment;
  const saved = await db.write(async (tx) => {
    const before = await tx.webhook.findFirst({ where: { id, place: { lte: place } } });
    if (!before) return undefined;
    const failures = (hasSent ? 0 : before.failures) + (failure ? 1 : 0);
    const enabled = failure?.status !== GONE && failures <= PAUSES.length;
    if (!enabled) await post(tx, environment, disabledNotice, id);
    const success = hasSent && { lastError: null, lastSuccessAt: now() };
    return tx.webhook.update({
      where: { id },
      data: { place, failures, enabled, ...success, ...(failure && { lastError: failure.cause }) },
    });
  });
  if (!saved || isDone) return undefined;
  if (!failure) return now();
  if (!saved.enabled) return void log.error({ webhook: id }, `The webhook ${id} is disabled. ${failure.cause}.`);
  log.warn({ webhook: id }, `The webhook ${id} failed, and will be tried again. ${failure.cause}.`);
  return later(now(), Math.max(PAUSES[saved.failures - 1] ?? 0, Math.min(failure.retryAfter ?? 0, HOUR)));
}

/** Its key is the webhook's id, so the timer's lease makes one instance the sender. */
export const delivery: Task = {
  kind: 'sendWebhook',
  async wanted(client) {
    const webhooks = await client.webhook.findMany({ where: { enabled: true }, select: { id: true, place: true } });
    const end = webhooks.length > 0 ? (await latestMark(client)).id : 0n;
    return webhooks.filter(({ place }) => place < end).map(({ id }) => String(id));
  },
  async run(environment, key) {
    const webhook = await environment.db.reader.webhook.findFirst({ where: { id: Number(key), enabled: true } });
    if (!webhook) return undefined;
    const sender = new Sender(environment, webhook);
    const turn = await takeTurn(environment, webhook, sender).finally(() => sender.close());
    return saveTurn(environment, webhook.id, turn);
  },
};
