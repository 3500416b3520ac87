import { expect, test } from 'vitest';
import { routeFamilies } from '../../src/server/features.ts';
import { schema } from '../../src/server/schema.ts';
import { newKey, openSecuredShop, openWebhook } from '../support/accounts.ts';
import { fixtures, gathered } from '../support/fixtures.ts';
import { subscribe } from '../support/live.ts';
import { openMailbox } from '../support/mail.ts';
import { ALL } from '../support/rows.ts';

const rowsOf = (kind) => gathered(({ access }) => access?.[kind]);

/** With the fields that no feature owns. */
const FIELDS = {
  query: {
    ...rowsOf('query'),
    latestChangeCursor: [ALL],
    node: ['absent yes absent absent yes', 'id: "$orderNode"'],
    nodes: ['absent yes absent absent absent', 'ids: ["$keyNode"]'],
  },
  mutation: rowsOf('mutation'),
  subscription: { ...rowsOf('subscription'), changes: [ALL, 'after: "$cursor"'] },
};

const ROUTES = rowsOf('routes');

const MAKERS = {
  ...rowsOf('makers'),
  async cursor({ shop, make }) {
    const cursor = await shop.ask('{ latestChangeCursor }');
    await make('album');
    return cursor;
  },
};

function bodyFor(route, value) {
  const { access } = fixtures.find(({ access }) => access?.routes?.[route]);
  return (/^P/.test(route) && access.body?.(route, value)) || [];
}

async function openTable() {
  const webhook = await openWebhook();
  const mailbox = await openMailbox();
  const shop = await openSecuredShop({
    sample: true,
    smsWebhookUrl: webhook.url,
    webhooksPrivate: true,
    ...mailbox.settings,
  });
  // Keys rather than tokens, which signOut would end.
  const keyed = await Promise.all(
    [shop.member, shop.other, shop.editor, shop.admin].map(async (client) =>
      shop.with({ 'x-api-key': (await newKey(client)).key }),
    ),
  );
  const [member, , editor, admin] = keyed;
  const make = (name) => MAKERS[name]({ shop, member, editor, admin, webhook, make });

  /** Tries something as each caller, each time on a new record. */
  return async (template = '', attempt) => {
    const [placeholder, maker] = /\$(\w+)/.exec(template) ?? [];
    const outcomes = [];
    for (const client of [shop, ...keyed])
      outcomes.push(await attempt(client, maker ? template.replace(placeholder, await make(maker)) : template));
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
      const withFile = query.replace('{', '($file: Upload!) {').replace('FILE', '$file');
      const { data, errors } = await (type === 'subscription'
        ? subscribe('ws', client, query).next()
        : query.includes('FILE')
          ? client.graphqlWithFile(withFile, ['title\na', 'a.csv'])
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
      const target = value.startsWith('?') ? path + value : path.replace(/:\w+/, value);
      const { status } = await client.http(method, target, ...(await bodyFor(name, value)));
      return status < 300 ? 'yes' : status === 404 ? 'absent' : status;
    });
    expect(outcomes, name).toBe(expected);
  }
});
