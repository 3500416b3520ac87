import { expect, test } from 'vitest';
import { newUser, openWebhook, PASSWORD, signIn } from '../../support/accounts.ts';
import { codesOf, fieldsOf, times } from '../../support/client.ts';
import { spawnShop } from '../../support/program.ts';
import { openShop, stoppedClock } from '../../support/shop.ts';

const mobile = '13800138000';
const FORM = { mobile, password: PASSWORD, rePassword: PASSWORD, nickname: '小明', birthday: '2006-01-02' };

async function openPhoneShop(settings) {
  const [webhook, clock] = [await openWebhook(), stoppedClock()];
  const shop = await openShop({ smsWebhookUrl: webhook.url, clock, ...settings });
  const send = (number = mobile) => shop.http('POST', '/captcha/send', { mobile: number });
  async function newCode() {
    clock.advance(60);
    expect((await send()).json).toEqual({ data: { mobile } });
    return webhook.received.at(-1).code;
  }
  const register = async (code) => (await shop.http('POST', '/user/register', { ...FORM, code })).status;
  const login = async (code) => (await shop.http('POST', '/user/login', { mobile, code })).status;
  return { ...shop, webhook, clock, send, newCode, register, login };
}

const wrong = (code) => (code === '0000' ? '0001' : '0000');

test('signing up with a mobile number needs its code, which works once', async () => {
  const shop = await openPhoneShop();
  const code = await shop.newCode();
  expect(shop.webhook.received).toEqual([
    { mobile, code: expect.stringMatching(/^\d{4}$/), expiresAt: shop.clock.in(300) },
  ]);
  expect([await shop.register(wrong(code)), await shop.register(code), await shop.login(code)]).toEqual([
    400, 200, 401,
  ]);
  expect(codesOf(await signIn(shop, '+86 138-0013-8000'))).toEqual([]);
  const next = await shop.newCode();
  expect((await Promise.all(times(4, () => shop.login(next)))).sort()).toEqual([200, 401, 401, 401]);
});

test('a code lasts five minutes, and dies after five wrong tries', async () => {
  const shop = await openPhoneShop();
  await shop.register(await shop.newCode());
  for (const [wrongTries, seconds, status] of [
    [4, 299, 200],
    [5, 0, 401],
    [0, 300, 401],
  ]) {
    const code = await shop.newCode();
    await Promise.all(times(wrongTries, () => shop.login(wrong(code))));
    shop.clock.advance(seconds);
    expect(await shop.login(code)).toBe(status);
  }
});

test('a number gets one code a minute and ten a day, however it is spelled and whichever server is asked', async () => {
  const shop = await openPhoneShop();
  const second = await openShop({ place: shop.place, clock: shop.clock, smsWebhookUrl: shop.webhook.url });
  for (let sent = 0; sent < 10; sent++) {
    await shop.newCode();
    expect(await second.http('POST', '/captcha/send', { mobile: '+86 138 0013 8000' })).toMatchObject({
      status: 429,
      headers: { 'retry-after': '60' },
    });
  }
  shop.clock.advance(60);
  expect((await shop.send()).json.error).toContain('10 codes a day');
  expect(shop.webhook.received).toHaveLength(10);
  shop.clock.advance(24 * 60 * 60);
  await shop.newCode();
});

test('a webhook that fails, hangs or is gone gives a 503, and costs no try', async () => {
  const shop = await openPhoneShop({ smsTimeout: 0.5 });
  shop.webhook.answer = (response) => response.writeHead(500).end();
  expect(await shop.send()).toMatchObject({ status: 503, json: { error: expect.stringContaining('answered 500') } });
  expect(await shop.register(shop.webhook.received[0].code)).toBe(400);
  shop.webhook.answer = () => {};
  expect((await shop.send()).json.error).toContain('did not answer');
  // That message may yet arrive, so it counts.
  expect((await shop.send()).status).toBe(429);
  shop.clock.advance(60);
  shop.webhook.close();
  expect((await shop.send()).json.error).toContain('could not be reached');
});

test('without a webhook an open server logs the code, and a secured one says that codes are not set up', async () => {
  const shop = await spawnShop();
  await shop.http('POST', '/captcha/send', { mobile });
  await expect.poll(() => shop.output.stdout).toContain('"code"');
  const { code } = shop.logs().find((line) => line.code);
  expect((await shop.http('POST', '/user/register', { ...FORM, code })).status).toBe(200);
  const secured = await openShop({ access: 'secured' });
  expect((await secured.http('POST', '/captcha/send', { mobile })).json.error).toContain('not set up');
});

test('registration lists every bad field by its REST name', async () => {
  const { json } = await (await openShop()).http('POST', '/user/register', {
    mobile: '12',
    password: 'abc',
    rePassword: 'abd',
    nickname: 'x',
    birthday: '02/01/2006',
  });
  expect(
    json.error
      .split('; ')
      .map((cause) => cause.split(' ')[0])
      .sort(),
  ).toEqual(['birthday', 'code', 'mobile', 'nickname', 'password', 'rePassword']);
});

test('a new number in a profile needs its code', async () => {
  const shop = await openPhoneShop();
  const member = await newUser(shop, 'member');
  const update = (input) =>
    member.ask(
      'mutation ($input: ProfileUpdateInput!) { profileUpdate(input: $input) { user { name mobile email } userErrors { field } } }',
      { input },
    );
  expect(fieldsOf(await update({ mobile }))).toEqual(['code']);
  expect(fieldsOf(await update({ email: null }))).toEqual(['email']);
  expect((await update({ name: 'Renamed', mobile, email: null, code: await shop.newCode() })).user).toEqual({
    name: 'Renamed',
    mobile,
    email: null,
  });
});
