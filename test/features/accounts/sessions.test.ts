import { expect, test } from 'vitest';
import {
  bearing,
  newUser,
  openSecuredShop,
  PASSWORD,
  refresh,
  SESSION,
  signIn,
  statusOf,
} from '../../support/accounts.ts';
import { codesOf, fieldsOf, times } from '../../support/client.ts';
import { spawnShop } from '../../support/program.ts';
import { openShop, stoppedClock } from '../../support/shop.ts';

const SIGN_UP = `mutation ($input: SignUpInput!) { signUp(input: $input) ${SESSION} }`;

test('a member signs up, then signs in by email or username in any letter case', async () => {
  const shop = await openShop({ access: 'secured' });
  const { session } = await shop.ask(SIGN_UP, {
    input: { name: 'Zoë', email: ' Zoe@Example.com', username: 'Zoë_1', password: PASSWORD },
  });
  expect(session.user.email).toBe('zoe@example.com');
  for (const login of ['ZOE@example.COM', 'ZOË_1']) {
    expect(await bearing(shop, (await signIn(shop, login)).session).ask('{ viewer { name role } }')).toEqual({
      name: 'Zoë',
      role: 'MEMBER',
    });
  }
  expect(await shop.ask('{ viewer { name } }')).toBeNull();
});

test('sign-up reports every bad field, and only one of several racing for an email wins', async () => {
  const shop = await openShop();
  const bad = {
    name: '',
    email: 'x',
    username: '13800138000',
    mobile: '123',
    password: 'short',
    birthday: '2001-02-30',
  };
  expect(fieldsOf(await shop.ask(SIGN_UP, { input: bad }))).toEqual([
    'birthday',
    'code',
    'email',
    'mobile',
    'name',
    'password',
    'username',
  ]);
  expect(fieldsOf(await shop.ask(SIGN_UP, { input: { name: 'No login', password: PASSWORD } }))).toEqual(['email']);
  const racing = await Promise.all(
    times(4, () => shop.ask(SIGN_UP, { input: { name: 'a', email: 'a@example.com', password: PASSWORD } })),
  );
  expect(racing.flatMap(codesOf)).toEqual(['TAKEN', 'TAKEN', 'TAKEN']);
});

test('GIMLET_SIGN_UP=off closes sign-up, but an administrator can still add users', async () => {
  const shop = await openShop({ signUp: 'off' });
  expect(await shop.codeOf(SIGN_UP, { input: { name: 'a', email: 'a@example.com', password: PASSWORD } })).toBe(
    'FORBIDDEN',
  );
  expect((await shop.http('POST', '/user/register', { mobile: '13800138000' })).status).toBe(403);
  expect(await statusOf(await newUser(shop, 'invited'))).toBe(200);
});

test('an unknown login and a wrong password look the same', async () => {
  const shop = await openSecuredShop();
  const wrong = await signIn(shop, 'member@example.com', 'wrong password');
  expect(codesOf(wrong)).toEqual(['BAD_CREDENTIALS']);
  expect(await signIn(shop, 'nobody@example.com')).toEqual(wrong);
});

test('an access token lasts 15 minutes, and a refresh token 30 days', async () => {
  const clock = stoppedClock();
  const shop = await openShop({ clock });
  const member = await newUser(shop, 'member');
  clock.advance(15 * 60 - 1);
  expect(await statusOf(member)).toBe(200);
  clock.advance(1);
  expect((await member.graphql('{ ping }')).errors[0].extensions).toEqual({
    code: 'UNAUTHENTICATED',
    reason: 'TOKEN_EXPIRED',
  });
  expect((await member.get('/articles')).json.code).toBe(10000005);
  const { session } = await refresh(shop, member.session);
  expect(await statusOf(bearing(shop, session))).toBe(200);
  clock.advance(30 * 24 * 60 * 60);
  expect(codesOf(await refresh(shop, session))).toEqual(['BAD_CREDENTIALS']);
});

test('reusing a refresh token after 30 seconds ends its whole chain, and no other', async () => {
  const clock = stoppedClock();
  const shop = await openShop({ clock });
  const member = await newUser(shop, 'member');
  const elsewhere = bearing(shop, (await signIn(shop, 'member@example.com')).session);
  const { session: second } = await refresh(shop, member.session);
  const { session: third } = await refresh(shop, second);
  clock.advance(31);
  expect(codesOf(await refresh(shop, member.session))).toEqual(['BAD_CREDENTIALS']);
  expect(codesOf(await refresh(shop, third))).toEqual(['BAD_CREDENTIALS']);
  expect([await statusOf(bearing(shop, third)), await statusOf(elsewhere)]).toEqual([401, 200]);
});

test('a sign-out, a password change, a role change and a deletion hold from the next request, on another server too', async () => {
  const shop = await openSecuredShop();
  const second = await openShop({ place: shop.place });
  const there = (client) => second.with(client.headers);
  const { member, other, editor, admin } = shop;
  for (const client of [member, other, editor]) expect(await statusOf(there(client))).toBe(200);

  await member.ask('mutation { signOut { userErrors { code } } }');
  expect(await statusOf(there(member))).toBe(401);
  expect(codesOf(await refresh(shop, member.session))).toEqual(['BAD_CREDENTIALS']);

  const change = (currentPassword) =>
    other.ask(
      `mutation { passwordChange(input: { currentPassword: "${currentPassword}", newPassword: "a new one" }) ${SESSION} }`,
    );
  expect(codesOf(await change('a guess'))).toEqual(['BAD_CREDENTIALS']);
  const { session } = await change(PASSWORD);
  expect([await statusOf(there(other)), await statusOf(bearing(second, session))]).toEqual([401, 200]);
  expect([
    codesOf(await signIn(shop, 'other@example.com')),
    codesOf(await signIn(shop, 'other@example.com', 'a new one')),
  ]).toEqual([['BAD_CREDENTIALS'], []]);

  await admin.http('PUT', `/users/${editor.user.restId}`, { role: 'MEMBER' });
  expect((await there(editor).http('POST', '/albums', { title: 'a' })).status).toBe(403);
  await admin.remove('User', editor.user.id);
  expect(await statusOf(there(editor))).toBe(401);
});

test('a bad credential is an error, even where none is needed and the server is open', async () => {
  const shop = await openShop();
  const { session } = await newUser(shop, 'member');
  const [, claims] = session.accessToken.split('.');
  const unsigned = `${Buffer.from('{"alg":"none"}').toString('base64url')}.${claims}.`;
  const foreign = (await newUser(await openShop({ secret: 'another secret' }), 'member')).session.accessToken;
  for (const headers of [
    ...['Bearer a b', 'Basic YTpi', `Bearer ${unsigned}`, `Bearer ${foreign}`, `Bearer ${session.refreshToken}`].map(
      (authorization) => ({ authorization }),
    ),
    { 'x-api-key': 'gimlet_unknown' },
    { 'x-api-key': 'unknown', authorization: `Bearer ${session.accessToken}` },
  ]) {
    expect(await shop.with(headers).codeOf('{ ping }'), JSON.stringify(headers)).toBe('UNAUTHENTICATED');
    expect((await shop.get('/articles', headers)).json.code).toBe('x-api-key' in headers ? 10000003 : 10000004);
  }
});

test('an API key is shown once, acts as its owner, and stops when it is revoked', async () => {
  const { member, other, ...shop } = await openSecuredShop();
  const { key, apiKey } = await member.ask('mutation { apiKeyCreate(name: "script") { key apiKey { id prefix } } }');
  const script = shop.with({ 'x-api-key': key });
  await script.create('Todo');
  expect(await member.ask('{ todos { totalCount } }')).toEqual({ totalCount: 1 });
  expect(await statusOf(shop.with({ authorization: `Bearer ${key}` }))).toBe(200);
  expect(await member.ask('{ apiKeys { nodes { name prefix } } }')).toEqual({
    nodes: [{ name: 'script', prefix: key.slice(0, 11) }],
  });

  const revoke = (client) => client.ask(`mutation { apiKeyRevoke(id: "${apiKey.id}") { userErrors { code } } }`);
  expect([codesOf(await revoke(other)), await statusOf(script)]).toEqual([['NOT_FOUND'], 200]);
  expect([codesOf(await revoke(member)), await statusOf(script)]).toEqual([[], 401]);
});

test('no password, token or key reaches the log, an error or the database', async () => {
  const shop = await spawnShop({ env: { GIMLET_LOG_LEVEL: 'trace' } });
  const member = await newUser(shop, 'member');
  const { key } = await member.ask('mutation { apiKeyCreate(name: "a") { key } }');
  const errors = await Promise.all([
    shop.graphql(SIGN_UP, { input: { password: PASSWORD } }),
    shop.graphql(SIGN_UP, { input: PASSWORD }),
    shop.graphql(`mutation { signIn(input: { login: "a", password: ["${PASSWORD}"] }) { __typename } }`),
    shop.graphql(`mutation { signIn(input: "${PASSWORD}") { __typename } }`),
    shop.graphql(`mutation { signIn(input: { login: "a", password "${PASSWORD}" }) { __typename } }`),
    shop
      .http('POST', '/graphql', `{"variables":{"password":${PASSWORD}}}`, { 'content-type': 'application/json' })
      .then(({ json }) => json),
    shop.with({ 'x-api-key': `${key}!` }).graphql('{ ping }'),
  ]);
  expect(errors.filter((result) => !result.errors)).toEqual([]);
  await signIn(shop, PASSWORD);
  await shop.stop();
  const rows = await Promise.all(
    ['User', 'Session', 'RefreshToken', 'ApiKey', 'Attempt'].map((table) => shop.place.sql(`SELECT * FROM "${table}"`)),
  );
  const exposed = JSON.stringify([errors, shop.output, rows]);
  for (const secret of ['correct', key, member.session.accessToken, member.session.refreshToken])
    expect(exposed).not.toContain(secret);
  expect(exposed).toContain('$argon2id$');
});
