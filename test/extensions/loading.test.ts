import { once } from 'node:events';
import { existsSync, readFileSync } from 'node:fs';
import { join } from 'node:path';
import { expect, onTestFinished, test } from 'vitest';
import { startServer } from '../../src/index.ts';
import { projectWith } from '../support/checkout.ts';
import { clientOf } from '../support/client.ts';
import { folderWith } from '../support/place.ts';
import { gimlet, spawnShop } from '../support/program.ts';
import { openShop } from '../support/shop.ts';

const moduleFor = (name) => `import { defineExtension } from 'gimlet-api';
setInterval(() => {}, 1000);
export default defineExtension({
  schema: (builder) => builder.queryField('${name}', (t) => t.string({ access: 'VISITOR', resolve: () => '${name}' })),
});`;

const get = { method: 'GET', path: '/mine', access: 'VISITOR', handle() {} };
const field = (type, name, options) => ({
  schema: (builder) => builder.objectField(type, name, (t) => t.field({ type: 'String', resolve() {}, ...options })),
});

test("two servers in one process do not see each other's extensions", async () => {
  const extensionFor = (name) => ({
    ...field('Album', name, { resolve: () => name }),
    routes: [{ ...get, path: `/${name}` }],
    rules: { albumDelete: () => name },
  });
  const servers = await Promise.all(
    [extensionFor('one'), [extensionFor('two')], undefined].map((extend) => startServer({ sample: true, extend })),
  );
  for (const { close } of servers) onTestFinished(close);
  const seen = [];
  for (const shop of servers.map(({ url }) => clientOf(url))) {
    const has = async (name) => [
      !(await shop.codeOf(`{ album(id: 1) { ${name} } }`)),
      (await shop.get(`/${name}`)).status,
    ];
    seen.push([await has('one'), await has('two'), (await shop.http('DELETE', '/albums/1')).text.match(/one|two/g)]);
  }
  expect(seen).toEqual([
    [[true, 204], [false, 404], ['one']],
    [[false, 404], [true, 204], ['two']],
    [[false, 404], [false, 404], null],
  ]);
});

test.for([
  [{ rotes: [] }, 'it has the unknown key "rotes", where it may have: name, plugins, schema, routes, rules, onChange.'],
  [() => ({}), 'it must be an object'],
  [{ plugins: [() => {}] }, 'plugins[0] must be a plugin object'],
  [{ routes: [{ ...get, access: undefined }] }, 'routes[0].access must be one of: VISITOR,'],
  [{ routes: [{ ...get, acess: 'ADMIN' }] }, 'routes[0] has the unknown key "acess"'],
  [{ routes: [{ ...get, path: '/a/*rest' }] }, 'routes[0].path must be a path such as'],
  [{ routes: [{ ...get, path: '/albums/:id(^a)' }] }, 'routes[0].path must be a path such as'],
  [{ onChange() {} }, 'it needs a name'],
  [field('Album', 'mine', { acess: 'ADMIN' }), 'Album.mine has the unknown key "acess"'],
  [
    { schema: (builder) => builder.objectType('Box', { access: 'ADMIN', fields: (t) => ({ a: t.exposeInt('a') }) }) },
    'access belongs on the fields of Box',
  ],
  [{ routes: [{ ...get, path: '/albums/:name' }] }, 'there is already a route for GET /albums/:id.'],
  [[{ routes: [get] }, { routes: [get] }], 'number 2 cannot be used: there is already a route for GET /mine.'],
  [{ rules: { albumCraete() {} } }, 'a rule for albumCraete, which is not'],
  [field('Album', 'title'), 'Duplicate field title on Album'],
  [field('Query', 'albums'), 'Duplicate field albums on Query'],
  [[field('Album', 'mine'), field('Album', 'mine')], 'number 2 cannot be used: Duplicate field mine on Album'],
  [{ schema: (builder) => builder.enumType('Album', { values: ['A'] }) }, 'Another type with name Album'],
  [field('Albun', 'mine'), 'Albun'],
  [field('Album', 'mine', { access: 'OWNER' }), 'access of Album.mine must be one of'],
  [field('AlbumConnection', 'mine'), 'AlbumConnection takes no more fields'],
  [field('Album', 'mine', { type: 'AlbumConnection' }), 'Album.mine cannot be of the type AlbumConnection'],
  [{ schema: (builder) => builder.unionType('Hit', { types: ['Album'] }) }, 'Use Node'],
  [[{ name: 'a' }, { name: 'a' }], 'another has its name'],
])('a faulty extension (%#) stops the start in one line', async ([extend, cause]) => {
  const { message } = await openShop({ extend }).then(
    () => ({}),
    (error) => error,
  );
  expect(message).toMatch(/^The extension [^\n]+ cannot be used: [^\n]+$/);
  expect(message).toContain(cause);
});

test('a plugin that fails as it starts stops the start in one line', async () => {
  const onPluginInit = () => JSON.parse('');
  await expect(openShop({ extend: { plugins: [{ onPluginInit }] } })).rejects.toThrow(
    /^A plugin failed to start: [^\n]+$/,
  );
});

test.for([
  ['absent.mjs', 'there is no such file'],
  ['syntax.mjs', '"node --check syntax.mjs" shows where'],
  ['throws.mjs', 'one two (line 2).'],
  ['imports.mjs', "Cannot find package 'left-pad'"],
  ['named.mjs', 'it has no default export'],
])('%s stops the command in one line', async ([file, cause]) => {
  const cwd = folderWith({
    'syntax.mjs': 'export default {',
    'throws.mjs': '\nthrow new Error("one\\ntwo");',
    'imports.mjs': 'import "left-pad";',
    'named.mjs': 'export const routes = [];',
  });
  const { status, stderr } = await gimlet(['serve', '--port', '0', '--extend', file], { cwd });
  expect([status, stderr]).toEqual([
    1,
    expect.stringMatching(new RegExp(`^The extension ${file} cannot be used: [^\\n]+\\n$`)),
  ]);
  expect(stderr).toContain(cause);
});

test('extensions come from flags, or else from GIMLET_EXTEND, in every worker', async () => {
  const cwd = projectWith({ 'one.mjs': moduleFor('one'), 'two.mjs': moduleFor('two') });
  const fromSetting = await spawnShop({ cwd, env: { GIMLET_EXTEND: 'one.mjs, two.mjs' }, args: ['--workers', '2'] });
  expect((await fromSetting.graphql('{ one two }')).data).toEqual({ one: 'one', two: 'two' });
  expect((await fromSetting.stop()).status).toBe(0);
  const fromFlag = await spawnShop({
    cwd,
    env: { GIMLET_EXTEND: 'one.mjs' },
    args: ['--extend', join(cwd, 'two.mjs')],
  });
  expect([await fromFlag.codeOf('{ one }'), await fromFlag.ask('{ two }')]).toEqual(['BAD_USER_INPUT', 'two']);
  expect(fromFlag.output.stderr).toBe('Warning: --extend wins over GIMLET_EXTEND, so this is not loaded: one.mjs\n');
});

test('gimlet schema prints the schema with just what extensions add, and needs no store', async () => {
  const cwd = projectWith({ 'one.mjs': moduleFor('one') });
  const released = readFileSync(new URL('../../schema.graphql', import.meta.url), 'utf8');
  expect(await gimlet(['schema'], { cwd })).toEqual({ status: 0, stdout: released, stderr: '' });
  const { stdout } = await gimlet(['schema', '--extend', 'one.mjs'], { cwd });
  expect(stdout.split('  one: String!\n')).toHaveLength(2);
  expect(stdout.replace('  one: String!\n', '')).toBe(released);
  expect(existsSync(join(cwd, 'data'))).toBe(false);
});

test('startServer warns of an unknown option', async () => {
  const warning = once(process, 'warning');
  onTestFinished((await startServer({ prot: 1 })).close);
  expect((await warning)[0].message).toBe('startServer has no option "prot", so it is ignored.');
});

test('an instance of a class keeps its methods', async () => {
  class Greeter {
    #word = 'Hello';
    schema(builder) {
      builder.queryField('word', (t) => t.string({ access: 'VISITOR', resolve: () => this.#word }));
    }
  }
  expect(await (await openShop({ extend: new Greeter() })).ask('{ word }')).toBe('Hello');
});

test('the start warns of a root field that is closed to all', async () => {
  const cwd = projectWith({ 'one.mjs': moduleFor('one').replace("access: 'VISITOR',", '') });
  const shop = await spawnShop({ cwd, args: ['--extend', 'one.mjs'] });
  expect(shop.logs().filter(({ level }) => level === 'warn')).toMatchObject([
    { msg: 'Query.one names no access, so it is closed to all.' },
  ]);
});
