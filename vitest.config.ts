import { createRequire } from 'node:module';
import { defineConfig } from 'vitest/config';

const MAIN = 'test/{,cli/,db/,extensions/,features/**/,fuzz/,graphql/,rest/,server/,transfer/}*.test.ts';

export default defineConfig({
  // Vite would give the source graphql's ES build, while the libraries load its CommonJS one.
  resolve: { alias: [{ find: /^graphql$/, replacement: createRequire(import.meta.url).resolve('graphql') }] },
  test: {
    // All but the first need more than Node, so each has a command of its own.
    projects: [
      { name: 'main', include: [MAIN] },
      { name: 'postgres', include: [MAIN, 'test/postgres/*.test.ts'], globalSetup: 'test/postgres/set-up.ts' },
      { name: 'mariadb', include: [MAIN, 'test/mariadb/*.test.ts'], globalSetup: 'test/mariadb/set-up.ts' },
      ...['browser', 'clients', 'package'].map((name) => ({ name, include: [`test/${name}/*.test.ts`] })),
    ].map((test) => ({ extends: true, test })),
    testTimeout: 60_000,
    hookTimeout: 60_000,
    expect: { poll: { timeout: 20_000, interval: 25 } },
    isolate: false,
    maxWorkers: 2,
  },
});
