import { readdir } from 'node:fs/promises';
import { join } from 'node:path';
import { parse as parseToml } from 'smol-toml';
import { parse as parseYaml } from 'yaml';
import { messageOf, OperatorError } from '../../db/faults.ts';
import { type Sent, SentFields } from '../../http/bodies/sent.ts';
import { MAX_ROW_LENGTH, type NamedLine, type ReadOptions, type Table } from './source.ts';
import { openText } from './text-file.ts';

// Each file is a row: the keys of its front matter, with "file path" for its path and "file text" for the rest.

/** YAML between lines of three hyphens, or TOML between three plus signs. */
export const FRONT_MATTER = /^\s*(---|\+\+\+)[ \t]*\n((?:.*\n)*?)(?:\1|\.\.\.)[ \t]*(?:\n|$)/;

const IS_MARKDOWN = /\.(md|markdown|mdx|mdown)$/i;
/** What a site's generator installs or builds. */
const IS_GENERATED = /^(\.|node_modules$|_site$)/;
const MAX_NESTING = 32;

export const withLineFeeds = (text: string): string => text.replace(/\r\n?/g, '\n');

function asSent(value: unknown, depth = 0): Sent {
  // YAML can make a value hold itself.
  if (value === null || value === undefined || depth > MAX_NESTING) return null;
  if (value instanceof Date) return value.toISOString();
  if (Array.isArray(value)) return value.flat(MAX_NESTING).map((item) => asSent(item, depth + 1));
  if (typeof value !== 'object') return String(value);
  return new SentFields(Object.entries(value).map(([key, inner]) => [key, asSent(inner, depth + 1)]));
}

function fieldsIn(fence: string, text: string, name: string): [string, unknown][] {
  try {
    // Every value stays as it was typed, so that a title of 1.10 is no number.
    const data: unknown =
      fence === '+++'
        ? parseToml(text)
        : parseYaml(text, { schema: 'failsafe', customTags: ['null'], uniqueKeys: false, logLevel: 'error' });
    if (data !== null && (typeof data !== 'object' || Array.isArray(data)))
      throw new Error('it must be lines of "key: value"');
    // Hugo keeps a theme's own keys apart.
    return Object.entries({ ...Object(Object(data).params), ...Object(data), params: undefined }).filter(
      ([, value]) => value !== undefined,
    );
  } catch (error) {
    throw new OperatorError(
      `The front matter of ${name || 'the file'} cannot be read: ${messageOf(error).split('\n')[0]?.replace(/:$/, '')}.`,
    );
  }
}

async function textIn(path: string, name: string, options: ReadOptions): Promise<string> {
  let text = '';
  try {
    for await (const piece of (await openText(path, options)).read()) {
      text += piece;
      if (text.length > MAX_ROW_LENGTH) throw new OperatorError('The file is too long to be one record.');
    }
  } catch (error) {
    throw name ? new OperatorError(`${name}: ${messageOf(error)}`) : error;
  }
  return withLineFeeds(text);
}

/** Without front matter, it has no "file text". */
async function rowOf(
  path: string,
  name: string,
  within: string,
  line: number,
  options: ReadOptions,
): Promise<NamedLine> {
  const text = await textIn(path, name, options);
  const [all, fence = '', matter = ''] = FRONT_MATTER.exec(text) ?? [];
  if (all === undefined && /^\s*(---|\+\+\+)[ \t]*\n\w+ *[:=]/.test(text))
    throw new OperatorError(`The front matter of ${name || 'the file'} has no closing line.`);
  const fields =
    all === undefined ? [] : [...fieldsIn(fence, matter, name), ['file text', text.slice(all.length)] as const];
  const entries = [['file path', within + name] as const, ...fields];
  return { line, names: entries.map(([key]) => key), cells: entries.map(([, value]) => asSent(value)) };
}

async function filesIn(folder: string, within = ''): Promise<string[]> {
  const found: string[] = [];
  for (const entry of await readdir(join(folder, within), { withFileTypes: true })) {
    if (IS_GENERATED.test(entry.name)) continue;
    found.push(...(entry.isDirectory() ? await filesIn(folder, `${within}${entry.name}/`) : [within + entry.name]));
  }
  return found.sort();
}

export function markdownFile(file: string, options: ReadOptions): Table {
  const name = options.fileName ?? '';
  return {
    format: 'Markdown',
    names: [],
    async *rows() {
      yield await rowOf(file, name, '', 1, options);
    },
  };
}

export async function markdownFolder(folder: string, options: ReadOptions): Promise<Table> {
  const files = await filesIn(folder);
  if (!files.some((name) => IS_MARKDOWN.test(name)))
    throw new OperatorError('The folder holds no Markdown files. For any other format, name one file.');
  // The folder's own name may say that these are drafts, or name its one post.
  const within = `${options.fileName ?? ''}/`;
  return {
    format: 'Markdown',
    names: [],
    files,
    async *rows() {
      for (const [index, name] of files.entries())
        yield IS_MARKDOWN.test(name)
          ? await rowOf(join(folder, name), name, within, index + 1, options)
          : { line: index + 1, names: ['file path'], cells: [name] };
    },
  };
}
