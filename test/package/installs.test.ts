import { execFile } from 'node:child_process';
import { cpSync, existsSync, readFileSync, writeFileSync } from 'node:fs';
import { join } from 'node:path';
import { fileURLToPath, pathToFileURL } from 'node:url';
import { promisify } from 'node:util';
import { expect, test } from 'vitest';
import { freePort } from '../support/cluster.ts';
import { scratchFolder } from '../support/place.ts';
import { gimlet, spawnShop } from '../support/program.ts';

const ROOT = fileURLToPath(new URL('../..', import.meta.url));
const TSC = join(ROOT, 'node_modules/.bin/tsc');
// Where no prebuilt SQLite driver can be fetched, each install compiles one.
const TIMEOUT = 30 * 60 * 1000;

/** As from a user's shell: npm passes this checkout's own settings on to its scripts. */
const env = Object.fromEntries(
  Object.entries(process.env).filter(
    ([name]) => !/^npm_(package|lifecycle|config_(local_prefix|allow))|^NODE_ENV$/.test(name),
  ),
);
const run = (cwd, program, ...args) =>
  promisify(execFile)(program, args, { cwd, env }).then(
    ({ stdout }) => stdout,
    ({ message, stdout }) => expect.fail(message + stdout),
  );

const SOURCES = {
  async 'npm pack'() {
    const folder = scratchFolder();
    const [{ filename }] = JSON.parse(await run(ROOT, 'npm', 'pack', '--json', '--pack-destination', folder));
    return join(folder, filename);
  },

  /** A repository of the working tree, so that changes need no commit to be tested. */
  async 'a git URL'() {
    const folder = scratchFolder();
    const files = (await run(ROOT, 'git', 'ls-files', '-z', '--cached', '--others', '--exclude-standard')).split('\0');
    for (const file of files.filter((name) => name && existsSync(join(ROOT, name))))
      cpSync(join(ROOT, file), join(folder, file));
    await run(folder, 'git', 'init');
    await run(folder, 'git', 'add', '.');
    await run(folder, 'git', '-c', 'user.name=Test', '-c', 'user.email=test@example.com', 'commit', '-qm', 'Copy');
    return `git+${pathToFileURL(folder)}`;
  },
};

const FRONT_END_TEST = `
import { type Server, startServer } from 'gimlet-api';

const server: Server = await startServer({ sample: true, maxPageSize: 50 });
console.log(await (await fetch(server.url + '/albums/2')).text());
await server.close();

// @ts-expect-error: there is no such setting
export const misspelt = () => startServer({ prot: 1 });
`;

/** With a plugin that is installed as the manual says. */
async function expectExtensible(app, bin) {
  const packages = ['graphql@16', '@graphql-yoga/plugin-disable-introspection@2', '@types/node@20'];
  await run(app, 'npm', 'install', '--loglevel', 'error', ...packages);
  cpSync(join(ROOT, 'test/package/shop.ts'), join(app, 'shop.ts'));
  await run(app, TSC, '--strict', '--module', 'nodenext', '--types', 'node', '--skipLibCheck', 'shop.ts');
  const env = { SENTRY_DSN: 'http://key@127.0.0.1:9/1' };
  const shop = await spawnShop({ bin, cwd: app, place: {}, env, args: ['--extend', 'shop.js'] });

  expect(await shop.ask('{ album(id: 2) { label } }')).toEqual({ label: 'JERU' });
  expect((await shop.http('POST', '/seckillskus/1/orders', { quantity: 3 })).json.data).toEqual(['Two at most']);
  expect(await shop.codeOf('{ __schema { description } }')).toBe('GRAPHQL_VALIDATION_FAILED');
  expect((await shop.get('/copies/graphql')).json).toEqual({ loaded: 1, isShared: true });
  expect(JSON.parse(await run(app, 'npm', 'query', '#graphql'))).toHaveLength(1);
  expect(await run(app, 'npx', 'gimlet', 'schema', '--extend', 'shop.js')).toContain('  label: String!');
  expect(shop.output.stdout).toContain('no error is reported until you run: npm install @sentry/node-core');
}

/** With the command that the error gives. */
async function expectMariaDbToLoad(app, bin) {
  const env = { DATABASE_URL: `mysql://shop@127.0.0.1:${await freePort()}/shop` };
  const complaint = async () => (await gimlet(['migrate'], { bin, cwd: app, env })).stderr;
  const [, packages] = /Run: npm install (.*)/.exec(await complaint());
  await run(app, 'npm', 'install', '--loglevel', 'error', ...packages.split(' '));
  expect(await complaint()).toMatch(/^Cannot open the MariaDB database.*ECONNREFUSED/);
}

test.for(Object.keys(SOURCES))(
  'installed from %s, the command, the function and an extension run',
  { timeout: TIMEOUT },
  async (source) => {
    const app = scratchFolder();
    writeFileSync(
      join(app, 'package.json'),
      JSON.stringify({ type: 'module', allowScripts: { 'better-sqlite3': true } }),
    );
    await run(app, 'npm', 'install', '--loglevel', 'error', await SOURCES[source]());
    for (const tool of ['prisma', '@prisma/engines', 'typescript', 'stripe', 'mariadb', 'react', 'gimlet-api/src'])
      expect(existsSync(join(app, 'node_modules', tool)), tool).toBe(false);

    const bin = join(app, 'node_modules/.bin/gimlet');
    const shop = await spawnShop({
      bin,
      cwd: app,
      place: {},
      args: ['--sample', '--storefront'],
    });
    expect((await shop.http('POST', '/seckillskus/1/orders')).json.data.status).toBe('PLACED');
    // Each of these loads a package on first use.
    for (const path of [
      '/graphql',
      '/favicon.ico',
      '/shop/views/basket.js',
      '/admin/',
      '/admin/licences.md',
      '/swagger/swagger-ui.css',
      '/albums?format=protobuf',
      '/blog/content/how-to-clean-a-record',
    ])
      expect((await shop.get(path, { accept: 'text/html' })).status, path).toBe(200);
    expect(await shop.stop()).toMatchObject({ status: 0, stderr: '' });
    expect(await run(app, 'npx', 'gimlet', 'export', 'albums')).toContain('Blue Train');

    const env = {
      GIMLET_STRIPE_KEY: 'sk_test_a',
      GIMLET_STRIPE_WEBHOOK_SECRET: 'whsec_a',
      GIMLET_STRIPE_URL: shop.url,
    };
    expect((await gimlet(['serve', '--port', '0'], { bin, cwd: app, env })).stderr).toContain('npm install stripe');

    await expectMariaDbToLoad(app, bin);

    const shipped = await run(app, process.execPath, '-p', "require.resolve('gimlet-api/schema.graphql')");
    expect(readFileSync(shipped.trim(), 'utf8')).toBe(readFileSync(join(ROOT, 'schema.graphql'), 'utf8'));

    writeFileSync(join(app, 'main.ts'), FRONT_END_TEST);
    await run(app, TSC, '--strict', '--module', 'nodenext', 'main.ts');
    expect(JSON.parse(await run(app, process.execPath, 'main.js')).title).toBe('Jeru');

    await expectExtensible(app, bin);
  },
);
