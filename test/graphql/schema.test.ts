import { readFileSync } from 'node:fs';
import { buildSchema, findBreakingChanges, lexicographicSortSchema, printSchema } from 'graphql';
import { expect, test } from 'vitest';
import { Executor } from '../../src/graphql/executor.ts';
import { schema } from '../../src/server/schema.ts';

const committed = readFileSync(new URL('../../schema.graphql', import.meta.url), 'utf8');

test('schema.graphql is the sorted schema of the code; `npm run schema` renews it', () => {
  expect(committed).toBe(`${printSchema(lexicographicSortSchema(schema))}\n`);
});

test('nothing in the released schema is broken', () => {
  const released = buildSchema(readFileSync(new URL('../fixtures/released-schema.graphql', import.meta.url), 'utf8'));
  expect(findBreakingChanges(released, buildSchema(committed))).toEqual([]);
  expect(
    findBreakingChanges(released, buildSchema(committed.replace('artist: String!', 'artist: String'))),
  ).toHaveLength(1);
});

test('every type, field, argument and enum value has a description', () => {
  const parts = Object.values(buildSchema(committed).getTypeMap())
    .filter(({ name }) => !name.startsWith('__'))
    .flatMap((type) => [type, ...Object.values(type.getFields?.() ?? type.getValues?.() ?? {})])
    .flatMap((part) => [part, ...(part.args ?? [])]);
  expect(parts.length).toBeGreaterThan(300);
  expect(parts.filter(({ description }) => !description).map(({ name }) => name)).toEqual([]);
});

test('a list of objects that does not state its size stops the start', () => {
  const unsized = buildSchema('type Query { tracks: [Track!]!, names: [String] } type Track { name: String }');
  expect(() => new Executor(unsized, {})).toThrow('The field tracks is a list of Track');
});
