import { createRequire } from 'node:module';
import { defineConfig } from 'vitest/config';

const { resolve } = createRequire(import.meta.url);

const SUITE = ['test/{cli,db,extensions,fuzz,graphql,rest,server,transfer}/*.test.ts', 'test/features/**/*.test.ts'];
/** The tests of the manual, the linter and the package's function choose their own database, or need none. */
const ON_SQLITE = [...SUITE, 'test/*.test.ts'];

/** These spend their time starting processes, filling heaps and fuzzing, which would make `npm test` slow. */
const LONG = [
  'test/{cli,fuzz}/*.test.ts',
  'test/{docs,structure,db/{drafts,formats},rest/scenarios,extensions/{loading,reactions},server/{monitoring,sentry,small-heap}}.test.ts',
  'test/features/{albums/reprice,backups/backups,checkouts/crashes,imports/imports,uploads/bucket}.test.ts',
];

export default defineConfig({
  resolve: {
    alias: [
      // Vite would give the source graphql's ES build, while the libraries load its CommonJS one.
      { find: /^graphql$/, replacement: resolve('graphql') },
      // An import's process starts in a third of the time from the built files.
      { find: './start-process.ts', replacement: resolve('./dist/server/imports/start-process.js') },
    ],
  },
  test: {
    // All but the first two need more than Node.
    projects: [
      { name: 'main', include: ON_SQLITE, exclude: LONG },
      { name: 'long', include: LONG },
      ...['postgres', 'mariadb'].map((name) => ({
        name,
        include: [...SUITE, `test/{servers,${name}}/*.test.ts`],
        globalSetup: `test/${name}/set-up.ts`,
      })),
      ...['browser', 'clients', 'package', 'deploy'].map((name) => ({ name, include: [`test/${name}/*.test.ts`] })),
    ].map((test) => ({ extends: true, test })),
    testTimeout: 120_000,
    hookTimeout: 60_000,
    expect: { poll: { timeout: 20_000, interval: 25 } },
    isolate: false,
    // As the command runs: see src/cli/engine.ts.
    execArgv: ['--no-wasm-dynamic-tiering', '--no-wasm-tier-up'],
    maxWorkers: 3,
  },
});
