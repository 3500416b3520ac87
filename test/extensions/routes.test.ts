import { gzipSync } from 'node:zlib';
import fc from 'fast-check';
import { XMLValidator } from 'fast-xml-parser';
import { GraphQLError } from 'graphql';
import protobuf from 'protobufjs';
import { expect, test } from 'vitest';
import { parse } from 'yaml';
import { openSecuredShop } from '../support/accounts.ts';
import { multipart } from '../support/client.ts';
import { openShop } from '../support/shop.ts';

const route = (path, handle, options) => ({ method: 'GET', path, access: 'VISITOR', handle, ...options });
const openWith = (routes, settings) => openShop({ extend: { routes }, ...settings });
const echo = route('/echo', ({ fields }) => fields(), { method: 'POST' });

test('a route gets its parameters, its wildcard and its query', async () => {
  const shop = await openWith([route('/shelf/:row/:place/*', ({ params, query }) => ({ params, query }))]);
  expect((await shop.get('/shelf/a%20b/2/c/d?q=1&q=%E5%94%B1&__proto__=x')).text).toBe(
    '{"params":{"row":"a b","place":"2","*":"c/d"},"query":{"q":"唱","__proto__":"x"}}',
  );
  expect((await shop.get('/shelf/a//c')).status).toBe(404);
  expect(await shop.http('POST', '/shelf/a/b/c')).toMatchObject({ status: 405, headers: { allow: 'GET, HEAD' } });
  expect((await shop.get('/shelf/a/b/c?q=%FF')).status).toBe(400);
});

test('a body is read in any format, within the limits', async () => {
  const raw = route('/raw', ({ body }) => [...body], { method: 'PUT' });
  const shop = await openWith([echo, raw], { maxBody: 1000 });
  const typed = (type, body) => [body, { 'content-type': `application/${type}` }];
  const bodies = [
    [{ name: 'é', tag: ['a', 'b'] }],
    typed('x-www-form-urlencoded', 'name=%C3%A9&tag=a&tag=b'),
    typed('xml', '<a><name>é</name><tag>a</tag><tag>b</tag></a>'),
    typed('yaml', 'name: é\ntag: [a, b]'),
    await multipart([
      ['name', 'é'],
      ['tag', 'a'],
      ['tag', 'b'],
    ]),
  ];
  for (const body of bodies)
    expect((await shop.http('POST', '/echo', ...body)).json).toEqual({ name: 'é', tag: ['a', 'b'] });
  expect((await shop.http('POST', '/echo')).json).toEqual({});
  expect(await shop.http('POST', '/echo', '{"a": }')).toMatchObject({
    status: 400,
    json: { error: expect.stringContaining('column 7') },
  });
  expect((await shop.http('POST', '/echo', 'a'.repeat(1001))).status).toBe(413);
  expect((await shop.http('PUT', '/raw', Uint8Array.of(0, 255))).json).toEqual([0, 255]);
});

test('any data, under any keys, reads back the same from each format', async () => {
  let data = {};
  const shop = await openWith([route('/data', () => data)]);
  const Value = protobuf.Root.fromJSON(protobuf.common.get('google/protobuf/struct.proto')).lookupType('Value');
  function fromValue(value) {
    if (value.kind === 'listValue') return value.listValue.values.map(fromValue);
    if (value.kind !== 'structValue') return value.kind === 'nullValue' ? null : value[value.kind];
    return Object.fromEntries(Object.entries(value.structValue.fields).map(([key, inner]) => [key, fromValue(inner)]));
  }
  const text = fc.oneof(
    fc.string({ unit: 'binary' }),
    fc.constantFrom('', 'no', '<a b="c">', '- a: #b', '<<', '\r\n', '1e3'),
  );
  const { value } = fc.letrec((tie) => ({
    value: fc.oneof(
      { maxDepth: 3 },
      text,
      fc.boolean(),
      fc.constant(null),
      fc.double(),
      fc.constant(1e21),
      fc.array(tie('value')),
      fc.dictionary(text, tie('value')),
    ),
  }));
  for (const sample of fc.sample(fc.dictionary(text, value, { maxKeys: 4 }), { seed: 14, numRuns: 150 })) {
    data = JSON.parse(JSON.stringify(sample));
    for (const format of ['json', 'ascii', 'pure'])
      expect((await shop.get(`/data?format=${format}`)).json).toEqual(data);
    const yaml = (await shop.get('/data', { accept: 'application/yaml' })).text;
    for (const version of ['1.1', '1.2']) expect(parse(yaml, { version }), yaml).toEqual(data);
    expect(XMLValidator.validate((await shop.get('/data?format=xml')).text)).toBe(true);
    expect(fromValue(Value.decode((await shop.get('/data?format=protobuf')).bytes))).toEqual(data);
  }
  data = [{ 'a b': '<', c: null }];
  expect((await shop.get('/data?format=xml')).text).toBe('<list><item><entry key="a b">&lt;</entry><c/></item></list>');
  expect((await shop.get('/data?format=secure')).text).toBe('while(1);[{"a b":"\\u003c","c":null}]');
});

test('what a route returns or throws decides its status', async () => {
  const shop = await openWith(
    [
      route('/made', () => ({ at: new Date(0) }), { status: 201, format: 'yaml' }),
      route('/null', () => null),
      route('/nothing', () => {}),
      route('/moved', () => new Response(null, { status: 303, headers: { location: '/albums' } })),
      route('/file', () => new Response('a,b', { headers: { 'content-type': 'text/csv', 'content-length': '99' } })),
      route('/refused', () => Promise.reject(new GraphQLError('Who?', { extensions: { code: 'FORBIDDEN' } }))),
      route('/own', () => Promise.reject(new GraphQLError('Closed', { extensions: { code: 'constructor' } }))),
      route('/fault', () => Promise.reject(new Error('secret'))),
      route('/typed', ({ query }, { run }) => run('query ($n: Int) { albums(first: $n) { totalCount } }', query)),
      route('/half', (_, { run }) =>
        run('mutation { todoCreate(input: { title: "a" }) { todo { id } } }').then(() => run('{ pong }')),
      ),
      route('/never', () => new Promise(() => {})),
    ],
    { publicUrl: 'http://localhost/shop', handleTimeout: 1 },
  );
  const expected = {
    '/made': { status: 201, text: 'at: "1970-01-01T00:00:00.000Z"\n' },
    '/null': { status: 404, json: { error: 'Not found' } },
    '/nothing': { status: 204 },
    '/moved': { status: 303, headers: { location: '/shop/albums' } },
    '/file': { status: 200, text: 'a,b', headers: { 'content-type': 'text/csv' } },
    '/refused?format=xml': { status: 403, text: '<map><error>Who?</error></map>' },
    '/own': { status: 400, json: { error: 'Closed' } },
    '/fault': { status: 500, json: { error: expect.stringMatching(/^Unexpected error/) } },
    '/typed?n=x': { status: 400, json: { error: expect.stringContaining('$n') } },
    '/half': { status: 500, json: { error: expect.stringContaining('may have been saved') } },
    '/never': { status: 503 },
  };
  for (const [path, answer] of Object.entries(expected)) expect(await shop.get(path), path).toMatchObject(answer);
  expect(await shop.http('HEAD', '/file')).toMatchObject({ status: 200, text: '' });
});

test('access and the rate limit hold, and JSONP is a visitor', async () => {
  const who = (_, { viewer }) => viewer;
  const routes = [route('/anyone', who), route('/editors', who, { access: 'EDITOR' })];
  const { member, editor, ...shop } = await openSecuredShop({ extend: { routes } });
  expect([(await shop.get('/editors')).status, (await member.get('/editors')).status]).toEqual([401, 403]);
  expect((await editor.get('/editors')).json).toEqual({
    role: 'EDITOR',
    id: editor.user.id,
    restId: editor.user.restId,
  });
  expect((await editor.get('/anyone?callback=f')).text).toBe('f({"role":"VISITOR"});');
  const limited = await openWith(routes, { rateLimit: 1 });
  expect([(await limited.get('/anyone')).status, (await limited.get('/anyone')).status]).toEqual([200, 429]);
});

test("a webhook's route may leave its sender's credentials alone", async () => {
  const hook = route('/hook', ({ headers }, { viewer }) => [headers.authorization, viewer.role], {
    ignoresCredentials: true,
  });
  const shop = (await openWith([hook, route('/plain', () => [])])).with({
    authorization: 'Basic YTpi',
    'x-api-key': 'theirs',
  });
  expect([(await shop.get('/hook')).json, (await shop.get('/plain')).status]).toEqual([['Basic YTpi', 'VISITOR'], 401]);
});

test('a stream is cancelled when its client leaves, or the server stops', async () => {
  let cancelled = 0;
  const source = { start: (controller) => controller.enqueue(Buffer.from(':\n\n')), cancel: () => void cancelled++ };
  const events = route(
    '/events',
    () => new Response(new ReadableStream(source), { headers: { 'content-type': 'text/event-stream' } }),
  );
  const packed = route('/packed', () => new Response(gzipSync('Jeru'), { headers: { 'content-encoding': 'gzip' } }));
  const shop = await openWith([events, packed], { handleTimeout: 600 });
  expect(await (await fetch(`${shop.url}/packed`)).text()).toBe('Jeru');
  await (await fetch(`${shop.url}/events`)).body.cancel();
  await shop.http('HEAD', '/events');
  await expect.poll(() => cancelled).toBe(2);
  const staying = await fetch(`${shop.url}/events`);
  await Promise.all([shop.close(), expect(staying.text()).rejects.toThrow()]);
  await expect.poll(() => cancelled).toBe(3);
});
