import { expect, test } from 'vitest';
import {
  bearing,
  newKey,
  newUser,
  openSecuredShop,
  PASSWORD,
  refresh,
  SESSION,
  signIn,
  statusOf,
} from '../../support/accounts.ts';
import { timersDone } from '../../support/basket.ts';
import { codesOf } from '../../support/client.ts';
import { linkIn, openMailbox, tokenIn } from '../../support/mail.ts';
import { spawnShop } from '../../support/program.ts';
import { openShop, stoppedClock } from '../../support/shop.ts';

const EMAIL = 'member@example.com';
const ASK = 'mutation ($email: String!) { passwordResetSend(email: $email) { userErrors { code } } }';

const reset = (shop, token, password = 'a new password') =>
  shop.ask(
    `mutation ($token: String!, $password: String!) { passwordReset(token: $token, newPassword: $password) ${SESSION} }`,
    { token, password },
  );

const verify = (shop, token) => shop.write(`emailVerify(token: "${token}")`, 'user { email emailVerified }');

const form = (password) => [
  String(new URLSearchParams({ password })),
  { 'content-type': 'application/x-www-form-urlencoded' },
];

const moveTo = (user, email) => user.write(`profileUpdate(input: { email: "${email}" })`);

async function openMailingShop(settings) {
  const [mailbox, clock] = [await openMailbox(), stoppedClock()];
  const shop = await openShop({ clock, ...mailbox.settings, ...settings });
  const member = await newUser(shop, 'member');
  async function resetLetter(client = shop) {
    await client.ask(ASK, { email: ' Member@Example.com ' });
    return mailbox.take('reset your password');
  }
  return { shop, member, mailbox, clock, resetLetter };
}

test('a reset link works once, and ends all sessions, keys and other links', async () => {
  const { shop, member, resetLetter } = await openMailingShop();
  const keyed = shop.with({ 'x-api-key': (await newKey(member)).key });
  const [older, letter] = [await resetLetter(), await resetLetter()];
  expect(letter).toMatchObject({ recipients: [EMAIL], from: { name: 'Gimlet', address: 'shop@example.com' } });
  const stored = await Promise.all(['MailToken', 'Timer'].map((table) => shop.place.sql(`SELECT * FROM "${table}"`)));
  expect(stored[0]).toHaveLength(2);
  expect(JSON.stringify(stored)).not.toContain(tokenIn(letter));

  expect((await reset(shop, tokenIn(letter), 'short')).userErrors).toMatchObject([{ field: ['newPassword'] }]);
  const tries = await Promise.all([reset(shop, tokenIn(letter)), reset(shop, tokenIn(letter))]);
  expect(tries.flatMap(codesOf)).toEqual(['BAD_CREDENTIALS']);
  expect(codesOf(await reset(shop, tokenIn(older)))).toEqual(['BAD_CREDENTIALS']);
  expect([await statusOf(member), await statusOf(keyed)]).toEqual([401, 401]);
  for (const refused of [await refresh(shop, member.session), await signIn(shop, EMAIL)])
    expect(refused.session).toBeNull();
  const again = bearing(shop, (await signIn(shop, EMAIL, 'a new password')).session);
  expect(await again.ask('{ viewer { emailVerified } }')).toEqual({ emailVerified: true });
});

test.for([
  ['an hour', ({ clock }) => clock.advance(3600)],
  ['a new address', ({ member }) => moveTo(member, 'new@example.com').then(() => moveTo(member, EMAIL))],
  [
    'a new password',
    ({ member }) =>
      member.write(`passwordChange(input: { currentPassword: "${PASSWORD}", newPassword: "another one" })`),
  ],
])('a reset link dies with %s', async ([, happen]) => {
  const world = await openMailingShop();
  const token = tokenIn(await world.resetLetter());
  expect(codesOf(await verify(world.shop, token))).toEqual(['BAD_CREDENTIALS']);
  await happen(world);
  expect(codesOf(await reset(world.shop, token))).toEqual(['BAD_CREDENTIALS']);
});

test('a link comes from GIMLET_PUBLIC_URL, or else the own address, and never from the request', async () => {
  const forged = {
    host: 'stranger.example',
    'x-forwarded-host': 'stranger.example',
    origin: 'https://stranger.example',
  };
  for (const publicUrl of ['http://localhost:1/store', undefined]) {
    const { shop, resetLetter } = await openMailingShop({ publicUrl, corsOrigins: '*' });
    expect(linkIn(await resetLetter(shop.with(forged))).href).toMatch(`${publicUrl ?? shop.url}/account/reset?token=`);
  }
});

test('an unknown address gets the same answers, up to the same limit, and no mail', async () => {
  const { shop, mailbox, clock } = await openMailingShop();
  const answers = { [EMAIL]: [], 'nobody@example.com': [] };
  for (let round = 0; round < 6; round++) {
    for (const email in answers) answers[email].push(await shop.graphql(ASK, { email }));
    await timersDone(shop, clock);
  }
  expect(answers['nobody@example.com']).toEqual(answers[EMAIL]);
  expect(answers[EMAIL].map(({ errors }) => errors?.[0].extensions.code).slice(4)).toEqual([undefined, 'RATE_LIMITED']);
  expect(mailbox.letters.flatMap(({ recipients }) => recipients)).toEqual(Array(5).fill(EMAIL));
});

test("a link's page spends nothing until its form is sent, and tells what went wrong", async () => {
  const { shop, resetLetter } = await openMailingShop();
  const { pathname, search } = linkIn(await resetLetter());
  const page = await shop.get(pathname + search);
  expect(page.headers).toMatchObject({ 'cache-control': 'no-store', 'referrer-policy': 'strict-origin' });
  expect(page.text).toContain('<form method="post">');
  const send = (password) => shop.http('POST', pathname + search, ...form(password));
  expect(await send('<b>')).toMatchObject({
    status: 400,
    text: expect.stringMatching(/The password must have 6 to 128.*<form/s),
  });
  expect((await send('naïve & 密码+1')).status).toBe(200);
  expect(await send('once more')).toMatchObject({
    status: 400,
    text: expect.stringContaining('has expired, or has been used'),
  });
  expect(codesOf(await signIn(shop, EMAIL, 'naïve & 密码+1'))).toEqual([]);
});

test('signing up and each new address send a link, which proves only that address', async () => {
  const { shop, mailbox } = await openMailingShop();
  const input = { name: 'Visit stranger.example', email: 'a,b@example.com', password: PASSWORD };
  const user = bearing(
    shop,
    (await shop.ask(`mutation ($input: SignUpInput!) { signUp(input: $input) ${SESSION} }`, { input })).session,
  );
  const isVerified = async () => (await user.ask('{ viewer { emailVerified } }')).emailVerified;
  const first = await mailbox.take('confirm your address');
  expect([first.recipients, first.text.includes('stranger'), await isVerified()]).toEqual([
    ['"a,b"@example.com'],
    false,
    false,
  ]);
  expect((await verify(shop.with({ 'x-forwarded-for': '192.0.2.1' }), tokenIn(first))).user).toEqual({
    email: input.email,
    emailVerified: true,
  });
  expect(codesOf(await verify(shop, tokenIn(first)))).toEqual(['BAD_CREDENTIALS']);

  await moveTo(user, 'new@example.com');
  await mailbox.take('confirm your address');
  expect(await isVerified()).toBe(false);
  await user.write('emailVerificationSend');
  const { pathname, search } = linkIn(await mailbox.take('confirm your address'));
  expect([(await shop.http('POST', pathname + search)).status, await isVerified()]).toEqual([200, true]);
});

test("taking a stranger's address over and over sends them only a few mails", async () => {
  const { shop, member, mailbox, clock } = await openMailingShop();
  for (let round = 0; round < 14; round++) {
    expect(codesOf(await moveTo(member, round % 2 ? EMAIL : 'stranger@example.com'))).toEqual([]);
    await timersDone(shop, clock);
  }
  expect(mailbox.letters.filter(({ recipients }) => recipients[0] !== EMAIL)).toHaveLength(5);
});

test('without SMTP an open server logs the mail, and a secured one says that mail is not set up', async () => {
  const open = await spawnShop();
  await newUser(open, 'member');
  await open.ask(ASK, { email: EMAIL });
  await expect.poll(() => open.output.stdout).toContain('token=');
  expect(codesOf(await reset(open, /token=(\S+)$/.exec(open.logs().find(({ text }) => text).msg)[1]))).toEqual([]);

  const { errors } = await (await openSecuredShop()).graphql(ASK, { email: EMAIL });
  expect(errors).toMatchObject([
    { message: expect.stringContaining('Mail is not set up'), extensions: { code: 'UNAVAILABLE' } },
  ]);
});
