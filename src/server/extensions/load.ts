import { statSync } from 'node:fs';
import { basename, relative, resolve } from 'node:path';
import { fileURLToPath, pathToFileURL } from 'node:url';
import { hasCode, messageOf, OperatorError } from '../../db/faults.ts';
import type { Extension } from './interface.ts';
import { checked, EXTENSION } from './keys.ts';

/** An extension, or the file whose default export it is. */
export type ExtensionSource = Extension | string | URL;

export interface Loaded extends Extension {
  name: string;
}

/** What stops the start, in one line. */
export function faultIn(name: string, cause: unknown): OperatorError {
  const text = typeof cause === 'string' ? cause : messageOf(cause);
  return new OperatorError(
    `The extension ${name} cannot be used: ${text.replace(/\s*\n\s*/g, ' ').replace(/\.?$/, '.')}`,
  );
}

/** One line has no room for a stack, so this says where to look. */
function hintFor(error: unknown, file: string): string {
  if (hasCode(error, 'ERR_UNKNOWN_FILE_EXTENSION')) return '. Compile it to JavaScript first';
  const stack = error instanceof Error ? String(error.stack) : '';
  const line = Number.parseInt(stack.split(`/${basename(file)}:`)[1] ?? '', 10);
  if (line) return ` (line ${line})`;
  // Node gives no place for a module's syntax error.
  return error instanceof SyntaxError ? `. "node --check ${file}" shows where` : '';
}

async function importDefault(file: string): Promise<unknown> {
  if (!statSync(file, { throwIfNoEntry: false })?.isFile()) throw new Error('there is no such file');
  const module = await import(pathToFileURL(resolve(file)).href).catch((error) => {
    throw new Error(messageOf(error).replace(/\.$/, '') + hintFor(error, file));
  });
  if (module.default === undefined) throw new Error('it has no default export');
  return module.default;
}

async function load(source: ExtensionSource, index: number): Promise<Loaded> {
  const path = source instanceof URL ? fileURLToPath(source) : source;
  const label = typeof path === 'string' ? relative('.', path) || '.' : `number ${index + 1}`;
  try {
    const found = typeof path === 'string' ? await importDefault(label) : path;
    checked(EXTENSION, found);
    // Not spread, since it may be an instance of a class.
    const { name = label, plugins, schema, routes, rules, onChange } = found as Extension;
    return { name, plugins, schema: schema?.bind(found), routes, rules, onChange: onChange?.bind(found) };
  } catch (error) {
    throw faultIn(label, error);
  }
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
