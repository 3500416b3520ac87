import { execFile, spawn } from 'node:child_process';
import { randomBytes } from 'node:crypto';
import { once } from 'node:events';
import { readdirSync, readFileSync } from 'node:fs';
import { join } from 'node:path';
import { promisify } from 'node:util';
import { expect, onTestFinished, test } from 'vitest';
import { bearing, PASSWORD, signIn } from '../support/accounts.ts';
import { clientOf, multipart } from '../support/client.ts';
import { freePort } from '../support/cluster.ts';
import { TRANSPORTS, watchChanges } from '../support/live.ts';
import { folderWith, scratchFolder } from '../support/place.ts';
import { BIN, gimlet, spawnShop } from '../support/program.ts';

const run = promisify(execFile);

/** A file of examples/deploy, with this test's ports and paths in the place of the server's. */
function example(name, replacements) {
  let text = readFileSync(new URL(`../../examples/deploy/${name}`, import.meta.url), 'utf8');
  for (const [theirs, ours] of Object.entries(replacements)) {
    expect(text).toContain(theirs);
    text = text.replaceAll(theirs, ours);
  }
  return text;
}

/** On loopback alone. Any certificate is from its own authority, so it fetches none. */
const OFFLINE =
  '{\nadmin off\ndefault_bind 127.0.0.1\nauto_https disable_redirects\nlocal_certs\nskip_install_trust\n}\n';

async function startCaddy(name, site, port) {
  const home = folderWith({ Caddyfile: OFFLINE + example(name, { 'shop.example {': `${site} {`, 8080: port }) });
  const caddy = spawn('caddy', ['run'], { cwd: home, env: { PATH: process.env.PATH, HOME: home } });
  onTestFinished(() => caddy.kill('SIGKILL') && once(caddy, 'exit'));
  let log = '';
  caddy.stderr.on('data', (text) => {
    log += text;
  });
  await expect
    .poll(() => log)
    .toContain(site.startsWith('https') ? 'certificate obtained' : 'serving initial configuration');
  return join(home, '.local/share/caddy/pki/authorities/local/root.crt');
}

/** The example's settings and Caddy file, with an administrator, as the manual sets them up. */
async function goLive(caddyfile, scheme, prefix = '') {
  const [port, site] = [await freePort(), `${scheme}://127.0.0.1:${await freePort()}`];
  const [data, backups] = [scratchFolder(), scratchFolder()];
  const paths = { 'https://shop.example': site + prefix, '/var/lib/gimlet': data, '/var/backups/gimlet': backups };
  const options = { cwd: folderWith({ '.env': example('gimlet.env', paths) }), place: {} };
  await gimlet(['admin', 'create', '--email', 'owner@example.com'], { ...options, input: PASSWORD });
  const start = () => spawnShop({ ...options, args: ['--port', String(port)] });
  const [server, authority] = await Promise.all([start(), startCaddy(caddyfile, site, port)]);
  return { site, server, authority, backups, start, options };
}

test.for([
  ['Caddyfile', ''],
  ['Caddyfile.prefix', '/store'],
])('behind %s, uploads, event streams and WebSockets pass, and strangers cannot write', async ([caddyfile, prefix]) => {
  const { site } = await goLive(caddyfile, 'http', prefix);
  const visitor = clientOf(site + prefix);
  const owner = bearing(visitor, (await signIn(visitor, 'owner@example.com')).session);
  expect((await visitor.http('POST', '/albums', { title: 'Stranger' })).status).toBe(401);

  const content = randomBytes(20_000_000);
  const [{ url }] = (await owner.http('POST', '/upload', ...(await multipart([['file', [content, 'a']]])))).json.files;
  expect((await clientOf(site).get(url)).bytes.equals(content)).toBe(true);
  expect(await clientOf(site).get(url, { range: 'bytes=5-9' })).toMatchObject({
    status: 206,
    bytes: content.subarray(5, 10),
  });

  const feeds = await Promise.all(TRANSPORTS.map((transport) => watchChanges(transport, owner, ['ALBUM'])));
  for (let round = 0; round < 2; round++) {
    const { id } = await owner.create('Album');
    for (const feed of feeds) expect((await feed.next()).data.changes.nodeId).toBe(id);
  }
  for (const path of ['/admin/', '/shop/', '/blog']) expect((await visitor.get(path)).status, path).toBe(200);
  expect((await visitor.get('/admin')).headers.location).toBe(`${prefix}/admin/`);
});

test('over TLS, the shop is sound by its doctor, is backed up, and answers through a restart', async () => {
  const { site, server, authority, backups, start, options } = await goLive('Caddyfile', 'https');
  const curl = async (path) =>
    (await run('curl', ['-fsSi', '--noproxy', '*', '--cacert', authority, site + path])).stdout;
  expect(await curl('/ping')).toMatch(/^HTTP\/2 200.*strict-transport-security.*pong/s);
  expect((await server.get('/ping')).headers['keep-alive']).toBe('timeout=130');
  await expect.poll(() => readdirSync(backups)).toEqual([expect.stringMatching(/^gimlet-.*\.backup$/)]);
  const { status, stdout } = await gimlet(['doctor'], options);
  expect([status, stdout.match(/^(warning|PROBLEM) +\w+/gm)], stdout).toEqual([0, ['warning  Mail']]);

  expect(await server.stop()).toMatchObject({ status: 0, stderr: '' });
  const [answer] = await Promise.all([curl('/ping'), start()]);
  expect(answer).toContain('pong');
});

test('systemd finds no fault in the unit, and would find one', async () => {
  const unit = example('gimlet.service', { '/usr/bin/node': process.execPath, '/opt/gimlet/dist/cli/main.js': BIN });
  const complaintsOf = async (text) =>
    (
      await run('systemd-analyze', ['verify', join(folderWith({ 'gimlet.service': text }), 'gimlet.service')]).catch(
        (error) => error,
      )
    ).stderr;
  expect(await complaintsOf(unit)).toBe('');
  expect(await complaintsOf(unit.replace('ProtectHome', 'ProtectHomes'))).toContain('ProtectHomes');
});
