import { createRequire } from 'node:module';
import { defineConfig } from 'vitest/config';

const { resolve } = createRequire(import.meta.url);

const SUITE = 'test/{cli,db,extensions,features/**,fuzz,graphql,rest,server,transfer}/*.test.ts';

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
    // All but the first need more than Node, so each has a command of its own.
    projects: [
      // The tests of the manual, the linter and the package's function choose their own database, or need none.
      { name: 'main', include: [SUITE, 'test/*.test.ts'] },
      ...['postgres', 'mariadb'].map((name) => ({
        name,
        include: [SUITE, `test/{servers,${name}}/*.test.ts`],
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
