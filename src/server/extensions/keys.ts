// What an extension, its routes and its fields may hold. A misspelt key could leave something open, so none passes.
import { z } from 'zod';
import { METHODS } from '../../http/router.ts';
import { FORMATS } from '../../rest/formats/negotiation.ts';
import { choice } from '../setting-values.ts';

function withKeys<Shape extends z.ZodRawShape>(shape: Shape): z.ZodObject<Shape, z.core.$strict> {
  const known = Object.keys(shape).join(', ');
  return z.strictObject(shape, {
    error: (issue) =>
      issue.code === 'unrecognized_keys'
        ? `has the unknown key "${issue.keys[0]}", where it may have: ${known}`
        : `must be an object with any of: ${known}`,
  });
}

const callable = z.custom((value) => typeof value === 'function', 'must be a function');
const role = choice('VISITOR', 'MEMBER', 'EDITOR', 'ADMIN');

const ROUTE = withKeys({
  method: choice(...METHODS),
  path: z
    .string('must be a path')
    .regex(/^\/[^*?(]*\*?$/, 'must be a path such as /shelves/:row/*, with "*" only at its end'),
  access: role,
  ignoresCredentials: z.boolean('must be true or false').optional(),
  status: z.int('must be a status').min(200, 'must be a status').max(599, 'must be a status').optional(),
  format: choice(...FORMATS.keys()).optional(),
  handle: callable,
});

const PLUGIN = z.custom(
  (value) => !value || (typeof value === 'object' && !(value instanceof Promise)),
  'must be a plugin object, such as useThing() returns',
);

export const EXTENSION = withKeys({
  name: z
    .string('must be text')
    .regex(/^[^\0]{1,200}$/, 'must have 1 to 200 characters')
    .optional(),
  plugins: z.array(PLUGIN, 'must be a list').optional(),
  schema: callable.optional(),
  routes: z.array(ROUTE, 'must be a list').optional(),
  rules: z.record(z.string(), callable, 'must be an object of functions').optional(),
  onChange: callable.optional(),
}).refine(({ name, onChange }) => name || !onChange, 'needs a name, under which its onChange keeps its place');

const POTHOS_OPTIONS = [
  'type',
  'args',
  'nullable',
  'description',
  'deprecationReason',
  'extensions',
  'astNode',
  'resolve',
  'subscribe',
];

export const FIELD = withKeys({
  access: role.optional(),
  cacheFor: z.number('must be a number of seconds').or(z.literal(Infinity)).optional(),
  listSize: z.int('must be a whole number').min(1, 'must be 1 or more').optional(),
  ...(Object.fromEntries(POTHOS_OPTIONS.map((key) => [key, z.unknown().optional()])) as object),
});

/** Throws the first fault, as one of `subject`. */
export function checked<Value>(rules: z.ZodType<Value>, value: unknown, subject?: string): Value {
  const result = rules.safeParse(value);
  if (result.success) return result.data;
  const { path = [], message } = result.error.issues[0] ?? {};
  throw new Error(`${[z.core.toDotPath(path), subject].filter(Boolean).join(' of ') || 'it'} ${message}`);
}
