import { expect, test } from 'vitest';
import {
  ADDRESS,
  checkOut,
  reread,
  setShop,
  stateOf,
  step,
  stepOperation,
  stockOf,
  timersDone,
} from '../../support/basket.ts';
import { codesOf, times } from '../../support/client.ts';
import { openMailbox } from '../../support/mail.ts';
import { openShop, stoppedClock } from '../../support/shop.ts';
import { openCardShop, openStripe, sessionOf } from '../../support/stripe.ts';

const DAY = 86_400;

/** A member's pending checkout of 39.90, and its session. */
async function openWithCheckout(settings) {
  const shop = await openCardShop(settings);
  const checkout = await checkOut(shop.member);
  async function pass(seconds) {
    shop.clock.advance(seconds);
    await timersDone(shop, shop.clock);
  }
  const status = async () => [
    await stateOf(shop.admin, checkout),
    await stockOf(shop),
    shop.stripe.kept(sessionOf(checkout)),
  ];
  return { ...shop, shop, checkout, session: sessionOf(checkout), pass, status };
}

test("the buyer is sent to Stripe with the checkout's own amounts, and a signed event marks it paid", async () => {
  const { stripe, member, admin, ...shop } = await openCardShop({ publicUrl: 'https://shop.example/store/' });
  await setShop(admin, { currency: 'EUR', shipping: [{ price: '4.90' }] });
  const input = {
    lines: [{ skuId: '1', quantity: 2 }],
    address: ADDRESS,
    idempotencyKey: 'a',
    returnUrl: 'shop/#/orders',
  };
  const checkout = await checkOut(member, input);
  expect(checkout).toMatchObject({ paymentMethod: 'CARD', expiresAt: shop.clock.in(900), total: '84.70' });
  expect(await checkOut(member, input)).toEqual(checkout);
  expect(stripe.sessions).toMatchObject([
    {
      url: checkout.paymentUrl,
      amount_total: 8470,
      currency: 'eur',
      params: { success_url: 'https://shop.example/store/shop/#/orders', customer_email: 'member@example.com' },
    },
  ]);
  stripe.pay(sessionOf(checkout));
  for (const { status } of await Promise.all(times(3, () => stripe.deliver(shop)))) expect(status).toBe(200);
  expect(await reread(member, checkout)).toMatchObject({ state: 'PAID', paymentUrl: null });
});

test.for([
  ['JPY', 1200],
  ['ISK', 120_000],
  ['KWD', 1_200_000],
  ['USD', 120_000],
])('1200 %s is sent as %i, and comes back as 1200', async ([currency, amount]) => {
  const stripe = await openStripe();
  const shop = await openShop(stripe.settings);
  await setShop(shop, { currency });
  await shop.create('Sku', { salePrice: 1200, initialStock: 1 });
  const checkout = await checkOut(shop);
  expect(stripe.sessions[0].amount_total).toBe(amount);
  stripe.pay(sessionOf(checkout));
  await stripe.deliver(shop);
  expect((await step(shop, 'Refund', checkout)).checkout).toMatchObject({ state: 'REFUNDED', refunded: '1200.00' });
});

test('an event without a good signature is refused, and one that Stripe does not bear out pays nothing', async () => {
  const { shop, stripe, clock, session, status } = await openWithCheckout();
  const claim = {
    type: 'checkout.session.completed',
    data: { object: { ...stripe.find(session), payment_status: 'paid' } },
  };
  expect((await stripe.deliver(shop, claim)).status).toBe(200);
  for (const object of [{ metadata: { gimlet_checkout: '99' } }, { metadata: null }, null])
    expect((await stripe.deliver(shop, { type: 'charge.refunded', data: { object } })).status).toBe(200);
  stripe.pay(session);
  const refusals = [
    await stripe.deliver(shop, undefined, { secret: 'whsec_another' }),
    await stripe.deliver(shop, undefined, { at: clock.now() / 1000 - 301 }),
    await shop.http('POST', '/stripe/events', stripe.events[0]),
  ];
  expect(refusals.map(({ status }) => status)).toEqual([400, 400, 400]);
  expect(await status()).toEqual(['PENDING', 99, 3990]);
  expect((await (await openShop()).http('POST', '/stripe/events', {})).status).toBe(404);
});

test.for([{ amount_total: 399 }, { currency: 'mxn' }])('a payment of %o is refunded', async (otherwise) => {
  const { shop, stripe, session, status, admin, checkout } = await openWithCheckout();
  stripe.pay(session, otherwise);
  await stripe.deliver(shop);
  expect(await status()).toEqual(['CANCELLED', 100, 0]);
  expect((await reread(admin, checkout)).paymentError).toContain('another amount or currency');
});

test('a payment and a refund whose events never come are found all the same', async () => {
  const { stripe, session, pass, status } = await openWithCheckout();
  stripe.pay(session);
  await pass(900);
  expect(await status()).toEqual(['PAID', 99, 3990]);
  stripe.refundInDashboard(session);
  await pass(DAY);
  expect(await status()).toEqual(['REFUNDED', 99, 0]);
});

test("a dashboard's refund shows in any order of events, and a part of one leaves the checkout paid", async () => {
  const { shop, stripe, session, admin, checkout } = await openWithCheckout();
  stripe.pay(session);
  stripe.refundInDashboard(session, 990);
  for (const event of stripe.events.toReversed()) await stripe.deliver(shop, event);
  expect(await reread(admin, checkout)).toMatchObject({ state: 'PAID', refunded: '9.90' });
  expect(await admin.ask('{ salesReport(from: "2030-01-01", to: "2030-01-01") { revenue } }')).toEqual({
    revenue: '30.00',
  });
  stripe.refundInDashboard(session);
  expect(codesOf(await step(admin, 'Ship', checkout))).toEqual(['WRONG_STATE']);
  expect(await reread(admin, checkout)).toMatchObject({ state: 'REFUNDED', refunded: '39.90' });
  await step(admin, 'Restock', checkout);
  expect([await stockOf(shop), stripe.refunds.length]).toEqual([100, 2]);
});

test.for(['error', 'limit', 'stall', 'lose'])(
  'stock stays held until the session is known to be expired: %s',
  async (fault) => {
    const { stripe, session, pass, status } = await openWithCheckout({ callTimeout: 1 });
    stripe.fault = (call) => call.endsWith('expire') && fault;
    await pass(900);
    expect(await status()).toEqual(['PENDING', 99, 0]);
    stripe.fault = () => {};
    await pass(5);
    expect([await status(), stripe.pay(session)]).toEqual([['EXPIRED', 100, 0], false]);
  },
);

test('a buyer who pays just as the hold ends, or as they cancel in another tab, gets the goods', async () => {
  const { stripe, session, pass, status, member } = await openWithCheckout();
  stripe.fault = (call) => void (call.endsWith('expire') && stripe.pay(stripe.sessions.at(-1).id));
  await pass(900);
  expect([await status(), stripe.find(session).status]).toEqual([['PAID', 99, 3990], 'complete']);
  const second = await checkOut(member);
  expect([codesOf(await step(member, 'Cancel', second)), await stateOf(member, second)]).toEqual([
    ['WRONG_STATE'],
    'PAID',
  ]);
});

test.for(['with', 'without'])('a payment that still comes too late is refunded, %s its event', async (how) => {
  const { shop, stripe, session, pass, status, member, checkout } = await openWithCheckout();
  await pass(900);
  stripe.pay(session, { late: true });
  await (how === 'with' ? stripe.deliver(shop) : pass(DAY));
  expect([await status(), (await reread(member, checkout)).refunded]).toEqual([['EXPIRED', 100, 0], '39.90']);
});

test.for([
  [true, ['PAID', 99, 3990]],
  [false, ['EXPIRED', 100, 0]],
])('a completed session that is still unpaid holds its stock until it is decided: %s', async ([succeeds, outcome]) => {
  const { shop, stripe, session, pass, status } = await openWithCheckout();
  stripe.pay(session, { slowly: true });
  await stripe.deliver(shop);
  await pass(2 * DAY);
  expect(await status()).toEqual(['PENDING', 99, 0]);
  stripe.finishPayment(session, succeeds);
  await stripe.deliver(shop);
  expect(await status()).toEqual(outcome);
});

test('a cancellation waits for Stripe, says so, and is then carried out', async () => {
  const { stripe, pass, status, member, checkout, session } = await openWithCheckout();
  stripe.fault = () => 'error';
  expect(await member.codeOf(stepOperation('Cancel', checkout))).toBe('UNAVAILABLE');
  expect([await status(), (await reread(member, checkout)).paymentUrl]).toEqual([['PENDING', 99, 0], null]);
  stripe.fault = () => {};
  await pass(10);
  expect([await status(), stripe.find(session).status]).toEqual([['CANCELLED', 100, 0], 'expired']);
});

test('marking paid ends the session, never refunds the payment that the owner meant, and refunds a second one', async () => {
  const { shop, stripe, session, status, admin, member, checkout } = await openWithCheckout();
  stripe.fault = () => 'error';
  expect(await admin.codeOf(stepOperation('MarkPaid', checkout))).toBe('UNAVAILABLE');
  stripe.fault = () => {};
  expect((await step(admin, 'MarkPaid', checkout)).checkout.paymentMethod).toBe('MANUAL');
  expect(stripe.pay(session)).toBe(false);
  stripe.pay(session, { late: true });
  for (const event of stripe.events) await stripe.deliver(shop, event);
  expect([await status(), (await reread(admin, checkout)).refunded]).toEqual([['PAID', 99, 0], '0.00']);

  const second = await checkOut(member);
  stripe.pay(sessionOf(second));
  expect((await step(admin, 'MarkPaid', second)).checkout).toMatchObject({ state: 'PAID', paymentMethod: 'CARD' });
  expect(stripe.kept(sessionOf(second))).toBe(3990);
});

test.for(['error', 'stall', 'lose'])(
  'a session and a refund are made later, once, when Stripe fails: %s',
  async (fault) => {
    const { stripe, clock, member, admin, ...shop } = await openCardShop({ callTimeout: 1 });
    stripe.fault = () => fault;
    const checkout = await checkOut(member);
    expect(checkout).toMatchObject({ state: 'PENDING', paymentUrl: null });
    stripe.fault = (call) => call === 'POST refunds' && fault;
    clock.advance(10);
    await timersDone(shop, clock);
    const session = sessionOf(await reread(member, checkout));
    stripe.pay(session);
    await stripe.deliver(shop);
    expect((await step(admin, 'Refund', checkout, 'restock: true')).checkout).toMatchObject({
      state: 'REFUNDED',
      refunded: '0.00',
    });
    stripe.fault = () => {};
    clock.advance(10);
    await timersDone(shop, clock);
    expect([(await reread(admin, checkout)).refunded, stripe.refunds.length, await stockOf(shop)]).toEqual([
      '39.90',
      1,
      100,
    ]);
  },
);

test('a request does not wait out a silent Stripe', async () => {
  const { stripe, member } = await openCardShop({ handleTimeout: 3, callTimeout: 25 });
  stripe.fault = () => 'stall';
  expect(await checkOut(member)).toMatchObject({ state: 'PENDING', paymentUrl: null });
});

test('a refund that the bank sends back is told to the owner, no longer counts, and is not repeated', async () => {
  const mailbox = await openMailbox();
  const { shop, stripe, session, admin, checkout } = await openWithCheckout(mailbox.settings);
  stripe.pay(session);
  await stripe.deliver(shop);
  await step(admin, 'Refund', checkout);
  stripe.failRefund(session);
  await stripe.deliver(shop);
  expect((await mailbox.take('needs you')).text).toContain('by hand (refund_failed)');
  expect(await admin.ask('{ checkouts(filter: { hasPaymentError: true }) { nodes { refunded } } }')).toEqual({
    nodes: [{ refunded: '0.00' }],
  });
  expect(stripe.refunds).toHaveLength(1);
});

test('a refused key shows on the checkout, and a refund is made once it works again', async () => {
  const { shop, stripe, session, admin, member, checkout, status } = await openWithCheckout();
  stripe.pay(session);
  await stripe.deliver(shop);
  stripe.fault = () => 'revoked';
  expect((await checkOut(member, { lines: [{ skuId: '1000000000000002' }] })).paymentError).toContain('key_refused');
  expect((await step(admin, 'Refund', checkout)).checkout.paymentError).toContain('GIMLET_STRIPE_KEY');
  stripe.fault = () => {};
  expect((await step(admin, 'Refund', checkout)).checkout).toMatchObject({ refunded: '39.90', paymentError: null });
  expect(await status()).toEqual(['REFUNDED', 99, 0]);
});

test.for([
  [true, 'CARD', 3990],
  [false, 'MANUAL', 0],
])(
  'a checkout that is marked paid while the key is refused keeps its one payment: by card %s',
  async ([byCard, paymentMethod, kept]) => {
    const { stripe, session, admin, checkout, status, pass } = await openWithCheckout();
    if (byCard) stripe.pay(session);
    stripe.fault = () => 'revoked';
    for (const name of ['MarkPaid', 'Ship']) await step(admin, name, checkout);
    stripe.fault = () => {};
    await pass(DAY);
    expect(await reread(admin, checkout)).toMatchObject({ paymentMethod, paymentError: null });
    expect(await status()).toEqual(['SHIPPED', 99, kept]);
  },
);

test('a checkout whose session never opened expires on time', async () => {
  const { stripe, member, clock, ...shop } = await openCardShop();
  stripe.fault = () => 'error';
  const checkout = await checkOut(member);
  for (let passed = 0; passed < 900; passed += 20) {
    clock.advance(20);
    await timersDone(shop, clock);
  }
  expect(await stateOf(member, checkout)).toBe('EXPIRED');
});

test('a total that is too small for a card says so and waits for the owner, and one of nothing is paid', async () => {
  const stripe = await openStripe();
  const shop = await openShop(stripe.settings);
  for (const salePrice of ['0.49', '0']) await shop.create('Sku', { salePrice, initialStock: 1 });
  const small = await checkOut(shop);
  expect(small).toMatchObject({
    state: 'PENDING',
    paymentUrl: null,
    paymentError: expect.stringContaining('amount_too_small'),
  });
  expect((await step(shop, 'MarkPaid', small)).checkout).toMatchObject({ state: 'PAID', paymentError: null });
  expect(await checkOut(shop, { lines: [{ skuId: '2' }] })).toMatchObject({ state: 'PAID' });
});

test('the fullest basket and the longest hold are within what Stripe allows', async () => {
  const clock = stoppedClock();
  const stripe = await openStripe(clock.now);
  const shop = await openShop({ ...stripe.settings, clock, holdTime: DAY });
  await setShop(shop, { shipping: [{ price: 5 }] });
  await shop.create('Sku', { salePrice: 1, initialStock: 100, perBuyerLimit: 100 });
  await checkOut(shop, { lines: times(100, () => ({ skuId: '1' })), address: ADDRESS });
  expect(stripe.sessions).toMatchObject([{ amount_total: 10_500 }]);
});

test('without the key that opened a session its stock is held for a day more, and its payment is refunded once the key is back', async () => {
  const { shop, stripe, session, clock, settings, admin, checkout } = await openWithCheckout();
  await shop.close();
  stripe.pay(session);
  const keyless = await openShop({ place: shop.place, clock, timerPoll: 0.01 });
  for (const [seconds, state] of [
    [900, 'PENDING'],
    [DAY, 'EXPIRED'],
  ]) {
    clock.advance(seconds);
    await timersDone(shop, clock);
    expect(await reread(keyless.with(admin.headers), checkout)).toMatchObject({
      state,
      paymentError: expect.stringContaining('GIMLET_STRIPE_KEY'),
    });
  }
  await keyless.close();
  clock.advance(2 * DAY);
  await openShop(settings);
  await expect.poll(() => stripe.kept(session)).toBe(0);
});

test.for([
  [{ stripeKey: 'sk_test_a' }, 'both GIMLET_STRIPE_KEY and GIMLET_STRIPE_WEBHOOK_SECRET'],
  [{ stripeKey: 'pk_test_a', stripeWebhookSecret: 'whsec_a' }, 'must be a secret key'],
  [{ stripeKey: 'sk_test_a', stripeWebhookSecret: 'whsec_a', holdTime: DAY + 1 }, 'GIMLET_HOLD_TIME must be at most'],
  [{ smtpUrl: 'smtp://127.0.0.1' }, 'needs GIMLET_MAIL_FROM'],
  [{ smtpUrl: 'smtp://a:b#c@127.0.0.1', mailFrom: 'a@example.com' }, 'percent-encoded'],
  [{ mailFrom: 'a@example.com, b@example.com' }, 'GIMLET_MAIL_FROM must be one address'],
])('the settings %o stop the start', async ([settings, words]) => {
  await expect(openShop(settings)).rejects.toThrow(words);
});
