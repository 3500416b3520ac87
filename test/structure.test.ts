import { execFile } from 'node:child_process';
import { appendFileSync, mkdirSync, readdirSync, readFileSync, writeFileSync } from 'node:fs';
import { dirname, join } from 'node:path';
import { promisify } from 'node:util';
import { expect, test } from 'vitest';
import { copyOfProject } from './support/checkout.ts';

const FLOORS = ['cli', 'server', 'features', 'transfer', 'records', 'rest', 'http', 'graphql', 'db'];
const BIOME = ['node_modules/@biomejs/biome/bin/biome', 'lint', '--reporter=github', '--max-diagnostics=none'];
const STRUCTURE = ['--import', 'tsx', 'scripts/lint-structure.ts'];

/** What a check that must fail prints. */
async function complaintsOf(args, cwd) {
  const { code, stdout, stderr } = await promisify(execFile)(process.execPath, args, { cwd }).catch((error) => error);
  expect(code, stdout + stderr).toBeGreaterThan(0);
  return stdout + stderr;
}

test('the linter refuses every import that runs up the floors, and none that runs down', async () => {
  const cwd = copyOfProject();
  const pairs = FLOORS.flatMap((from) => FLOORS.filter((to) => to !== from).map((to) => [from, to]));
  const fileOf = ([from, to]) => `src/${from}/to-${to}.ts`;
  for (const pair of pairs) writeFileSync(join(cwd, fileOf(pair)), `import '../${pair[1]}/any.ts';\n`);
  const refused = (await complaintsOf(BIOME, cwd)).match(/(?<=noRestrictedImports,file=[^,]*)src\/[^,]+/g);
  const upward = pairs.filter(([from, to]) => FLOORS.indexOf(to) < FLOORS.indexOf(from));
  expect(refused.sort()).toEqual(upward.map(fileOf).sort());
});

test.for([
  ['features/skus/status.ts', "import type { Purchase } from '../orders/rules.ts';", /circle: .*orders → skus/],
  ['features/ping/queries.ts', "import '../index.ts';", /circle: index.ts → ping → index.ts/],
  ['features/loose.ts', '', /loose.ts must be a folder/],
  ['features/unlisted/index.ts', '', /unlisted is not listed/],
  ['admin/api/shop.ts', "import type { Role } from '../../db/models.ts';", /meet only over GraphQL/],
  ['server/site.ts', "import '../admin/formats/words.ts';", /meet only over GraphQL/],
  ['admin/ui/card.tsx', "import '../forms/form.tsx';", /card.tsx imports .*form.tsx, which is above it/],
  ['admin/screens/sales/status.ts', "import '../albums/stock.tsx';", /Screens .* circle: albums → sales → albums/],
  ['features/todos/writes.ts', 'tx.todo.createManyAndReturn();', /createManyAndReturn, which MariaDB does not have/],
  ['db/where.ts', "const table = 'Album';", /where.ts names an entity \(Album\)/],
  ['records/quotas.ts', 'tx.todo.count();', /quotas.ts names an entity \(todo\)/],
  ['rest/paging.ts', "import type { Sku } from '../db/models.ts';", /paging.ts names an entity \(Sku\)/],
])('the linter refuses %s with %j', async ([file, line, complaint]) => {
  const cwd = copyOfProject();
  const path = join(cwd, 'src', file);
  mkdirSync(dirname(path), { recursive: true });
  appendFileSync(path, line);
  expect(await complaintsOf(STRUCTURE, cwd)).toMatch(complaint);
});

test('the type checker refuses a route whose selection lacks a field of its body', async () => {
  const cwd = copyOfProject();
  const routes = join(cwd, 'src/features/albums/routes.ts');
  writeFileSync(routes, readFileSync(routes, 'utf8').replace('title artist price', 'title price'));
  const complaints = await complaintsOf(['node_modules/typescript/bin/tsc', '--noEmit'], cwd);
  expect(complaints).toContain("Property 'artist' is missing");
  // One for each route that gives an album.
  expect(complaints.match(/^\S+(?=\()/gm)).toEqual(Array(5).fill('src/features/albums/routes.ts'));
});

test('every test file belongs to a project, so that none is silently left out', async () => {
  const list = ['node_modules/vitest/vitest.mjs', 'list', '--filesOnly'];
  const { stdout } = await promisify(execFile)(process.execPath, list);
  const files = readdirSync('test', { recursive: true }).filter((file) =>
    /^(?!.*node_modules).*\.test\.ts$/.test(file),
  );
  expect(files.length).toBeGreaterThan(100);
  expect(files.filter((file) => !stdout.includes(`test/${file}\n`))).toEqual([]);
});
