// The rules of docs/architecture.md that Biome cannot hold: it sees circles between files, but not between folders.
import { existsSync, readdirSync, readFileSync } from 'node:fs';
import { dirname, join, relative, sep } from 'node:path';
import { uncapitalize } from '@prisma/get-dmmf';
import { MODELS, readModels } from './models/read.ts';

const FEATURES = 'src/features';
const SHARED_FLOORS = ['transfer', 'records', 'rest', 'http', 'graphql', 'db'];
/** These are the machinery's own. */
const SHARED_TABLES = ['Change', 'Counter', 'Revision', 'Timer'];

function sourcesIn(folder: string): { file: string; text: string }[] {
  return readdirSync(folder, { recursive: true, encoding: 'utf8' })
    .filter((name) => name.endsWith('.ts') && !name.startsWith('generated'))
    .map((name) => ({ file: join(folder, name), text: readFileSync(join(folder, name), 'utf8') }));
}

/** The other parts of features/ that a feature imports, types included, each with a file that does. */
function importsOf(feature: string): Map<string, string> {
  const found = new Map<string, string>();
  for (const { file, text } of sourcesIn(join(FEATURES, feature))) {
    for (const [, path = ''] of text.matchAll(/(?:from |import |import\()'(\.[^']+)'/g)) {
      const [other = '..'] = relative(FEATURES, join(dirname(file), path)).split(sep);
      if (other !== '..' && other !== feature) found.set(other, file);
    }
  }
  return found;
}

function featureFaults(): string[] {
  const names = readdirSync(FEATURES).filter((name) => name !== 'index.ts' && !name.startsWith('.'));
  const strays = names.filter((name) => !existsSync(join(FEATURES, name, 'index.ts')));
  if (strays.length > 0) return strays.map((name) => `${FEATURES}/${name} must be a folder with an index.ts.`);
  const list = readFileSync(join(FEATURES, 'index.ts'), 'utf8');
  const unlisted = names.filter((name) => !list.includes(`'./${name}/index.ts'`));
  if (unlisted.length > 0) return unlisted.map((name) => `The feature ${name} is not listed in ${FEATURES}/index.ts.`);

  const imports = new Map(names.map((name) => [name, importsOf(name)]));
  imports.set('index.ts', new Map(names.map((name) => [name, `${FEATURES}/index.ts`])));
  const clear = new Set<string>();
  function circleFrom(feature: string, trail: string[]): string[] | undefined {
    if (trail.includes(feature)) return [...trail.slice(trail.indexOf(feature)), feature];
    for (const other of clear.has(feature) ? [] : (imports.get(feature)?.keys() ?? [])) {
      const circle = circleFrom(other, [...trail, feature]);
      if (circle) return circle;
    }
    clear.add(feature);
    return undefined;
  }
  const circle = circleFrom('index.ts', []);
  if (!circle) return [];
  const files = circle.slice(1).map((other, index) => imports.get(circle[index] ?? '')?.get(other));
  return [`Features import one another in a circle: ${circle.join(' → ')}, by way of ${files.join(' and ')}.`];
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

const faults = [...featureFaults(), ...entityMentions()];
for (const fault of faults) console.error(fault);
process.exitCode = faults.length > 0 ? 1 : 0;
