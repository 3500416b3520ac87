import '../../src/graphql/access-plugin.ts';
import SchemaBuilder from '@pothos/core';
import { graphql } from 'graphql';
import { expect, test } from 'vitest';

test('a field that is added without an access rule is closed', async () => {
  const builder = new SchemaBuilder({ plugins: ['access'] });
  const Person = builder
    .objectRef('Person')
    .implement({ privateTo: () => false, fields: (t) => ({ added: t.string({ resolve: () => 'secret' }) }) });
  builder.queryType({
    fields: (t) => ({
      added: t.string({ resolve: () => 'secret' }),
      person: t.field({ type: Person, access: 'VISITOR', resolve: () => ({}) }),
    }),
  });
  const contextValue = { viewer: { role: 'ADMIN', id: 1 }, deadline: { check() {} } };
  const { data, errors } = await graphql({
    schema: builder.toSchema(),
    source: '{ added person { added } }',
    contextValue,
  });
  expect(data).toEqual({ added: null, person: { added: null } });
  expect(errors.map(({ originalError }) => originalError.code)).toEqual(['FORBIDDEN']);
});
