import { expect, test } from 'vitest';
import { spawnShop } from '../support/program.ts';
import { copyOfApp } from './tools.ts';

test("GraphQL Code Generator's types compile, and its documents run", async () => {
  const app = copyOfApp('codegen');
  app.run('graphql-codegen');
  app.typeCheck();
  const { main } = await app.load('main.ts');
  expect(await main((await spawnShop()).url)).toBe('17.90');
});

test('a client typed from the OpenAPI document compiles, and makes calls', async () => {
  const { url } = await spawnShop({ args: ['--sample'] });
  const app = copyOfApp('openapi');
  app.run('openapi-typescript', `${url}/swagger/doc.json`, '--output', 'api.d.ts');
  app.typeCheck();
  const { main } = await app.load('main.ts');
  expect(await main(url)).toEqual([24.99, 'album not found', 2, 'PLACED']);
});
