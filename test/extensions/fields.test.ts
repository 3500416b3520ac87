import { GraphQLError, isObjectType } from 'graphql';
import { createPubSub } from 'graphql-yoga';
import { expect, test } from 'vitest';
import { schema as productSchema, schemaWith } from '../../src/server/schema.ts';
import { openSecuredShop } from '../support/accounts.ts';
import { times } from '../support/client.ts';
import { subscribe, TRANSPORTS } from '../support/live.ts';
import { openShop, stoppedClock } from '../support/shop.ts';

const openWith = (schema, settings) => openShop({ sample: true, extend: { schema }, ...settings });

/** Root fields of text that anyone may use, from their resolvers. */
const open = (resolvers, options) => (t) =>
  Object.fromEntries(
    Object.entries(resolvers).map(([name, resolve]) => [
      name,
      t.string({ access: 'VISITOR', nullable: true, ...options, resolve: (_, __, context) => resolve(context) }),
    ]),
  );

const errorOf = async (shop, query) => (await shop.graphql(query)).errors[0];

test("a field on a record gets that record's scalar fields as a query shows them, on any way to it", async () => {
  const shop = await openWith((builder) => {
    for (const type of ['Album', 'Article'])
      builder.objectField(type, 'whole', (t) => t.string({ resolve: (record) => JSON.stringify(record) }));
    builder.objectField('Article', 'words', (t) => t.int({ resolve: ({ content }) => content.length }));
  });
  const album = await shop.ask('{ album(id: 1) { id restId title artist price year version createdAt updatedAt } }');
  for (let run = 0; run < 3; run++) {
    const { data } = await shop.graphql(
      `{ albums { nodes { whole } } node(id: "${album.id}") { ... on Album { whole } } }`,
    );
    expect([data.albums.nodes[0].whole, data.node.whole].map((text) => JSON.parse(text))).toEqual([album, album]);
  }
  const [{ articles }] = await shop
    .ask('{ article(id: 1) { categories { articles { nodes { whole } } } } }')
    .then(({ categories }) => categories);
  expect(JSON.parse(articles.nodes[0].whole)).toMatchObject({
    version: 1,
    state: 'PUBLISHED',
    createdAt: expect.stringMatching(/Z$/),
  });
  expect(await shop.codeOf('{ article(id: 1) { words } }')).toBe('INTERNAL_SERVER_ERROR');
});

test('a root field is closed unless it names its access, and a field on User is private', async () => {
  const schema = (builder) => {
    builder.queryField('closed', (t) => t.string({ resolve: () => 'secret' }));
    builder.mutationField('closed', (t) => t.string({ resolve: () => 'secret' }));
    builder.subscriptionField('closed', (t) =>
      t.string({ subscribe: () => expect.unreachable(), resolve: () => 'secret' }),
    );
    builder.queryFields(open({ role: ({ viewer }) => viewer.role }, { access: 'EDITOR' }));
    builder.objectField('User', 'contact', (t) => t.string({ nullable: true, resolve: ({ name }) => name }));
    builder.objectField('Album', 'margin', (t) =>
      t.field({ type: 'Money', access: 'ADMIN', resolve: ({ price }) => price }),
    );
  };
  const { member, editor, admin, ...shop } = await openSecuredShop({ extend: { schema } });
  for (const type of ['query', 'mutation', 'subscription'])
    expect(await admin.codeOf(`${type} { closed }`)).toBe('FORBIDDEN');
  expect([await shop.codeOf('{ role }'), await member.codeOf('{ role }'), await editor.ask('{ role }')]).toEqual([
    'UNAUTHENTICATED',
    'FORBIDDEN',
    'EDITOR',
  ]);
  await editor.create('Article');
  await editor.create('Album', { price: 5 });
  const contact = async (client) => (await client.ask('{ article(id: 1) { author { contact } } }')).author.contact;
  expect([await contact(member), await contact(editor)]).toEqual([null, 'editor']);
  const margin = '{ album(id: 1) { margin } }';
  expect([await editor.codeOf(margin), await admin.ask(margin)]).toEqual(['FORBIDDEN', { margin: '5.00' }]);
});

test("operations run with the caller's rights or the system's, and a record is loaded with the caller's", async () => {
  const drafts = async (run) => (await run('{ articles(filter: { state: DRAFT }) { nodes { id } } }')).articles.nodes;
  const schema = (builder) => {
    builder.queryFields(
      open({
        mine: async ({ run }) => (await drafts(run)).length,
        all: async ({ runAsSystem }) => (await drafts(runAsSystem)).length,
        people: ({ run }) => run('{ users { totalCount } }'),
      }),
    );
    for (const type of ['Article', 'Node'])
      builder.queryField(`as${type}`, (t) =>
        t.field({ type: [type], access: 'VISITOR', resolve: (_, __, { runAsSystem }) => drafts(runAsSystem) }),
      );
  };
  const { editor, ...shop } = await openSecuredShop({ extend: { schema } });
  const { id } = await editor.create('Article', { state: 'DRAFT', content: 'Soon' });
  const query = '{ mine all asArticle { content } asNode { id } }';
  expect((await shop.graphql(query)).data).toEqual({ mine: '0', all: '1', asArticle: [], asNode: [] });
  expect((await editor.graphql(query)).data).toEqual({
    mine: '1',
    all: '1',
    asArticle: [{ content: 'Soon' }],
    asNode: [{ id }],
  });
  expect(await editor.codeOf('{ people }')).toBe('FORBIDDEN');
});

test("a mutation's writes are validated and logged, and a failure after one says so", async () => {
  const CREATE =
    'mutation ($title: String!) { albumCreate(input: { title: $title, artist: "", price: 1 }) { album { id } userErrors { code message field } } }';
  const shop = await openWith((builder) => {
    const Payload = builder.objectRef('QuickPayload').implement({
      fields: (t) => ({
        album: t.expose('album', { type: 'Album', nullable: true }),
        userErrors: t.expose('userErrors', { type: ['UserError'] }),
      }),
    });
    builder.mutationField('quick', (t) =>
      t.field({
        type: Payload,
        access: 'EDITOR',
        args: { title: t.arg.string({ required: true }) },
        async resolve(_, args, { run }) {
          const { albumCreate } = await run(CREATE, args);
          if (args.title === 'fails') throw new Error('afterwards');
          return albumCreate;
        },
      }),
    );
    builder.queryFields(open({ sneaky: ({ run }) => run(CREATE, { title: 'a' }) }));
  });
  const quick = (title) =>
    `mutation { quick(title: "${title}") { album { title version } userErrors { code field } } }`;
  const after = await shop.ask('{ latestChangeCursor }');
  expect(await shop.ask(quick(' '))).toEqual({
    album: null,
    userErrors: [{ code: 'INVALID', field: ['input', 'title'] }],
  });
  expect(await shop.ask(quick('New'))).toEqual({ album: { title: 'New', version: 1 }, userErrors: [] });
  const live = subscribe('sse', shop, `subscription { changes(after: "${after}") { action } }`);
  expect((await live.next()).data.changes.action).toBe('CREATED');
  expect((await errorOf(shop, quick('fails'))).extensions).toEqual({
    code: 'INTERNAL_SERVER_ERROR',
    reason: 'MAYBE_SAVED',
  });
  expect(await shop.codeOf('{ sneaky }')).toBe('INTERNAL_SERVER_ERROR');
  expect((await shop.get('/albums')).json).toHaveLength(5);
});

test('a GraphQLError is shown with its code, and any other error is hidden', async () => {
  const throwing = (error) => () => Promise.reject(error);
  const errors = {
    plain: new GraphQLError('No'),
    coded: new GraphQLError('No', { extensions: { code: 'CLOSED', until: 9 } }),
    fault: new Error('secret'),
  };
  const shop = await openWith((builder) =>
    builder.queryFields(
      open(Object.fromEntries(Object.entries(errors).map(([name, error]) => [name, throwing(error)]))),
    ),
  );
  expect(await errorOf(shop, '{ plain }')).toMatchObject({
    message: 'No',
    extensions: { code: 'BAD_USER_INPUT' },
    path: ['plain'],
  });
  expect((await errorOf(shop, '{ coded }')).extensions).toEqual({ code: 'CLOSED', until: 9 });
  expect((await errorOf(shop, '{ fault }')).message).toMatch(/^Unexpected error/);
});

test("a visitor's answer is cached only if the field asks, and no longer than what it has read", async () => {
  const clock = stoppedClock();
  let calls = 0;
  const count = () => ++calls;
  const status = async ({ run }) => (await run('{ sku(id: 3) { status } }')).sku.status;
  const schema = (builder) => {
    builder.queryFields(open({ fresh: count }));
    builder.queryFields(open({ kept: count, status }, { cacheFor: 60 }));
    builder.objectField('Album', 'fresh', (t) => t.int({ resolve: count }));
  };
  const { editor, ...shop } = await openSecuredShop({ sample: true, clock, extend: { schema } });
  await editor.create('Sku', { startsAt: clock.in(90) });
  const twice = async (query) => [await shop.ask(query), await shop.ask(query)];
  expect(await twice('{ fresh }')).toEqual(['1', '2']);
  expect(await twice('{ album(id: 1) { fresh } }')).toEqual([{ fresh: 3 }, { fresh: 4 }]);
  expect(await twice('{ kept }')).toEqual(['5', '5']);
  clock.advance(60);
  expect(await twice('{ kept }')).toEqual(['6', '6']);
  await shop.ask('{ sku(id: 3) { status } }');
  expect(await shop.ask('{ status }')).toBe('UPCOMING');
  clock.advance(30);
  expect(await shop.ask('{ status }')).toBe('LIVE');
  await editor.create('Album');
  expect(await shop.ask('{ kept }')).toBe('7');
});

test('the limits on size, text, time and nesting hold', async () => {
  const schema = (builder) => {
    const albums = (count, options) => (t) =>
      t.field({ type: ['Album'], ...options, resolve: () => times(count, () => ({ restId: '1' })) });
    builder.objectField('Album', 'similar', albums(2));
    builder.objectField('Album', 'overlong', albums(3, { listSize: 2 }));
    builder.queryFields(
      open({ long: () => 'a'.repeat(600), never: () => new Promise(() => {}), loop: ({ run }) => run('{ loop }') }),
    );
  };
  const shop = await openWith(schema, { maxAnswer: 1000, handleTimeout: 0.5 });
  expect((await shop.ask('{ album(id: 1) { similar { title } } }')).similar).toHaveLength(2);
  expect((await errorOf(shop, '{ album(id: 1) { similar { similar { id } } } }')).message).toContain(
    'GIMLET_MAX_NODES',
  );
  expect((await errorOf(shop, '{ album(id: 1) { overlong { id } } }')).message).toContain('listSize');
  expect((await errorOf(shop, '{ a: long b: long }')).message).toContain('GIMLET_MAX_ANSWER');
  expect((await errorOf(shop, '{ never }')).message).toContain('GIMLET_HANDLE_TIMEOUT');
  expect(await shop.codeOf('{ loop }')).toBe('INTERNAL_SERVER_ERROR');
});

test("an extension's own unions work, with and without plugins, and its resolvers see what a plugin adds", async () => {
  const schema = (builder) => {
    const Greeting = builder
      .objectRef('Greeting')
      .implement({ fields: (t) => ({ text: t.exposeString('text'), at: t.expose('at', { type: 'DateTime' }) }) });
    const Any = builder.unionType('Any', {
      types: [Greeting],
      resolveType: (_, context) => (context.db ? null : 'Greeting'),
    });
    builder.queryField('any', (t) =>
      t.field({
        type: Any,
        access: 'VISITOR',
        resolve: (_, __, { language = 'en' }) => ({ text: language, at: '2030-01-01T01:00:00+01:00' }),
      }),
    );
  };
  const plugins = [{ onContextBuilding: ({ extendContext }) => extendContext({ language: 'zh' }) }];
  for (const [text, extend] of Object.entries({ en: { schema }, zh: { schema, plugins } }))
    expect(await (await openShop({ extend })).ask('{ any { ... on Greeting { text at } } }')).toEqual({
      text,
      at: '2030-01-01T00:00:00.000Z',
    });
});

test.for(TRANSPORTS)(
  "over %s, an extension's subscription ends when its client leaves or signs out",
  async (transport) => {
    const bells = createPubSub();
    let closed = 0;
    function listen() {
      const events = bells.subscribe('bell');
      const close = events.return.bind(events);
      return Object.assign(events, { return: () => close(closed++) });
    }
    const schema = (builder) =>
      builder.subscriptionField('bell', (t) =>
        t.field({ type: 'Album', access: 'MEMBER', subscribe: listen, resolve: (restId) => ({ restId }) }),
      );
    const { member, other } = await openSecuredShop({ sample: true, extend: { schema } });
    const [staying, leaving] = [member, other].map((client) =>
      subscribe(transport, client, 'subscription { bell { title } }'),
    );
    await expect
      .poll(() => bells.publish('bell', '2') ?? Math.min(staying.values().length, leaving.values().length))
      .toBeGreaterThan(0);
    expect(staying.values()[0]).toEqual({ title: 'Jeru' });
    leaving.stop();
    await expect.poll(() => closed).toBeGreaterThan(0);
    await member.ask('mutation { signOut { userErrors { code } } }');
    bells.publish('bell', '1');
    await expect.poll(() => staying.ended).toBe(true);
    expect(staying.results.at(-1).errors[0].extensions.code).toBe('UNAUTHENTICATED');
    expect(staying.values()).not.toContainEqual({ title: 'Blue Train' });
  },
);

test("the product's fields keep their own resolvers, and so their rules", async () => {
  const extended = await schemaWith([{ name: 'a', schema() {} }], {});
  const resolversOf = (schema) =>
    Object.values(schema.getTypeMap())
      .filter(isObjectType)
      .flatMap((type) =>
        Object.values(type.getFields()).map(({ name, resolve, subscribe }) => [`${type}.${name}`, resolve, subscribe]),
      );
  expect(extended).not.toBe(productSchema);
  expect(resolversOf(extended)).toEqual(resolversOf(productSchema));
  const { editor, ...shop } = await openSecuredShop({ extend: { rules: {} } });
  await editor.create('Article');
  expect(await shop.ask('{ article(id: 1) { author { name email } } }')).toEqual({
    author: { name: 'editor', email: null },
  });
});

test("an interface's access holds for a type that declares the field again", async () => {
  const schema = (builder) => {
    const Priced = builder.interfaceRef('Priced').implement({ fields: (t) => ({ cost: t.int({ access: 'ADMIN' }) }) });
    builder.objectRef('Box').implement({ interfaces: [Priced], fields: (t) => ({ cost: t.exposeInt('cost') }) });
    builder.queryField('priced', (t) =>
      t.field({ type: Priced, access: 'VISITOR', resolve: () => ({ __typename: 'Box', cost: 1 }) }),
    );
  };
  expect(await (await openWith(schema, { access: 'secured' })).codeOf('{ priced { cost } }')).toBe('UNAUTHENTICATED');
});

test("a list's promises fail one by one, and within the time limit", async () => {
  const list = (resolve) => (t) => t.stringList({ access: 'VISITOR', nullable: { list: false, items: true }, resolve });
  const schema = (builder) => {
    builder.queryField(
      'some',
      list(() => ['a', Promise.reject(new GraphQLError('No')), new GraphQLError('No')]),
    );
    builder.queryField(
      'never',
      list(() => [new Promise(() => {})]),
    );
  };
  const shop = await openWith(schema, { handleTimeout: 0.5 });
  expect(await shop.graphql('{ some }')).toMatchObject({
    data: { some: ['a', null, null] },
    errors: [{ message: 'No' }, { message: 'No' }],
  });
  expect(await shop.codeOf('{ never }')).toBe('UNAVAILABLE');
});

test.for(TRANSPORTS)(
  "over %s, a subscription follows one of the product's, whoever writes, and leaves nothing running",
  async (transport) => {
    async function* lowStock(_, __, { run }) {
      for await (const { skuStock } of await run('subscription { skuStock(id: 1) { remainingStock } }')) {
        if (skuStock.remainingStock === 98) throw new GraphQLError('Enough');
        yield skuStock.remainingStock;
      }
    }
    const shop = await openWith((builder) =>
      builder.subscriptionField('left', (t) =>
        t.int({ access: 'VISITOR', subscribe: lowStock, resolve: (left) => left }),
      ),
    );
    const other = await openShop({ place: shop.place });
    const [staying, leaving] = times(2, () => subscribe(transport, shop, 'subscription { left }'));
    await Promise.all([staying.next(), leaving.next()]);
    leaving.stop();
    await expect.poll(async () => (await shop.get('/metrics')).text).toContain('gimlet_subscribers 1');
    await other.update('Sku', 1, { initialStock: 99 });
    expect((await staying.next()).data).toEqual({ left: 99 });
    await other.update('Sku', 1, { initialStock: 98 });
    expect((await staying.next()).errors[0].message).toBe('Enough');
  },
);

test('a type may name itself, or one that is declared later, in every extension', async () => {
  const shelfFor = (name) => ({
    schema(builder) {
      builder.queryField(name, (t) => t.field({ type: Shelf, access: 'VISITOR', resolve: () => ({}) }));
      const Shelf = builder.objectRef(`Shelf_${name}`).implement({
        fields: (t) => ({ above: t.field({ type: Shelf, nullable: true, resolve: () => null }) }),
      });
    },
  });
  const shop = await openShop({ extend: [shelfFor('one'), shelfFor('two')] });
  expect(await shop.graphql('{ one { above { __typename } } two { above { __typename } } }')).toEqual({
    data: { one: { above: null }, two: { above: null } },
  });
});
