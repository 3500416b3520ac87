import { json } from 'node:stream/consumers';
import { expect } from 'vitest';
import { openLoopback } from './loopback.ts';
import { openShop } from './shop.ts';

export const PASSWORD = 'correct horse';

export const SESSION =
  '{ session { accessToken refreshToken user { id restId email } } userErrors { code field message } }';

export const signIn = (shop, login, password = PASSWORD) =>
  shop.ask(`mutation ($input: SignInInput!) { signIn(input: $input) ${SESSION} }`, { input: { login, password } });

export const refresh = (shop, { refreshToken }) =>
  shop.ask(`mutation ($token: String!) { sessionRefresh(refreshToken: $token) ${SESSION} }`, { token: refreshToken });

export const statusOf = async (client) => (await client.get('/profile')).status;

export const bearing = (shop, session) => ({
  ...shop.with({ authorization: `Bearer ${session.accessToken}` }),
  session,
  user: session.user,
});

/** A client for a new user, whom `admin` creates. */
export async function newUser(shop, name, role = 'MEMBER', admin = shop) {
  const email = `${name}@example.com`;
  expect((await admin.http('POST', '/users', { name, email, role, password: PASSWORD })).status).toBe(201);
  return bearing(shop, (await signIn(shop, email)).session);
}

/** A secured shop, as a visitor, with a client for each role. */
export async function openSecuredShop(settings) {
  const shop = await openShop({ rateLimit: 0, ...settings });
  const [member, other, editor] = await Promise.all([
    newUser(shop, 'member'),
    newUser(shop, 'other'),
    newUser(shop, 'editor', 'EDITOR'),
  ]);
  return { ...shop, member, other, editor, admin: await newUser(shop, 'admin', 'ADMIN') };
}

/** A real HTTP server that records the JSON that it is sent. `answer` may be replaced. */
export async function openWebhook() {
  const webhook = { received: [], paths: [], answer: (response) => response.end() };
  const server = await openLoopback(async (request, response) => {
    webhook.received.push(await json(request));
    webhook.paths.push(request.url);
    webhook.answer(response);
  });
  return Object.assign(webhook, server);
}

export const newKey = (client) => client.ask('mutation { apiKeyCreate(name: "a") { key apiKey { id } } }');

/** Like `openSecuredShop`, but with API keys, which outlast a moving clock. */
export async function openLastingShop(settings) {
  const shop = await openSecuredShop(settings);
  for (const role of ['member', 'other', 'editor', 'admin'])
    shop[role] = { ...shop.with({ 'x-api-key': (await newKey(shop[role])).key }), user: shop[role].user };
  return shop;
}
