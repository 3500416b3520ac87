import { expect, test } from 'vitest';
import { openLastingShop } from '../../support/accounts.ts';
import { ADDRESS, checkOut, setShop, stateOf, step, timersDone, tryCheckOut } from '../../support/basket.ts';
import { openMailbox } from '../../support/mail.ts';
import { openShop, stoppedClock } from '../../support/shop.ts';
import { openCardShop, sessionOf } from '../../support/stripe.ts';

async function openMailingShop(settings) {
  const [mailbox, clock] = [await openMailbox(), stoppedClock()];
  const shop = await openLastingShop({ sample: true, clock, ...mailbox.settings, ...settings });
  return { ...shop, mailbox, clock };
}

const subjectsIn = ({ letters }) => letters.map(({ subject }) => subject).sort();

test('the buyer hears of each step once, and the owner of the new order', async () => {
  const { member, admin, mailbox, clock, ...shop } = await openMailingShop({ timeZone: 'Asia/Tokyo' });
  await setShop(admin, {
    name: 'Grooves',
    currency: 'EUR',
    shipping: [{ price: '4.90' }],
    paymentInstructions: 'IBAN DE00 1234',
  });
  await tryCheckOut(member, { expectedTotal: 1 });
  const checkout = await checkOut(member, { lines: [{ skuId: '1', quantity: 2 }], address: ADDRESS });
  const placed = await mailbox.take('we have your order 1');
  expect(placed).toMatchObject({ recipients: ['member@example.com'], from: { name: 'Grooves' } });
  expect(placed.text).toMatch(/by 4 January 2030.* 09:00 \(Asia\/Tokyo\).*IBAN DE00 1234/s);
  expect(placed.text).toContain('2 × Blue Train, 180 g pressing: 79.80 EUR\nShipping: 4.90 EUR\nTotal: 84.70 EUR');
  expect(await mailbox.take('new order')).toMatchObject({
    recipients: ['admin@example.com'],
    text: expect.stringMatching(/member \(member@example.com\).*1 High Street\n {2}Leeds LS1 1AA\n {2}United Kingdom/s),
  });
  for (const [name, more] of [['MarkPaid'], ['Ship', 'trackingNumber: "RR1"'], ['Refund']]) {
    for (let again = 0; again < 2; again++) {
      await step(admin, name, checkout, more);
      await timersDone(shop, clock);
    }
  }
  expect((await mailbox.take('on its way')).text).toContain('RR1');
  expect(subjectsIn(mailbox)).toEqual([
    'Grooves: a refund for your order 1',
    'Grooves: new order 1, awaiting payment',
    'Grooves: we have your order 1',
    'Grooves: your order 1 is on its way',
    'Grooves: your order 1 is paid',
  ]);
});

test('a corrected tracking number is sent too', async () => {
  const { member, admin, mailbox } = await openMailingShop();
  const checkout = await checkOut(member, { address: ADDRESS });
  for (const name of ['MarkPaid', 'Ship']) await step(admin, name, checkout);
  expect((await mailbox.take('on its way')).text).not.toContain('tracking');
  await step(admin, 'SetTracking', checkout, 'trackingNumber: " RR2 "');
  expect((await mailbox.take('on its way')).text).toContain('is RR2.');
});

test('with cards nobody hears of a checkout until it is paid', async () => {
  const mailbox = await openMailbox();
  const { stripe, member, clock, ...shop } = await openCardShop(mailbox.settings);
  await checkOut(member);
  stripe.pay(sessionOf(await checkOut(member)));
  await Promise.all([stripe.deliver(shop), stripe.deliver(shop)]);
  await timersDone(shop, clock);
  expect(subjectsIn(mailbox)).toEqual(['Gimlet: new order 2, paid', 'Gimlet: your order 2 is paid']);
});

test("users' text stays text, in headers and in bodies", async () => {
  const { member, admin, mailbox } = await openMailingShop();
  const name = '唱片 "A" <b@example.com>, c@example.com';
  const trick = 'x\r\nBcc: stranger@example.com\r\n.\r\n<script>';
  await setShop(admin, { name });
  await admin.update('Sku', 1, { title: trick });
  await member.ask('mutation ($name: String) { profileUpdate(input: { name: $name }) { userErrors { code } } }', {
    name: trick,
  });
  await checkOut(member, { address: { ...ADDRESS, line1: trick } });
  const letter = await mailbox.take('new order');
  expect(letter).toMatchObject({
    recipients: ['admin@example.com'],
    from: { name, address: 'shop@example.com' },
    subject: `${name}: new order 1, awaiting payment`,
  });
  expect([letter.html, letter.text.match(/x Bcc: stranger@example.com \. <script>/g).length]).toEqual([undefined, 3]);
});

test('a letter is tried again until it is taken, and dropped if its address is refused for good', async () => {
  const { member, mailbox, clock, ...shop } = await openMailingShop();
  mailbox.refuse = (address) => (address.startsWith('member') ? 451 : 550);
  await checkOut(member);
  await timersDone(shop, clock);
  mailbox.refuse = () => {};
  clock.advance(5);
  await timersDone(shop, clock);
  expect([subjectsIn(mailbox), mailbox.tries]).toEqual([['Gimlet: we have your order 1'], 3]);
});

test('letters wait while the login is wrong, and leave after a restart with the right one', async () => {
  const [mailbox, clock] = [await openMailbox(), stoppedClock()];
  const smtpUrl = mailbox.settings.smtpUrl.replace('word', 'wrong');
  const shop = await openShop({ sample: true, clock, ...mailbox.settings, smtpUrl });
  await checkOut(shop);
  await timersDone(shop, clock);
  await shop.close();
  expect(mailbox.letters).toEqual([]);
  clock.advance(5);
  await openShop({ place: shop.place, clock, ...mailbox.settings, mailFrom: 'The Counter <till@example.com>' });
  expect(await mailbox.take('new order')).toMatchObject({
    recipients: ['till@example.com'],
    from: { name: 'The Counter' },
  });
});

test('a silent mail server holds up no checkout and no expiry, and is tried again', async () => {
  const { member, mailbox, clock, ...shop } = await openMailingShop({ holdTime: 10, callTimeout: 1 });
  mailbox.refuse = () => new Promise(() => {});
  const first = await checkOut(member);
  await expect.poll(() => mailbox.tries).toBe(2);
  clock.advance(10);
  await expect.poll(() => stateOf(member, first)).toBe('EXPIRED');
  await checkOut(member);
  await timersDone(shop, clock);
  mailbox.refuse = () => {};
  clock.advance(5);
  await timersDone(shop, clock);
  expect(subjectsIn(mailbox)).toEqual([
    'Gimlet: new order 2, awaiting payment',
    'Gimlet: we have your order 2',
    'Gimlet: your order 1 is cancelled',
  ]);
});

test('a buyer who checks out over and over fills no mailbox', async () => {
  const { member, mailbox, clock, ...shop } = await openMailingShop();
  for (let round = 0; round < 12; round++) {
    const checkout = await checkOut(member);
    await timersDone(shop, clock);
    await step(member, 'Cancel', checkout);
  }
  await timersDone(shop, clock);
  expect(mailbox.letters).toHaveLength(30);
});
