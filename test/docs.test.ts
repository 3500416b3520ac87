import { execFile, spawnSync } from 'node:child_process';
import { existsSync, readdirSync, readFileSync } from 'node:fs';
import { fileURLToPath } from 'node:url';
import { promisify } from 'node:util';
import { expect, test } from 'vitest';
import { ENVELOPE_CODES } from '../src/rest/envelope.ts';
import { routeFamilies } from '../src/server/features.ts';
import { SETTING_NAMES } from '../src/server/settings.ts';
import { projectWith } from './support/checkout.ts';
import { subscribe } from './support/live.ts';
import { scratchFolder, sqlitePlace } from './support/place.ts';
import { BIN, spawnShop } from './support/program.ts';
import { openShop } from './support/shop.ts';

const ROOT = new URL('../', import.meta.url);
const PAGES = [
  'README.md',
  'examples/storefront/README.md',
  'examples/tutorial/README.md',
  ...readdirSync(new URL('docs', ROOT)).flatMap((name) => (name.endsWith('.md') ? `docs/${name}` : [])),
];
const read = (page) => readFileSync(new URL(page, ROOT), 'utf8');

function blocksOf(page) {
  return [...read(page).matchAll(/^ *```(\w+)\n(.*?)^ *```/gms)].map(([, language, code]) => ({ language, code }));
}

/** Installing, serving, going live and the database servers have tests of their own. */
const isExample = ({ language, code }) =>
  language === 'graphql' ||
  (language === 'sh' &&
    (code.includes('curl') || !/npm |gimlet serve|DATABASE_URL|systemctl|docker|mariadb /.test(code)));

/** A failing status fails the script, a stream is left after a second, and variables last from block to block. */
const PRELUDE = `set -aeuo pipefail
gimlet() { "$NODE" "$BIN" "$@"; }
jq() { "$NODE" -p "JSON.parse(fs.readFileSync(0))$2"; }
curl() { if [ "$1" = -N ]; then { command curl -m 1 "$@" || true; } | grep data:; else command curl -fsS --noproxy '*' "$@"; fi; }
touch variables; . ./variables
trap 'declare -p TOKEN KEY > variables 2> /dev/null || true' EXIT
`;

/** The examples are written for the default database. */
const openSample = () => openShop({ sample: true, place: sqlitePlace() });

/** A server with the extensions that a page shows, once they have passed the type checker. */
async function openExtended(page) {
  if (page.startsWith('examples/'))
    return spawnShop({
      place: sqlitePlace(),
      args: ['--sample', '--extend', fileURLToPath(new URL('index.js', new URL(page, ROOT)))],
    });
  const IMPORT = "import { defineExtension } from 'gimlet-api';\n";
  const modules = blocksOf(page).flatMap(({ code }) =>
    code.includes('defineExtension(') ? IMPORT + code.replace(IMPORT, '') : [],
  );
  if (modules.length === 0) return openSample();
  const files = Object.fromEntries(modules.map((code, index) => [`${index}.mjs`, code]));
  const cwd = projectWith(files);
  const tsc = fileURLToPath(new URL('node_modules/typescript/bin/tsc', ROOT));
  const options = ['--noEmit', '--strict', '--checkJs', '--skipLibCheck', '--module', 'nodenext'];
  expect(
    spawnSync(process.execPath, [tsc, ...options, ...Object.keys(files)], { cwd, encoding: 'utf8' }),
  ).toMatchObject({ status: 0, stdout: '' });
  return spawnShop({
    cwd,
    place: sqlitePlace(),
    args: ['--sample', ...Object.keys(files).flatMap((name) => ['--extend', name])],
  });
}

async function runShell(code, shop, oldShop, cwd) {
  const script = code.replaceAll('localhost:8080', new URL(shop.url).host).replaceAll('old-host', oldShop.url);
  const env = { PATH: process.env.PATH, NODE: process.execPath, BIN, ...shop.place.env };
  const { stdout } = await promisify(execFile)('bash', ['--norc', '-c', PRELUDE + script], { cwd, env });
  expect(stdout, code).not.toMatch(/"errors"|"userErrors":\[\{/);
}

async function firstEvent(code, shop) {
  const after = await shop.ask('{ latestChangeCursor }');
  await shop.update('Album', 1, {});
  return subscribe('sse', shop, code, { after }).next();
}

async function runGraphQL(code, shop, shown) {
  const { data, errors } = code.startsWith('subscription') ? await firstEvent(code, shop) : await shop.graphql(code);
  expect(errors, code).toBeUndefined();
  if (shown?.language === 'json') expect(data, code).toEqual(JSON.parse(shown.code));
  else expect(JSON.stringify(data), code).not.toMatch(/null|"nodes":\[\]|"userErrors":\[\{/);
}

test
  .skipIf(spawnSync('bash', ['-c', 'curl --version']).status !== 0)
  .for(PAGES.filter((page) => blocksOf(page).some(isExample)))(
  'the examples in %s run in order on the sample data, and give what is shown',
  async (page) => {
    const [shop, oldShop, cwd] = [await openExtended(page), await openSample(), scratchFolder()];
    const blocks = blocksOf(page);
    for (const [index, block] of blocks.entries()) {
      if (!isExample(block)) continue;
      if (block.language === 'sh') await runShell(block.code, shop, oldShop, cwd);
      else await runGraphQL(block.code, shop, blocks[index + 1]);
    }
  },
);

test("the manual's reaction hears of an order, and its plugin works", async () => {
  const shop = await openExtended('docs/extending.md');
  await shop.http('POST', '/seckillskus/1/orders');
  await expect.poll(() => shop.output.stderr).toMatch(/^Pack .+ for order 1\n$/);
  expect(await shop.codeOf('{ __schema { description } }')).toBe('GRAPHQL_VALIDATION_FAILED');
});

test('the docs list every setting, route and envelope code', () => {
  const missing = (text, names) => names.filter((name) => !text.includes(name));
  const routes = routeFamilies.flatMap((family) => family.routes.map(({ method, path }) => `\`${method} ${path}\``));
  expect(
    missing(
      read('docs/settings.md') + read('docs/limits.md'),
      SETTING_NAMES.map((name) => `\`${name}\``),
    ),
  ).toEqual([]);
  const codes = Object.values(ENVELOPE_CODES).map(([code]) => code);
  expect(missing(read('docs/rest.md'), [...routes, ...codes])).toEqual([]);
});

test('the README leads to every page', () => {
  expect(PAGES.filter((page) => page.startsWith('docs/') && !read('README.md').includes(`(${page})`))).toEqual([]);
});

test("no page has npx fetch somebody else's gimlet", () => {
  expect(PAGES.filter((page) => /npx\s+gimlet/.test(read(page)))).toEqual([]);
});

test.for(PAGES)('the links in %s lead to files and headings', (page) => {
  for (const [, link] of read(page).matchAll(/\]\((?!https:)([^)]+)\)/g)) {
    const target = new URL(link, new URL(page, ROOT));
    expect(existsSync(fileURLToPath(target)), link).toBe(true);
    if (!target.hash) continue;
    const headings = readFileSync(target, 'utf8').match(/(?<=^#+ ).*/gm);
    expect(headings.map((heading) => `#${heading.toLowerCase().replaceAll(' ', '-')}`)).toContain(target.hash);
  }
});
