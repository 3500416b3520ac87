import { expect } from 'vitest';
import { newKey, PASSWORD, signIn } from '../../support/accounts.ts';
import { ADMINS, ALL, MEMBERS, OWNER } from '../../support/rows.ts';

let users = 0;
const newMobile = () => `${13_800_000_000 + users++}`;

async function withCode({ shop, webhook }, mobile) {
  await shop.http('POST', '/captcha/send', { mobile });
  return `${mobile}:${webhook.received.at(-1).code}`;
}

export const access = {
  query: {
    viewer: ['absent yes yes yes yes'],
    apiKeys: [MEMBERS],
    users: [ADMINS],
    user: [ADMINS, 'id: "$user"'],
  },
  mutation: {
    signUp: [ALL, 'input: { name: "", password: "" }'],
    signIn: [ALL, 'input: { login: "", password: "" }'],
    signUpWithMobile: [ALL, 'input: { mobile: "", code: "", nickname: "", password: "", passwordConfirmation: "" }'],
    signInWithCode: [ALL, 'input: { mobile: "", code: "" }'],
    phoneCodeSend: [ALL, 'mobile: ""'],
    sessionRefresh: [ALL, 'refreshToken: ""'],
    signOut: [MEMBERS],
    passwordChange: [MEMBERS, 'input: { currentPassword: "", newPassword: "" }'],
    passwordResetSend: [ALL, 'email: "nobody@example.com"'],
    passwordReset: [ALL, 'token: "", newPassword: ""'],
    emailVerificationSend: [MEMBERS],
    emailVerify: [ALL, 'token: ""'],
    apiKeyCreate: [MEMBERS, 'name: "a"'],
    apiKeyRevoke: [OWNER, 'id: "$keyNode"'],
    userCreate: [ADMINS, 'input: { name: "a" }'],
    userUpdate: [ADMINS, 'id: "$user", input: {}'],
    userDelete: [ADMINS, 'id: "$user"'],
  },
  routes: {
    'POST /loginJSON': [ALL],
    'POST /loginXML': [ALL],
    'POST /loginForm': [ALL],
    'POST /login': [ALL],
    'POST /refresh': [ALL, '$refreshToken'],
    'POST /captcha/send': [ALL],
    'POST /user/register': [ALL, '$newPhone'],
    'POST /user/login': [ALL, '$knownPhone'],
    'GET /users': [ADMINS],
    'POST /users': [ADMINS],
    'GET /users/:id': [ADMINS, '$user'],
    'PUT /users/:id': [ADMINS, '$user'],
    'DELETE /users/:id': [ADMINS, '$user'],
  },
  /** `value` is a refresh token, or a mobile number and its code. */
  body(route, value) {
    const [mobile, code] = value.includes(':') ? value.split(':') : ['13900000000'];
    const login = {
      user: 'member@example.com',
      password: PASSWORD,
      rePassword: PASSWORD,
      nickname: 'New',
      mobile,
      code,
    };
    const account = route === 'POST /login' ? { username: login.user } : { email: `${users++}@example.com` };
    return [{ name: 'a', refresh_token: value, ...login, ...account }];
  },
  makers: {
    user: async ({ admin }) => (await admin.create('User', { name: 'a', username: `user${users++}` })).restId,
    keyNode: async ({ member }) => (await newKey(member)).apiKey.id,
    refreshToken: async ({ shop }) => (await signIn(shop, 'member@example.com')).session.refreshToken,
    newPhone: (callers) => withCode(callers, newMobile()),
    knownPhone: async (callers) =>
      withCode(callers, (await callers.admin.create('User', { name: 'a', mobile: newMobile() }, 'mobile')).mobile),
  },
};

export async function fill({ shop, member }) {
  await member.write('emailVerificationSend');
  await member.ask('mutation { apiKeyCreate(name: "script") { key } }');
  await shop.http('POST', '/captcha/send', { mobile: '13800138000' });
  await shop.remove('User', (await shop.create('User', { name: 'Gone', username: 'gone' })).id);
}

export async function furnish({ shop, member, webhook }) {
  await shop.create('User', { name: 'editor', email: 'editor@example.com', mobile: '13800000001', role: 'EDITOR' });
  await shop.create('User', { name: 'admin', email: 'admin@example.com', role: 'ADMIN' });
  for (const mobile of ['13800000000', '13800000001']) await shop.http('POST', '/captcha/send', { mobile });
  return { refreshToken: member.session.refreshToken, codes: webhook.received };
}

const tokens = { token: expect.any(String), refresh_token: expect.any(String) };
const login = (field, success, failure) => [
  [200, '', { [field]: 'MEMBER@example.com', password: PASSWORD }, { status: success, ...tokens }],
  [401, '', { [field]: 'member@example.com', password: 'a guess' }, { status: failure }],
  [400, '', { password: PASSWORD }, { error: expect.stringMatching(`^${field} `) }],
];
const loggedIn = login('user', 'you are logged in', 'unauthorized');
const member = { id: 1, name: 'member', email: 'member@example.com', age: 0, mobile: '', role: 'MEMBER' };
const registration = { password: PASSWORD, rePassword: PASSWORD, nickname: 'Nick' };

export const scenarios = {
  'POST /loginJSON': loggedIn,
  'POST /loginXML': [
    [200, '', `<root><user>member@example.com</user><password>${PASSWORD}</password></root>`],
    ...loggedIn,
  ],
  'POST /loginForm': loggedIn,
  'POST /login': login('username', 'success', 'failed'),
  'POST /refresh': [
    [200, '', ({ refreshToken }) => ({ refresh_token: refreshToken }), tokens],
    [401, '', { refresh_token: 'a guess' }],
  ],
  'POST /captcha/send': [
    [200, '', { mobile: '139 0000 0000' }, { data: { mobile: '13900000000' } }],
    [429, '', { mobile: '13900000000' }],
    [400, '', { mobile: '12' }],
  ],
  'POST /user/register': [
    [
      200,
      '',
      ({ codes }) => ({ ...registration, ...codes[0] }),
      { data: { name: 'Nick', mobile: '13800000000' }, ...tokens },
    ],
    [409, '', ({ codes }) => ({ ...registration, ...codes[1] })],
  ],
  'POST /user/login': [
    [200, '', ({ codes }) => codes[1], { data: { name: 'editor' }, ...tokens }],
    [401, '', ({ codes }) => codes[1]],
  ],
  'GET /users': [[200, '?page_size=1', undefined, { users: [member] }]],
  'POST /users': [
    [
      201,
      '',
      { name: 'New', email: 'new@example.com', age: 30 },
      { message: 'User created successfully', user: { age: 30, role: 'MEMBER' } },
    ],
    [409, '', { name: 'New', email: 'NEW@example.com' }],
    [400, '', { age: 121 }, { error: expect.stringMatching(/name.*email.*age/) }],
  ],
  'GET /users/{id}': [
    [200, '1', undefined, { user: member }],
    [404, '99'],
  ],
  'PUT /users/{id}': [
    [200, '1', { ...member, name: 'Renamed' }, { user: { ...member, name: 'Renamed' } }],
    [409, '1', { email: 'editor@example.com' }],
    [404, '0', {}],
  ],
  'DELETE /users/{id}': [
    [200, '2', undefined, { message: 'User deleted' }],
    [404, '2'],
    [409, '3'],
  ],
};
