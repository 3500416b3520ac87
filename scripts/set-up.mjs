// Installs, generates and builds whatever is missing or stale. It needs nothing but Node.
import { spawnSync } from 'node:child_process';
import { createHash } from 'node:crypto';
import { chmodSync, existsSync, mkdirSync, readdirSync, readFileSync, rmSync, statSync, writeFileSync } from 'node:fs';
import { join } from 'node:path';
import { fileURLToPath } from 'node:url';

process.chdir(fileURLToPath(new URL('..', import.meta.url)));
const STAMPS = 'node_modules/.cache/gimlet';

/** @param {string[]} paths @returns {string} */
function fingerprint(paths) {
  const hash = createHash('sha256').update(process.versions.modules);
  const within = (/** @type {string} */ path) =>
    statSync(path).isDirectory()
      ? readdirSync(path).flatMap((name) => (name === 'generated' ? [] : within(join(path, name))))
      : [path];
  for (const file of paths.flatMap(within).sort()) hash.update(file).update(readFileSync(file));
  return hash.digest('hex');
}

/** @param {string} command @param {Record<string, string>} [env] */
function run(command, env) {
  const { status, stdout, stderr } = spawnSync(command, {
    shell: true,
    encoding: 'utf8',
    env: { ...process.env, ...env },
  });
  if (status === 0) return;
  console.error(`${stdout}${stderr}\nSet-up failed at: ${command}`);
  process.exit(1);
}

/** @param {string} name @param {{ inputs: string[], outputs: string[] }} files @param {() => void} action */
function step(name, { inputs, outputs }, action) {
  const stamp = join(STAMPS, name);
  const current = fingerprint(inputs);
  if ([...outputs, stamp].every(existsSync) && readFileSync(stamp, 'utf8') === current) return;
  action();
  mkdirSync(STAMPS, { recursive: true });
  writeFileSync(stamp, current);
}

/** Whether node_modules holds what the lock file lists, with a SQLite driver built for this Node. */
function isInstalled() {
  if (!existsSync('node_modules/.package-lock.json')) return false;
  const [wanted, present] = ['package-lock.json', 'node_modules/.package-lock.json'].map(
    (file) => JSON.parse(readFileSync(file, 'utf8')).packages,
  );
  const matches = Object.entries(wanted).every(
    ([path, { version, optional }]) => !path || optional || present[path]?.version === version,
  );
  return matches && spawnSync(process.execPath, ['-e', "require('better-sqlite3')(':memory:')"]).status === 0;
}

// npm calls `prepare` at the end of its own install. One without the build tools keeps the build that it has.
const isPreparing = process.env.npm_lifecycle_event === 'prepare';
if (isPreparing && !existsSync('node_modules/tsx')) process.exit();

step('install', { inputs: ['package-lock.json'], outputs: ['node_modules'] }, () => {
  if (isPreparing || isInstalled()) return;
  console.error('Installing packages… (a few minutes, if the SQLite driver has to be compiled)');
  run('npm ci --include=dev');
});

const MODELS = ['prisma/schema.prisma', 'scripts/models', 'package-lock.json'];

step('generate', { inputs: MODELS, outputs: ['src/db/generated/tables.ts', 'src/db/generated/mysql'] }, () => {
  console.error('Generating the Prisma clients…');
  mkdirSync(STAMPS, { recursive: true });
  const derived = ['postgresql', 'mysql'].map((provider) => {
    const file = join(STAMPS, `${provider}.prisma`);
    writeFileSync(
      file,
      readFileSync('prisma/schema.prisma', 'utf8')
        .replace('provider = "sqlite"', `provider = "${provider}"`)
        .replace('../src/db/generated/sqlite', `../../../src/db/generated/${provider}`),
    );
    return file;
  });
  // Generating needs no schema engine, but the CLI downloads one unless this names an existing file.
  const offline = { PRISMA_SCHEMA_ENGINE_BINARY: process.execPath, CHECKPOINT_DISABLE: '1' };
  for (const schema of ['prisma/schema.prisma', ...derived]) {
    run(`node node_modules/prisma/build/index.js generate --schema ${schema}`, offline);
  }
  run('node --import tsx scripts/models/write-tables.ts');
  run('node --import tsx scripts/models/lighten-clients.ts');
});

const SERVER = readdirSync('src').flatMap((name) => (name === 'admin' ? [] : join('src', name)));
const BUILT = ['src/graphql/generated', 'src/admin/generated', 'dist/cli/main.js'];

step('build', { inputs: [...SERVER, 'tsconfig.json', ...MODELS], outputs: BUILT }, () => {
  console.error('Building…');
  rmSync('dist', { recursive: true, force: true });
  run('node --import tsx scripts/write-schema-type.ts');
  run('node --import tsx scripts/write-shapes.ts');
  run('node node_modules/typescript/bin/tsc');
  chmodSync('dist/cli/main.js', 0o755);
});

step('pages', { inputs: ['src/admin', 'package-lock.json'], outputs: ['dist/admin/index.html'] }, () => {
  console.error("Building the owner's pages…");
  // Under any other NODE_ENV, such as a test runner's, the pages would get React's slow build.
  run('node node_modules/vite/bin/vite.js build src/admin', { NODE_ENV: 'production' });
});
