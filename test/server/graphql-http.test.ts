import { parse } from 'graphql';
import { auditServer } from 'graphql-http';
import { expect, test } from 'vitest';
import { EXAMPLES } from '../../src/server/graphql-http/examples.ts';
import { bearing } from '../support/accounts.ts';
import { subscribe } from '../support/live.ts';
import { openShop } from '../support/shop.ts';

test('the graphql-http audit passes whole, with new operations and with known ones', async () => {
  const shop = await openShop();
  for (let round = 0; round < 2; round++) {
    const results = await auditServer({ url: `${shop.url}/graphql` });
    expect(results.length).toBeGreaterThan(50);
    expect(results.filter(({ status }) => status !== 'ok').map(({ name, reason }) => `${name}: ${reason}`)).toEqual([]);
  }
});

test('curl -d works without a content type, and a real form is told which header to add', async () => {
  const shop = await openShop();
  const form = { 'content-type': 'application/x-www-form-urlencoded' };
  expect((await shop.http('POST', '/graphql', '{"query":"{ ping }"}', form)).json).toEqual({ data: { ping: 'pong' } });
  const refused = await shop.http('POST', '/graphql', 'query={ping}', form);
  expect([refused.status, refused.json.errors[0].message]).toEqual([
    415,
    expect.stringContaining('Content-Type: application/json'),
  ]);
});

test('a GET cannot write, even once the operation is known', async () => {
  const shop = await openShop();
  const query = 'mutation { todoCreate(input: { title: "a" }) { todo { id } } }';
  await shop.ask(query);
  expect((await shop.get(`/graphql?query=${encodeURIComponent(query)}`)).status).toBe(405);
  expect(await shop.ask('{ todos { totalCount } }')).toEqual({ totalCount: 1 });
});

test('a body past a limit names the limit', async () => {
  const shop = await openShop({ maxBody: 1000 });
  const large = await shop.http('POST', '/graphql', { query: ' '.repeat(1000) });
  expect([large.status, large.json.errors[0].message]).toEqual([413, expect.stringContaining('GIMLET_MAX_BODY')]);
  const deep = await shop.graphql('{ ping }', JSON.parse(`${'{"a":'.repeat(40)}1${'}'.repeat(40)}`));
  expect(deep.errors[0].message).toContain('GIMLET_MAX_NESTING');
});

test('GraphiQL loads no script or style from elsewhere', async () => {
  const { text } = await (await openShop()).get('/graphql', { accept: 'text/html' });
  expect(text).toContain('Welcome to Gimlet');
  expect(text.match(/<(script|link)[^>]*(src|href)="(https?:)?\/\/[^>]*>/g)).toBeNull();
});

test("GraphiQL's examples run on the sample data", async () => {
  const shop = await openShop({ sample: true });
  for (const { query, variables = '{}' } of EXAMPLES) {
    let client = shop;
    for (const { name, operation } of parse(query).definitions) {
      const request = { query, variables: JSON.parse(variables), operationName: name.value };
      const { data, errors } =
        operation === 'subscription'
          ? await subscribe('sse', client, query).next()
          : (await client.http('POST', '/graphql', request)).json;
      expect(errors, name.value).toBeUndefined();
      expect(JSON.stringify(data), name.value).not.toMatch(/null|"nodes":\[\]|"userErrors":\[\{/);
      if (data.signUp) client = bearing(shop, data.signUp.session);
    }
  }
});
