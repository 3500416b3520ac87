import { statSync } from 'node:fs';
import { relative, resolve } from 'node:path';
import { fileURLToPath, pathToFileURL } from 'node:url';
import { z } from 'zod';
import { hasCode, messageOf, OperatorError } from '../../db/faults.ts';
import { METHODS } from '../../http/router.ts';
import { FORMATS } from '../../rest/formats/negotiation.ts';
import type { Extension } from './interface.ts';

/** An extension, or the file whose default export it is. */
export type ExtensionSource = Extension | string | URL;

export interface Loaded extends Extension {
  name: string;
}

function withKeys<Shape extends z.ZodRawShape>(shape: Shape): z.ZodObject<Shape, z.core.$strict> {
  const known = Object.keys(shape).join(', ');
  return z.strictObject(shape, {
    error: (issue) =>
      issue.code === 'unrecognized_keys'
        ? `has the unknown key "${issue.keys[0]}", where it may have: ${known}`
        : `must be an object with any of: ${known}`,
  });
}

const oneOf = (names: readonly string[]): z.ZodType => z.literal(names, `must be one of: ${names.join(', ')}`);
const callable = z.custom((value) => typeof value === 'function', 'must be a function');

export const ROLE = oneOf(['VISITOR', 'MEMBER', 'EDITOR', 'ADMIN']);

const ROUTE = withKeys({
  method: oneOf(METHODS),
  path: z.string('must be a path').regex(/^\/[^*?]*\*?$/, 'must start with "/", and may have a "*" only at its end'),
  access: ROLE,
  status: z.int('must be a status').min(200, 'must be a status').max(599, 'must be a status').optional(),
  format: oneOf([...FORMATS.keys()]).optional(),
  handle: callable,
});

const PLUGIN = z.custom(
  (value) => !value || (typeof value === 'object' && !(value instanceof Promise)),
  'must be a plugin object, such as useThing() returns',
);

const EXTENSION = withKeys({
  name: z
    .string('must be text')
    .regex(/^[^\0]{1,200}$/, 'must have 1 to 200 characters')
    .optional(),
  plugins: z.array(PLUGIN, 'must be a list').optional(),
  schema: callable.optional(),
  routes: z.array(ROUTE, 'must be a list').optional(),
  rules: z.record(z.string(), callable, 'must be an object of functions').optional(),
  onChange: callable.optional(),
});

/** What stops the start, in one line. */
export function faultIn(name: string, cause: unknown): OperatorError {
  const text = typeof cause === 'string' ? cause : messageOf(cause);
  return new OperatorError(
    `The extension ${name} cannot be used: ${text.replace(/\s*\n\s*/g, ' ').replace(/\.?$/, '.')}`,
  );
}

function hintFor(error: unknown, file: string): string {
  if (hasCode(error, 'ERR_UNKNOWN_FILE_EXTENSION')) return '. Compile it to JavaScript first';
  const [place] =
    /(?<=\/)[^/\s]+:\d+(?=:\d+\)?$)/m.exec(String(Object(error).stack).replace(/^.*node:.*$/gm, '')) ?? [];
  if (error instanceof SyntaxError && !place?.includes(file.split(/[\\/]/).at(-1) ?? ''))
    return `. "node --check ${file}" shows where`;
  return place && !hasCode(error, 'ERR_MODULE_NOT_FOUND') ? ` (${place})` : '';
}

async function importDefault(file: string): Promise<unknown> {
  if (!statSync(file, { throwIfNoEntry: false })?.isFile()) throw faultIn(file, 'there is no such file');
  const module = await import(pathToFileURL(resolve(file)).href).catch((error) => {
    throw faultIn(file, messageOf(error).replace(/\.$/, '') + hintFor(error, file));
  });
  if (module.default === undefined) throw faultIn(file, 'it has no default export');
  return module.default;
}

async function load(source: ExtensionSource, index: number): Promise<Loaded> {
  const path = source instanceof URL ? fileURLToPath(source) : source;
  const file = typeof path === 'string' ? relative('.', path) || '.' : undefined;
  const found = file === undefined ? path : await importDefault(file);
  const [issue] = EXTENSION.safeParse(found).error?.issues ?? [];
  const name = file ?? `number ${index + 1}`;
  if (issue) throw faultIn(name, `${z.core.toDotPath(issue.path) || 'it'} ${issue.message}`);
  const extension: Extension = Object(found);
  return { ...extension, name: extension.name ?? name };
}

export async function loadExtensions(sources: ExtensionSource[]): Promise<Loaded[]> {
  const loaded: Loaded[] = [];
  for (const [index, source] of sources.entries()) {
    const extension = await load(source, index);
    if (loaded.some(({ name }) => name === extension.name))
      throw faultIn(extension.name, 'it is given twice, or another has its name');
    loaded.push(extension);
  }
  return loaded;
}
