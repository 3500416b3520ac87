// The rules of docs/architecture.md that Biome cannot hold: it sees circles between files, but not between folders.
import { existsSync, readdirSync, readFileSync } from 'node:fs';
import { dirname, join, relative, sep } from 'node:path';
import { uncapitalize } from '@prisma/get-dmmf';
import { MODELS, readModels } from './models/read.ts';

const FEATURES = 'src/features';
const PAGES = 'src/admin';
const PAGE_FLOORS = ['frame', 'screens', 'forms', 'ui', 'api', 'formats', 'browser', 'generated'];
const SHARED_FLOORS = ['transfer', 'records', 'rest', 'http', 'graphql', 'db'];
/** These are the machinery's own. */
const SHARED_TABLES = ['Change', 'Counter', 'Revision', 'Timer'];

function sourcesIn(folder: string): { file: string; text: string }[] {
  return readdirSync(folder, { recursive: true, encoding: 'utf8' })
    .filter((name) => /\.tsx?$/.test(name) && !name.split(sep).includes('generated'))
    .map((name) => ({ file: join(folder, name), text: readFileSync(join(folder, name), 'utf8') }));
}

/** What the files in a folder import, types included. */
function importsIn(folder: string): { file: string; target: string }[] {
  return sourcesIn(folder).flatMap(({ file, text }) =>
    [...text.matchAll(/(?:from |import |import\()'(\.[^']+)'/g)].map(([, path = '']) => ({
      file,
      target: join(dirname(file), path),
    })),
  );
}

/** The name in `root` under which a path lies, or `..` for one outside. */
const partOf = (root: string, path: string): string => relative(root, path).split(sep)[0] ?? '..';

/** The other parts of `root` that one imports, each with a file that does. */
function importsOf(root: string, part: string): Map<string, string> {
  const others = importsIn(join(root, part)).map(({ file, target }): [string, string] => [partOf(root, target), file]);
  return new Map(others.filter(([other]) => other !== '..' && other !== part));
}

function circleIn(what: string, imports: Map<string, Map<string, string>>): string[] {
  const clear = new Set<string>();
  function circleFrom(part: string, trail: string[]): string[] | undefined {
    if (trail.includes(part)) return [...trail.slice(trail.indexOf(part)), part];
    for (const other of clear.has(part) ? [] : (imports.get(part)?.keys() ?? [])) {
      const circle = circleFrom(other, [...trail, part]);
      if (circle) return circle;
    }
    clear.add(part);
    return undefined;
  }
  const circle = [...imports.keys()].map((part) => circleFrom(part, [])).find(Boolean);
  if (!circle) return [];
  const files = circle.slice(1).map((other, index) => imports.get(circle[index] ?? '')?.get(other));
  return [`${what} import one another in a circle: ${circle.join(' → ')}, by way of ${files.join(' and ')}.`];
}

function featureFaults(): string[] {
  const names = readdirSync(FEATURES).filter((name) => name !== 'index.ts' && !name.startsWith('.'));
  const strays = names.filter((name) => !existsSync(join(FEATURES, name, 'index.ts')));
  if (strays.length > 0) return strays.map((name) => `${FEATURES}/${name} must be a folder with an index.ts.`);
  const list = readFileSync(join(FEATURES, 'index.ts'), 'utf8');
  const unlisted = names.filter((name) => !list.includes(`'./${name}/index.ts'`));
  if (unlisted.length > 0) return unlisted.map((name) => `The feature ${name} is not listed in ${FEATURES}/index.ts.`);

  const listed = new Map(names.map((name) => [name, `${FEATURES}/index.ts`]));
  const imports = names.map((name) => [name, importsOf(FEATURES, name)] as const);
  return circleIn('Features', new Map([['index.ts', listed], ...imports]));
}

function pageFaults(): string[] {
  const floorOf = (path: string): number => PAGE_FLOORS.indexOf(partOf(PAGES, path));
  const faults = importsIn('src').flatMap(({ file, target }) => {
    const [from, to] = [file, target].map((path) => partOf(PAGES, path) !== '..');
    if (from !== to) return `${file} imports ${target}. The pages and the server meet only over GraphQL.`;
    return from && floorOf(target) < floorOf(file) ? `${file} imports ${target}, which is above it.` : [];
  });
  const screens = join(PAGES, 'screens');
  const names = readdirSync(screens).filter((name) => !name.startsWith('.'));
  return [...faults, ...circleIn('Screens', new Map(names.map((name) => [name, importsOf(screens, name)])))];
}

/** In quotes, in a Prisma call, or as an imported row type. The bare word may well mean something else. */
function entityMentions(): string[] {
  const entities = readModels(MODELS).flatMap(({ name }) => (SHARED_TABLES.includes(name) ? [] : name));
  const [types, calls] = [entities.join('|'), entities.map(uncapitalize).join('|')];
  const mention = new RegExp(
    `(?<=['"])(${types})(?=['"])|(?<=\\b(tx|client|reader)\\.)(${calls})(?=\\.)|\\b(${types})\\b(?=[\\w\\s,]*} from '[^']*models\\.ts')`,
  );
  return SHARED_FLOORS.flatMap((floor) => sourcesIn(`src/${floor}`)).flatMap(({ file, text }) => {
    const [name] = mention.exec(text) ?? [];
    return name ? `${file} names an entity (${name}). Let its feature bring that.` : [];
  });
}

/** The clients share SQLite's type, which promises more than MariaDB's has. */
function unportableCalls(): string[] {
  return sourcesIn('src').flatMap(({ file, text }) => {
    const [call] = /\w+ManyAndReturn/.exec(text) ?? [];
    return call ? `${file} calls ${call}, which MariaDB does not have.` : [];
  });
}

const faults = [...featureFaults(), ...pageFaults(), ...entityMentions(), ...unportableCalls()];
for (const fault of faults) console.error(fault);
process.exitCode = faults.length > 0 ? 1 : 0;
