import { Validator } from '@seriousme/openapi-schema-validator';
import { expect, test } from 'vitest';
import { newUser, openWebhook } from '../support/accounts.ts';
import { multipart } from '../support/client.ts';
import { fixtures, gathered } from '../support/fixtures.ts';
import { operationsOf, responseChecker } from '../support/openapi.ts';
import { openShop } from '../support/shop.ts';

const SCENARIOS = gathered(({ scenarios }) => scenarios);

const upload = (content) => multipart([['file', [content, 'a.txt']]]);

async function furnish() {
  const webhook = await openWebhook();
  const settings = { access: 'open', smsWebhookUrl: webhook.url, maxBody: 5000, maxUpload: 5000 };
  const shop = await openShop({ sample: true, ...settings });
  const world = { shop, settings, webhook, member: await newUser(shop, 'member') };
  for (const fixture of fixtures) Object.assign(world, await fixture.furnish?.(world));
  return world;
}

let reference = null;
async function referenceOf(shop) {
  if (!reference) {
    const document = (await shop.get('/swagger/doc.json')).json;
    reference = { operations: operationsOf(document), check: responseChecker(document) };
  }
  return reference;
}

test.for(Object.keys(SCENARIOS))('%s gives each of its documented answers', async (name) => {
  const world = await furnish();
  const { shop, settings } = world;
  const { operations, check } = await referenceOf(shop);
  const operation = operations.find(({ method, template }) => `${method} ${template}` === name);
  const seen = new Set();
  const takesFile = Object.keys(operation.requestBody?.content ?? {}).join() === 'multipart/form-data';

  async function run([status, target, body, part], client = shop, headers = {}) {
    const [where, sent] = await Promise.all(
      [target, body].map((value) => (typeof value === 'function' ? value(world) : value)),
    );
    const path = where.startsWith('?') ? operation.template + where : operation.template.replace(/{\w+}/, where);
    const [content, type] = takesFile ? await upload(sent) : [operation.requestBody && sent];
    const reply = await client.http(operation.method, path, content, {
      accept: 'application/json',
      ...type,
      ...headers,
    });
    expect(reply.status, `${path} ${reply.text}`).toBe(status);
    check(operation, reply);
    if (part) expect(reply.json).toMatchObject(part);
    seen.add(String(status));
  }

  const [[, target, body]] = SCENARIOS[name];
  const beside = (overrides) => openShop({ place: shop.place, ...settings, ...overrides });

  // The failures that every route of its kind can give come first, so the rows show that they changed nothing.
  await run([401, target, body], shop, { 'x-api-key': 'a guess' });
  const limited = await beside({ rateLimit: 1 });
  await limited.get('/ping');
  await run([429, target, body], limited);
  if (operation.responses[403])
    await run([403, target, body], name === 'POST /user/register' ? await beside({ signUp: false }) : world.member);
  if (operation.requestBody) {
    await run([400, target, '<'], shop, takesFile ? { 'content-type': 'multipart/form-data' } : {});
    await run([415, target, 'a,b'], shop, { 'content-type': 'text/csv' });
    await run([413, target, ' '.repeat(5001)]);
    const unfinished = {
      'content-length': 4000,
      connection: 'close',
      'content-type': 'multipart/form-data; boundary=x',
    };
    await run([408, target, ' '], await beside({ readTimeout: 0.1 }), unfinished);
  } else {
    const path = `${operation.template.replace(/{\w+}/, '1')}?format=nonsense`;
    const reply = await shop.http(operation.method, path);
    check(operation, reply);
    seen.add(String(reply.status));
  }
  if (/^(PUT|PATCH|DELETE)/.test(name)) await run([412, target, body], shop, { 'if-match': '"nope"' });
  if (operation.method !== 'GET') {
    const impatient = await beside({ writeWait: 0.05 });
    const unlock = await shop.place.lock();
    await run([503, target, body], impatient).finally(unlock);
  }

  for (const row of SCENARIOS[name]) await run(row);
  if (/todos$/.test(name) && operation.method === 'POST') {
    const full = (await beside({ maxTodos: 1 })).with(world.member.headers);
    await full.http('POST', '/todos', { title: 'The last' });
    await run([409, target, body], full);
  }

  await shop.place.sql('ALTER TABLE "ApiKey" RENAME TO "Broken"');
  await run([500, target, body], shop, { 'x-api-key': 'any' });
  // A read gives 503 only when the database is down, which the PostgreSQL tests cover.
  const reachable = Object.keys(operation.responses).filter((status) => status !== '503' || operation.method !== 'GET');
  expect([...seen].sort()).toEqual(reachable);
});

test('every route has scenarios, and each alias answers as its route does', async () => {
  const { shop } = await furnish();
  const { operations, check } = await referenceOf(shop);
  const [aliases, routes] = [true, false].map((isAlias) =>
    operations.filter(({ tags }) => tags.includes('Other paths') === isAlias),
  );
  expect(routes.map(({ method, template }) => `${method} ${template}`).sort()).toEqual(
    [...Object.keys(SCENARIOS), 'GET /static/{name}', 'GET /export/{kind}'].sort(),
  );
  expect(aliases.map(({ method, template }) => `${method} ${template}`)).toEqual(
    expect.arrayContaining([
      'GET /articles',
      'GET /api/seckillskus',
      'POST /user',
      'GET /user/list',
      'GET /api/v1/users',
      'DELETE /admin/users/{id}',
      'POST /user/upload',
    ]),
  );
  for (const alias of aliases) {
    const route = routes.find(
      ({ method, summary, responses }) =>
        method === alias.method &&
        summary === alias.summary &&
        JSON.stringify(responses) === JSON.stringify(alias.responses),
    );
    const [viaAlias, viaRoute] = [
      await shop.http(alias.method, alias.template.replace('{id}', '99')),
      await shop.http(route.method, route.template.replace('{id}', '99')),
    ];
    check(alias, viaAlias);
    expect(viaAlias.text.replace(/"elapsed":[\d.]+/, '')).toBe(viaRoute.text.replace(/"elapsed":[\d.]+/, ''));
  }
});

test('the OpenAPI document is valid, and its operation ids are unique', async () => {
  const document = (await (await openShop()).get('/swagger/doc.json')).json;
  expect(await new Validator().validate(document)).toEqual({ valid: true });
  const ids = operationsOf(document).map(({ operationId }) => operationId);
  expect(new Set(ids).size).toBe(ids.length);
});
