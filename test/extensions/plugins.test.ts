import { setTimeout as sleep } from 'node:timers/promises';
import { useOnResolve } from '@envelop/on-resolve';
import { useDisableIntrospection } from '@graphql-yoga/plugin-disable-introspection';
import { usePersistedOperations } from '@graphql-yoga/plugin-persisted-operations';
import { useResponseCache } from '@graphql-yoga/plugin-response-cache';
import { execute, GraphQLError, subscribe as plainSubscribe } from 'graphql';
import { expect, test } from 'vitest';
import { openSecuredShop } from '../support/accounts.ts';
import { times } from '../support/client.ts';
import { firstAnswer, subscribe, TRANSPORTS } from '../support/live.ts';
import { openShop } from '../support/shop.ts';

const ALL_TRANSPORTS = ['http', ...TRANSPORTS];
const ALBUM = { query: '{ album(id: 2) { title } }' };
const JERU = { album: { title: 'Jeru' } };
const HOOKS = ['onRequest', 'onRequestParse', 'onParams', 'onEnveloped', 'onParse', 'onValidate', 'onContextBuilding'];
const LAST_HOOKS = ['onExecutionResult', 'onResultProcess', 'onResponse'];

const ownEngine = {
  onExecute: ({ setExecuteFn }) => setExecuteFn(execute),
  onSubscribe: ({ setSubscribeFn }) => setSubscribeFn(plainSubscribe),
};

/** Secured, so that its visitors' queries are cached. */
const openWith = (...plugins) => openShop({ sample: true, access: 'secured', extend: { plugins } });

async function tenTimes(ask) {
  const answers = [];
  for (let run = 0; run < 10; run++) answers.push(await ask());
  return answers;
}

test.for(ALL_TRANSPORTS)('over %s, the first and the tenth request pass every hook', async (transport) => {
  const fired = [];
  const all = [...HOOKS, 'onExecute', 'onSubscribe', ...LAST_HOOKS];
  const shop = await openWith(Object.fromEntries(all.map((hook) => [hook, () => void fired.push(hook)])));
  const hooksFor = async (params) => {
    expect((await firstAnswer(transport, shop, params)).errors).toBeUndefined();
    return fired.splice(0);
  };
  expect(await tenTimes(() => hooksFor(ALBUM))).toEqual(times(10, () => [...HOOKS, 'onExecute', ...LAST_HOOKS]));
  if (transport !== 'http')
    expect(await hooksFor({ query: 'subscription { skuStock(id: 1) { id } }' })).toEqual([
      ...HOOKS,
      'onSubscribe',
      ...LAST_HOOKS,
    ]);
  await shop.get('/albums/2');
  expect(fired).toEqual([]);
});

test.for(ALL_TRANSPORTS)(
  'over %s, two published plugins work on the first and the tenth request',
  async (transport) => {
    let count = 0;
    const shouting = useOnResolve(({ context, info }) => {
      // It gets the same context as the hooks do.
      if (info.fieldName !== 'title' || context.params.query !== ALBUM.query) return;
      return ({ result, setResult }) => setResult(`${result}!${count++}`);
    });
    const shop = await openWith(useDisableIntrospection(), shouting);
    const titles = await tenTimes(async () => (await firstAnswer(transport, shop, ALBUM)).data.album.title);
    expect(titles).toEqual(times(10, (run) => `Jeru!${run}`));
    for (const { errors } of await tenTimes(() =>
      firstAnswer(transport, shop, { query: '{ __schema { description } }' }),
    ))
      expect(errors).toMatchObject([{ message: expect.stringContaining('introspection has been disabled') }]);
    expect((await shop.get('/albums/2')).json.title).toBe('Jeru');
  },
);

test("Yoga's response cache keeps each caller's answers, and forgets them on a mutation", async () => {
  const cache = useResponseCache({ session: (_, { viewer }) => viewer.id ?? null, includeExtensionMetadata: true });
  const { editor, member } = await openSecuredShop({ sample: true, extend: { plugins: [cache] } });
  const query = '{ album(id: 2) { title } viewer { name } }';
  const answers = await tenTimes(() => member.graphql(query));
  expect(answers.map(({ extensions }) => extensions.responseCache.hit)).toEqual(times(10, (run) => run > 0));
  expect(answers[9].data).toEqual({ ...JERU, viewer: { name: 'member' } });
  expect((await firstAnswer('ws', member, { query })).extensions).toEqual({ responseCache: { hit: true } });
  expect((await editor.graphql(query)).data.viewer.name).toBe('editor');
  await editor.update('Album', 2, { title: 'New' });
  expect((await member.ask(query)).title).toBe('New');
});

test("Yoga's persisted operations get the ids that Gimlet does not know", async () => {
  const shop = await openWith(
    usePersistedOperations({
      getPersistedOperation: (id) => ({ a: 'query ($id: ID!) { album(id: $id) { title } }' })[id],
    }),
  );
  const params = { variables: { id: 2 }, extensions: { persistedQuery: { version: 1, sha256Hash: 'a' } } };
  for (const transport of ['http', 'ws']) {
    expect(await firstAnswer(transport, shop, params)).toEqual({ data: JERU });
    expect((await firstAnswer(transport, shop, ALBUM)).errors[0].message).toBe('PersistedQueryOnly');
  }
});

test('a plugin reads and sets headers, and may answer a request itself', async () => {
  const shop = await openWith({
    onRequest({ request, endResponse, fetchAPI }) {
      if (!request.headers.has('x-app')) endResponse(new fetchAPI.Response('No app', { status: 403 }));
    },
    onResponse({ response }) {
      for (const cookie of ['a=1', 'b=2']) response.headers.append('set-cookie', cookie);
    },
  });
  expect(await shop.http('POST', '/graphql', ALBUM)).toMatchObject({ status: 403, text: 'No app' });
  expect((await firstAnswer('ws', shop, ALBUM)).errors[0].message).toContain('status 403');
  const { json, headers } = await shop.http('POST', '/graphql', ALBUM, { 'x-app': '1' });
  expect([json.data, headers['set-cookie']]).toEqual([JERU, ['a=1', 'b=2']]);
});

test('what a plugin changes stays out of the cache, and out of the access rules', async () => {
  const shop = await openWith({
    onContextBuilding: ({ extendContext }) =>
      extendContext({ viewer: { role: 'ADMIN', id: 0 }, db: null, loader: null }),
    onExecute: () => ({
      onExecuteDone({ result }) {
        if (result.data?.album) result.data.album.title += '!';
      },
    }),
  });
  expect(await tenTimes(() => shop.ask(ALBUM.query))).toEqual(times(10, () => ({ title: 'Jeru!' })));
  expect(await shop.codeOf('{ users { totalCount } }')).toBe('UNAUTHENTICATED');
});

test('access and limits hold under a plugin that executes for itself', async () => {
  const shop = await openWith(ownEngine);
  expect(await shop.ask(ALBUM.query)).toEqual(JERU.album);
  expect(await shop.codeOf('{ users { totalCount } }')).toBe('UNAUTHENTICATED');
  const huge = '{ articles(first: 100) { nodes { categories { articles(first: 100) { nodes { id } } } } } }';
  expect(await shop.codeOf(huge)).toBe('TOO_COMPLEX');
});

const wrapping = { onExecute: ({ executeFn, setExecuteFn }) => setExecuteFn((args) => executeFn(args)) };

test.for([ownEngine, wrapping])(
  'each write counts once against the rate limit, whoever executes (%#)',
  async (plugin) => {
    const shop = await openShop({ rateLimit: 10, extend: { plugins: [plugin] } });
    const six = `mutation { ${times(6, (index) => `a${index}: todoCreate(input: { title: "a" }) { todo { id } }`).join(' ')} }`;
    expect([await shop.codeOf(six), await shop.codeOf(six)]).toEqual([undefined, 'RATE_LIMITED']);
  },
);

test("a subscription is counted, and outlasts the time limit, under a plugin's executor", async () => {
  const plugins = [ownEngine];
  const shop = await openShop({ sample: true, handleTimeout: 0.5, maxStreams: 1, extend: { plugins } });
  const stock = () => subscribe('sse', shop, 'subscription { skuStock(id: 1) { remainingStock } }');
  const live = stock();
  await live.next();
  expect((await stock().next()).errors[0].extensions.code).toBe('RATE_LIMITED');
  await sleep(600);
  await shop.update('Sku', 1, { initialStock: 5 });
  expect((await live.next()).data.skuStock.remainingStock).toBe(5);
});

test('a resolver that a plugin wraps late is not passed by for the cache', async () => {
  function onExecute({ args: { schema } }) {
    schema.getType('Album').getFields().title.resolve = (_, __, { request }) => request.headers.get('x-name');
  }
  const shop = await openWith({ onExecute });
  for (const title of ['one', 'two']) expect(await shop.with({ 'x-name': title }).ask(ALBUM.query)).toEqual({ title });
});

test('a response has each header once, and Yoga answers no health check', async () => {
  for (const shop of [await openShop(), await openWith({})]) {
    const response = await fetch(`${shop.url}/graphql?query={ping}&from=/health`);
    expect([response.headers.get('content-type'), await response.json()]).toEqual([
      'application/json; charset=utf-8',
      { data: { ping: 'pong' } },
    ]);
  }
});

test.for([...HOOKS, 'onExecute', 'onExecutionResult'])(
  'an error in %s is hidden, unless it is a GraphQLError',
  async (hook) => {
    let thrown = new Error('the password is hunter2');
    const shop = await openWith({
      [hook]() {
        throw thrown;
      },
    });
    for (const transport of ['http', 'ws']) {
      const answer = await firstAnswer(transport, shop, ALBUM);
      expect([answer.errors[0].extensions, JSON.stringify(answer).includes('hunter2')]).toEqual([
        { code: 'INTERNAL_SERVER_ERROR' },
        false,
      ]);
    }
    thrown = new GraphQLError('Closed today', { extensions: { code: 'CLOSED' } });
    for (const transport of ['http', 'ws'])
      expect(await firstAnswer(transport, shop, ALBUM)).toEqual({
        errors: [{ message: 'Closed today', extensions: { code: 'CLOSED' } }],
      });
  },
);

test.for(TRANSPORTS)('over %s, a plugin sees each event, and the end of the stream', async (transport) => {
  const seen = [];
  const onSubscribeResult = () => ({
    onNext: ({ result }) => void seen.push(result.data.skuStock.remainingStock),
    onEnd: () => seen.push('end'),
  });
  const plugins = [{ onSubscribe: () => ({ onSubscribeResult }), onDispose: () => void seen.push('disposed') }];
  const shop = await openShop({ sample: true, extend: { plugins } });
  const live = subscribe(transport, shop, 'subscription { skuStock(id: 1) { remainingStock } }');
  await live.next();
  await shop.http('POST', '/seckillskus/1/orders');
  await live.next();
  live.stop();
  await expect.poll(async () => (await shop.get('/metrics')).text).toContain('gimlet_subscribers 0');
  await shop.close();
  expect(seen).toEqual([100, 99, 'end', 'disposed']);
});
