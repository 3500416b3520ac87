import { rowIds } from '../../db/models.ts';
import type { Environment } from '../../graphql/environment.ts';
import { badInput } from '../../graphql/errors.ts';
import { readBytes } from '../../http/bodies/body.ts';
import { JSON_TYPE } from '../../http/exchange.ts';
import { html } from '../../http/html.ts';
import { type Endpoint, sendNotFound } from '../../http/router.ts';
import type { Runner } from '../../http/runner.ts';
import { later, setTimer } from '../../records/timers.ts';
import { sendSmallPage } from '../shop/small-page.ts';
import { RETURN_PATH, settleNow } from './card-payment.ts';
import { BACKSTOP, CARD_PAYMENT } from './rules.ts';

/** An event only says where to look, so its repeats and their order do not matter, and nor does another shop's. */
async function lookAt(environment: Environment, reference: string): Promise<void> {
  const { db, now } = environment;
  const where = { id: { in: rowIds([reference]) }, sessionId: { not: null } };
  const checkout = await db.reader.checkout.findFirst({ where, select: { id: true } });
  if (!checkout) return;
  await db.write((tx) => setTimer(tx, CARD_PAYMENT, reference, later(now(), BACKSTOP)));
  await settleNow(environment, checkout.id);
}

export function eventEndpoint({ admit }: Runner): Endpoint {
  return {
    method: 'POST',
    path: '/stripe/events',
    givesWay: true,
    async handle(exchange) {
      const context = await admit(exchange, { asVisitor: true });
      const { cards } = context.services;
      if (!cards) return sendNotFound(exchange);
      const body = await readBytes(exchange, context.limits);
      let reference: string | undefined;
      try {
        reference = cards.referenceIn(body, exchange.header('stripe-signature') ?? '', context.now());
      } catch {
        throw badInput('The Stripe-Signature is missing, too old, or not made with GIMLET_STRIPE_WEBHOOK_SECRET.');
      }
      if (typeof reference === 'string') await lookAt(context, reference);
      await exchange.send(200, JSON_TYPE, '{"received":true}');
    },
  };
}

/** It cannot know who is asking, so it tells nothing of any checkout. */
export function returnEndpoint(runner: Runner): Endpoint {
  const words = html`<p>If you have paid, thank you: a confirmation is on its way by mail.</p>
<p>If you have not, nothing was charged, and your order is held for a little longer.</p>`;
  return {
    method: 'GET',
    path: RETURN_PATH,
    givesWay: true,
    handle: (exchange) => sendSmallPage(exchange, runner, 'Welcome back', words),
  };
}
