import { expect, test } from 'vitest';
import { newUser, openSecuredShop, openWebhook, PASSWORD, statusOf } from '../support/accounts.ts';
import { codesOf, times } from '../support/client.ts';
import { CHANGES, subscribe } from '../support/live.ts';
import { gimlet } from '../support/program.ts';
import { openShop } from '../support/shop.ts';

const MOBILE = '13800138000';
const NEW_KEY = 'apiKeyCreate(name: "a") { key }';

const reset = ({ place }, ...flags) =>
  gimlet(['admin', 'reset-password', '--email', 'member@example.com', ...flags], { place, input: 'a new one' });

test("reset-password revokes the account's keys and says so, unless it is told to keep them", async () => {
  const { member, other, ...shop } = await openSecuredShop();
  const keyOf = async (client) => shop.with({ 'x-api-key': (await client.ask(`mutation { ${NEW_KEY} }`)).key });
  const [stranger, bystander] = [await keyOf(member), await keyOf(other)];
  expect([(await reset(shop, '--keep-keys')).stdout, await statusOf(stranger)]).toEqual([
    expect.stringContaining('keys still work'),
    200,
  ]);
  expect((await reset(shop)).stdout).toContain('Revoked its 1 API key.');
  expect([await statusOf(stranger), await statusOf(bystander)]).toEqual([401, 200]);
});

test('a request that began before a revocation makes no key after it', async () => {
  const { member } = await openSecuredShop();
  const { errors } = await member.graphql(`mutation { signOut { __typename } ${NEW_KEY} }`);
  expect(errors).toMatchObject([{ path: ['apiKeyCreate'], extensions: { code: 'UNAUTHENTICATED' } }]);
});

test('reset-password names a phone that can still sign in, and can remove it', async () => {
  const { admin, member, ...shop } = await openSecuredShop();
  await admin.update('User', member.user.id, { mobile: MOBILE });
  expect((await reset(shop)).stdout).toMatch(/phone 13800138000 can still sign in.*--remove-mobile/);
  expect((await reset(shop, '--remove-mobile')).stdout).toContain('Removed its mobile number');
  expect((await admin.get(`/users/${member.user.restId}`)).json.user.mobile).toBe('');
});

test('below editors, a category is absent unless it has a published article', async () => {
  const { member, editor, ...shop } = await openSecuredShop();
  const { id, categories } = await editor.create(
    'Article',
    { state: 'DRAFT', categories: ['Takeover'] },
    'id categories { id }',
  );
  const seenBy = async (client) => [
    (
      await client.graphql(
        `{ categories { totalCount nodes { name } } category(id: 1) { name } node(id: "${categories[0].id}") { __typename } }`,
      )
    ).data,
    (await client.get('/column?id=1')).status,
  ];
  const absent = [{ categories: { totalCount: 0, nodes: [] }, category: null, node: null }, 404];
  const name = { name: 'Takeover' };
  const present = [
    { categories: { totalCount: 1, nodes: [name] }, category: name, node: { __typename: 'Category' } },
    200,
  ];
  const everyone = () => Promise.all([shop, member, editor].map(seenBy));

  expect(await everyone()).toEqual([absent, absent, present]);
  await editor.update('Article', id, { state: 'PUBLISHED' });
  expect(await everyone()).toEqual([present, present, present]);
  await editor.remove('Article', id);
  expect(await everyone()).toEqual([absent, absent, present]);
});

test('only whoever has its code learns that a number is taken', async () => {
  const webhook = await openWebhook();
  const shop = await openShop({ smsWebhookUrl: webhook.url });
  await shop.create('User', { name: 'Holder', mobile: MOBILE });
  const member = await newUser(shop, 'member');
  const tries = (mobile, code) =>
    Promise.all(
      [
        `profileUpdate(input: { mobile: "${mobile}" ${code} })`,
        `signUp(input: { name: "a", password: "${PASSWORD}", mobile: "${mobile}" ${code} })`,
      ].map((field) => member.ask(`mutation { ${field} { userErrors { code field message } } }`)),
    );
  for (const code of ['', 'code: "1234"']) expect(await tries(MOBILE, code)).toEqual(await tries('13900139000', code));
  await shop.http('POST', '/captcha/send', { mobile: MOBILE });
  expect((await tries(MOBILE, `code: "${webhook.received[0].code}"`)).map(codesOf)).toEqual([['TAKEN'], ['TAKEN']]);
});

test('tries at a new login are counted, and saving the same one is free', async () => {
  const member = await newUser(await openShop(), 'member');
  const updates = (count, input) =>
    member.graphql(
      `mutation { ${times(count, (n) => `a${n}: profileUpdate(input: { ${input(n)} }) { __typename }`)} }`,
    );
  expect((await updates(25, () => 'email: "MEMBER@example.com"')).errors).toBeUndefined();
  const { errors } = await updates(200, (n) =>
    n % 2 ? `mobile: "${13_800_138_000 + n}"` : `email: "${n}@example.com"`,
  );
  expect(errors).toMatchObject([
    {
      path: ['a20'],
      message: expect.stringContaining('GIMLET_MAX_LOGIN_CHANGES'),
      extensions: { code: 'RATE_LIMITED' },
    },
  ]);
});

test("a visitor's change cursor shows neither how many private writes there were, nor whether there was one", async () => {
  const { member, editor, admin, ...shop } = await openSecuredShop();
  await member.create('Todo');
  const cursors = [];
  for (let count = 0; count < 20; count++) cursors.push(await shop.ask('{ latestChangeCursor }'));
  // Of one and the same position, no byte stays the same.
  const bytes = cursors.map((cursor) => Buffer.from(cursor, 'base64url'));
  for (const [index] of bytes[0].entries()) expect(new Set(bytes.map((each) => each[index])).size).toBeGreaterThan(10);

  const { id } = await editor.create('Album');
  const first = (after) => subscribe('ws', shop, CHANGES, { after }).next();
  const { cursor, nodeId } = (await first(cursors[0])).data.changes;
  expect([nodeId, cursor]).toEqual([id, await admin.ask('{ latestChangeCursor }')]);

  const [{ createdAt }] = await shop.place.sql(`SELECT '' || "createdAt" AS "createdAt" FROM "Change" WHERE "id" = 1`);
  const guess = Buffer.from(`Change:1:${Date.parse(`${createdAt.replace('+00:00', '')}Z`)}`).toString('base64url');
  expect((await first(guess)).errors[0].extensions.code).toBe('CURSOR_EXPIRED');
});
