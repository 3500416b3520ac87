import { expect, test } from 'vitest';
import { checkOut, reread, step, stockOf, timersDone } from '../../support/basket.ts';
import { openMailbox } from '../../support/mail.ts';
import { spawnShop } from '../../support/program.ts';
import { addWebhook, openReceiver } from '../../support/receiver.ts';
import { openShop, stoppedClock } from '../../support/shop.ts';
import { openStripe, sessionOf } from '../../support/stripe.ts';

const FIRST = { restId: 1 };

/** Another server, a minute later: any lease is over, and no hold of the usual length. */
async function takeOver({ place }, settings) {
  const clock = stoppedClock(new Date(Date.now() + 60_000).toISOString());
  const shop = await openShop({ place, clock, timerPoll: 0.01, ...settings });
  await timersDone(shop, clock);
  return shop;
}

async function paid(shop, stripe) {
  stripe.pay(sessionOf(await checkOut(shop)));
  await stripe.deliver(shop);
}

/** The call at which the server is killed; what leads to it; and the state, the stock and the money afterwards. */
const STEPS = {
  'opening a session': ['POST checkout/sessions', (shop) => checkOut(shop), ['PENDING', 99, 0]],
  'hearing of a payment': ['GET checkout/sessions/:id', paid, ['PAID', 99, 3990]],
  cancelling: [
    'POST checkout/sessions/:id/expire',
    async (shop) => step(shop, 'Cancel', await checkOut(shop)),
    ['CANCELLED', 100, 0],
  ],
  'marking paid': [
    'POST checkout/sessions/:id/expire',
    async (shop) => step(shop, 'MarkPaid', await checkOut(shop)),
    ['PAID', 99, 0],
  ],
  expiring: [
    'POST checkout/sessions/:id/expire',
    (shop) => checkOut(shop),
    ['EXPIRED', 100, 0],
    { GIMLET_HOLD_TIME: '2' },
  ],
  refunding: [
    'POST refunds',
    (shop, stripe) => paid(shop, stripe).then(() => step(shop, 'Refund', FIRST, 'restock: true')),
    ['REFUNDED', 100, 0],
  ],
  'refunding a late payment': [
    'POST refunds',
    async (shop, stripe) => {
      await step(shop, 'Cancel', await checkOut(shop));
      stripe.pay(stripe.sessions[0].id, { late: true });
      await stripe.deliver(shop);
    },
    ['CANCELLED', 100, 0],
  ],
};

const CASES = Object.keys(STEPS).flatMap((name) => [
  [name, 'before'],
  [name, 'after'],
]);

test.for(CASES)('%s is finished by another server after SIGKILL, %s Stripe has acted', async ([name, when]) => {
  const [fatal, act, outcome, env] = STEPS[name];
  const stripe = await openStripe();
  const shop = await spawnShop({ args: ['--sample'], env: { ...stripe.env, ...env } });
  const killed = new Promise((resolve) => {
    stripe.fault = async (call) => {
      if (call !== fatal) return undefined;
      resolve(await shop.stop('SIGKILL'));
      return when === 'before' ? 'stall' : 'lose';
    };
  });
  await act(shop, stripe).catch((error) => expect(error.code).toBe('ECONNRESET'));
  await killed;
  stripe.fault = () => {};

  const next = await takeOver(shop, stripe.settings);
  const { state, paymentUrl } = await reread(next, FIRST);
  const session = stripe.sessions.at(-1);
  expect([state, await stockOf(next), stripe.kept(session.id)]).toEqual(outcome);
  expect([session.status === 'open', paymentUrl]).toEqual(state === 'PENDING' ? [true, session.url] : [false, null]);
  expect(stripe.refunds).toHaveLength(name.startsWith('refunding') ? 1 : 0);
});

test('a mail and an event that SIGKILL cuts off are sent by another server', async () => {
  const [mailbox, receiver] = [await openMailbox(), await openReceiver()];
  const shop = await spawnShop({ args: ['--sample'], env: { ...mailbox.env, GIMLET_WEBHOOKS_PRIVATE: 'on' } });
  mailbox.refuse = receiver.answer = () => new Promise(() => {});
  await addWebhook(shop, receiver, 'CHECKOUT');
  await checkOut(shop);
  await expect.poll(() => [mailbox.tries, receiver.tries.length]).toEqual([1, 1]);
  await shop.stop('SIGKILL');
  mailbox.refuse = receiver.answer = () => {};

  await takeOver(shop, { ...mailbox.settings, webhooksPrivate: true });
  expect([mailbox.letters.length, receiver.taken(), receiver.tries[1].id]).toEqual([
    1,
    ['checkout.created 1'],
    receiver.tries[0].id,
  ]);
});
