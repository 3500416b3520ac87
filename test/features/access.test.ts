import { expect, test } from 'vitest';
import { routeFamilies } from '../../src/server/features.ts';
import { schema } from '../../src/server/schema.ts';
import { openSecuredShop, openWebhook, PASSWORD, signIn } from '../support/accounts.ts';
import { multipart } from '../support/client.ts';
import { subscribe } from '../support/live.ts';
import { buy } from '../support/sale.ts';

// What a visitor, a member, another member, an editor and an administrator get. The first member owns the records.
const ALL = 'yes yes yes yes yes';
const MEMBERS = '401 yes yes yes yes';
const EDITORS = '401 403 403 yes yes';
const ADMINS = '401 403 403 403 yes';
const OWNER = '401 yes absent absent absent';
const BUYER = '401 yes absent absent yes';
const DRAFTS = 'absent absent absent yes yes';

/** Each root field, with arguments in which `$name` is the id of a new record. */
const FIELDS = {
  query: {
    ping: [ALL],
    latestChangeCursor: [ALL],
    albums: [ALL],
    articles: [ALL],
    categories: [ALL],
    skus: [ALL],
    album: [ALL, 'id: "$album"'],
    sku: [ALL, 'id: "$sku"'],
    category: [ALL, 'id: 1'],
    file: [ALL, 'id: "$file"'],
    article: [DRAFTS, 'id: "$draft"'],
    articleByPermalink: [DRAFTS, 'permalink: "an-article"'],
    node: ['absent yes absent absent yes', 'id: "$orderNode"'],
    nodes: ['absent yes absent absent absent', 'ids: ["$keyNode"]'],
    viewer: ['absent yes yes yes yes'],
    todos: [MEMBERS],
    orders: [MEMBERS],
    apiKeys: [MEMBERS],
    todo: [OWNER, 'id: "$todo"'],
    order: [BUYER, 'id: "$orderNode"'],
    files: [EDITORS],
    users: [ADMINS],
    user: [ADMINS, 'id: "$user"'],
    dashboard: [ADMINS],
  },
  mutation: {
    albumCreate: [EDITORS, 'input: { title: "a", artist: "", price: 1 }'],
    albumUpdate: [EDITORS, 'id: "$album", input: {}'],
    albumDelete: [EDITORS, 'id: "$album"'],
    articleCreate: [EDITORS, 'input: { title: "a" }'],
    articleUpdate: [EDITORS, 'id: "$draft", input: {}'],
    articleDelete: [EDITORS, 'id: "$draft"'],
    articleView: [DRAFTS, 'id: "$draft"'],
    articleViewByName: [ALL, 'name: "how-to-clean-a-record"'],
    categoryAddArticles: [EDITORS, 'name: "a", articleIds: []'],
    skuCreate: [EDITORS, 'input: { title: "a", initialStock: 1 }'],
    skuUpdate: [EDITORS, 'id: "$sku", input: {}'],
    skuAdjustStock: [EDITORS, 'id: "$sku", by: 1'],
    skuDelete: [EDITORS, 'id: "$sku"'],
    skuPurchase: [MEMBERS, 'input: { skuId: "$sku" }'],
    orderCancel: [BUYER, 'id: "$orderNode"'],
    todoCreate: [MEMBERS, 'input: { title: "a" }'],
    todoUpdate: [OWNER, 'id: "$todo", input: {}'],
    todoDelete: [OWNER, 'id: "$todo"'],
    fileUpload: [EDITORS, 'files: []'],
    fileDelete: [EDITORS, 'id: "$file"'],
    signUp: [ALL, 'input: { name: "", password: "" }'],
    signIn: [ALL, 'input: { login: "", password: "" }'],
    signUpWithMobile: [ALL, 'input: { mobile: "", code: "", nickname: "", password: "", passwordConfirmation: "" }'],
    signInWithCode: [ALL, 'input: { mobile: "", code: "" }'],
    phoneCodeSend: [ALL, 'mobile: ""'],
    sessionRefresh: [ALL, 'refreshToken: ""'],
    signOut: [MEMBERS],
    profileUpdate: [MEMBERS, 'input: {}'],
    passwordChange: [MEMBERS, 'input: { currentPassword: "", newPassword: "" }'],
    apiKeyCreate: [MEMBERS, 'name: "a"'],
    apiKeyRevoke: [OWNER, 'id: "$keyNode"'],
    userCreate: [ADMINS, 'input: { name: "a" }'],
    userUpdate: [ADMINS, 'id: "$user", input: {}'],
    userDelete: [ADMINS, 'id: "$user"'],
  },
  subscription: { skuStock: [ALL, 'id: "$sku"'], changes: [ALL, 'after: "$cursor"'] },
};

/** Each route, with the value of its parameter, or one that its body needs. */
const ROUTES = {
  'GET /ping': [ALL],
  'GET /': [ALL],
  'GET /blog/content/:blog_id': [ALL, 'how-to-clean-a-record'],
  'GET /column': [ALL],
  'POST /column': [EDITORS],
  'GET /albums': [ALL],
  'GET /albums/:id': [ALL, '$album'],
  'POST /albums': [EDITORS],
  'PUT /albums/:id': [EDITORS, '$album'],
  'PATCH /albums/:id': [EDITORS, '$album'],
  'DELETE /albums/:id': [EDITORS, '$album'],
  'GET /todos': [MEMBERS],
  'POST /todos': [MEMBERS],
  'GET /todos/:id': [OWNER, '$todo'],
  'PUT /todos/:id': [OWNER, '$todo'],
  'DELETE /todos/:id': [OWNER, '$todo'],
  'GET /api/todos': [MEMBERS],
  'POST /api/todos': [MEMBERS],
  'GET /api/todos/:id': [OWNER, '$todo'],
  'PUT /api/todos/:id': [OWNER, '$todo'],
  'DELETE /api/todos/:id': [OWNER, '$todo'],
  'GET /articles': [ALL],
  'GET /articles/:id': [DRAFTS, '$draft'],
  'POST /articles': [EDITORS],
  'PUT /articles/:id': [EDITORS, '$draft'],
  'PATCH /articles/:id/state': [EDITORS, '$draft'],
  'DELETE /articles/:id': [EDITORS, '$draft'],
  'GET /seckillskus': [ALL],
  'GET /seckillskus/:id': [ALL, '$sku'],
  'POST /seckillskus': [EDITORS],
  'PUT /seckillskus/:id': [EDITORS, '$sku'],
  'DELETE /seckillskus/:id': [EDITORS, '$sku'],
  'POST /seckillskus/:id/orders': [MEMBERS, '$sku'],
  'POST /loginJSON': [ALL],
  'POST /loginXML': [ALL],
  'POST /loginForm': [ALL],
  'POST /login': [ALL],
  'POST /refresh': [ALL, '$refreshToken'],
  'POST /captcha/send': [ALL],
  'POST /user/register': [ALL, '$newPhone'],
  'POST /user/login': [ALL, '$knownPhone'],
  'GET /profile': [MEMBERS],
  'GET /users': [ADMINS],
  'POST /users': [ADMINS],
  'GET /users/:id': [ADMINS, '$user'],
  'PUT /users/:id': [ADMINS, '$user'],
  'DELETE /users/:id': [ADMINS, '$user'],
  'GET /admin/dashboard': [ADMINS],
  'POST /upload': [EDITORS],
  'GET /files': [EDITORS],
  'DELETE /static/:name': [EDITORS, '$file'],
};

let bodies = 0;

/** A body that the route accepts. `value` is a refresh token, or a mobile number and its code. */
function bodyFor(name, value) {
  if (name === 'POST /upload') return multipart([['file', ['a', 'a']]]);
  if (name.startsWith('GET')) return [];
  const [mobile, code] = value.includes(':') ? value.split(':') : ['13900000000'];
  const login = { user: 'member@example.com', password: PASSWORD, rePassword: PASSWORD, nickname: 'New', mobile, code };
  const account = name === 'POST /login' ? { username: login.user } : { email: `${bodies++}@example.com` };
  return [{ title: 'a', name: 'a', state: 1, refresh_token: value, ...login, ...account }];
}

async function openTable() {
  const webhook = await openWebhook();
  const shop = await openSecuredShop({ sample: true, smsWebhookUrl: webhook.url });
  const newKey = (client) => client.ask('mutation { apiKeyCreate(name: "a") { key apiKey { id } } }');
  // Keys rather than tokens, which signOut would end.
  const keyed = await Promise.all(
    [shop.member, shop.other, shop.editor, shop.admin].map(async (client) =>
      shop.with({ 'x-api-key': (await newKey(client)).key }),
    ),
  );
  const [member, , editor, admin] = keyed;
  let users = 0;
  const makers = {
    album: async () => (await editor.create('Album')).restId,
    draft: async () => (await editor.create('Article', { state: 'DRAFT' })).restId,
    sku: async () => (await editor.create('Sku')).restId,
    todo: async () => (await member.create('Todo')).restId,
    user: async () => (await admin.create('User', { name: 'a', username: `user${users++}` })).restId,
    file: async () =>
      (await editor.http('POST', '/upload', ...(await multipart([['file', ['a', 'a']]])))).json.files[0].url
        .split('/')
        .at(-1),
    orderNode: async () => (await buy(member, { skuId: await makers.sku() })).order.id,
    keyNode: async () => (await newKey(member)).apiKey.id,
    refreshToken: async () => (await signIn(shop, 'member@example.com')).session.refreshToken,
    async newPhone(mobile = `${13_800_000_000 + users++}`) {
      await shop.http('POST', '/captcha/send', { mobile });
      return `${mobile}:${webhook.received.at(-1).code}`;
    },
    knownPhone: async () =>
      makers.newPhone(
        (await admin.create('User', { name: 'a', mobile: `${13_800_000_000 + users++}` }, 'mobile')).mobile,
      ),
    async cursor() {
      const cursor = await shop.ask('{ latestChangeCursor }');
      await makers.album();
      return cursor;
    },
  };
  await makers.draft();

  /** Tries something as each caller, each time on a new record. */
  return async (template = '', attempt) => {
    const [placeholder, maker] = /\$(\w+)/.exec(template) ?? [];
    const outcomes = [];
    for (const client of [shop, ...keyed])
      outcomes.push(await attempt(client, maker ? template.replace(placeholder, await makers[maker]()) : template));
    return outcomes.join(' ');
  };
}

test.for(Object.keys(FIELDS))('every %s field has a row, and answers each role as its row says', async (type) => {
  const fields = schema.getRootType(type).getFields();
  expect(Object.keys(FIELDS[type]).sort()).toEqual(Object.keys(fields).sort());
  const asEveryone = await openTable();
  for (const [name, [expected, args]] of Object.entries(FIELDS[type])) {
    const selection =
      type === 'mutation' ? '{ userErrors { code } }' : String(fields[name].type) === 'String!' ? '' : '{ __typename }';
    const outcomes = await asEveryone(args, async (client, filled) => {
      const query = `${type} { ${name}${filled && `(${filled})`} ${selection} }`;
      const { data, errors } = await (type === 'subscription'
        ? subscribe('ws', client, query).next()
        : client.graphql(query));
      if (errors) return { UNAUTHENTICATED: 401, FORBIDDEN: 403 }[errors[0].extensions.code] ?? errors[0].message;
      return /null|NOT_FOUND/.test(JSON.stringify(data)) ? 'absent' : 'yes';
    });
    expect(outcomes, name).toBe(expected);
  }
});

test('every REST route has a row, and answers each role as its row says', async () => {
  expect(Object.keys(ROUTES).sort()).toEqual(
    routeFamilies.flatMap(({ routes }) => routes.map(({ method, path }) => `${method} ${path}`)).sort(),
  );
  const asEveryone = await openTable();
  for (const [name, [expected, parameter]] of Object.entries(ROUTES)) {
    const [method, path] = name.split(' ');
    const outcomes = await asEveryone(parameter, async (client, value) => {
      const target = path === '/column' ? `${path}?id=1` : path.replace(/:\w+/, value);
      const { status } = await client.http(method, target, ...(await bodyFor(name, value)));
      return status < 300 ? 'yes' : status === 404 ? 'absent' : status;
    });
    expect(outcomes, name).toBe(expected);
  }
});
