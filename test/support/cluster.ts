import { execFileSync } from 'node:child_process';
import { once } from 'node:events';
import { chownSync, existsSync, mkdtempSync, readdirSync, rmSync, writeFileSync } from 'node:fs';
import { createServer } from 'node:net';
import { tmpdir } from 'node:os';
import { delimiter, join } from 'node:path';
import pg from 'pg';

const NOBODY = 65534;

export async function freePort() {
  const probe = createServer();
  await once(probe.listen(0, '127.0.0.1'), 'listening');
  const { port } = probe.address();
  await once(probe.close(), 'close');
  return port;
}

export function findPostgres() {
  const debian = '/usr/lib/postgresql';
  const versions = existsSync(debian) ? readdirSync(debian).map((version) => join(debian, version, 'bin')) : [];
  return [...process.env.PATH.split(delimiter), ...versions.reverse()].find((folder) =>
    ['initdb', 'pg_basebackup'].every((program) => existsSync(join(folder, program))),
  );
}

/** A folder for a server's files, and the user to run it as: database servers refuse to run as root. */
export function serverFolder() {
  const folder = mkdtempSync(join(tmpdir(), 'gimlet-server-'));
  const user = process.getuid?.() === 0 ? { uid: NOBODY, gid: NOBODY } : {};
  if (user.uid) chownSync(folder, NOBODY, NOBODY);
  return { folder, user };
}

/** A scratch PostgreSQL on loopback: a new one, or a standby of another. `files` go in its folder. */
export async function startCluster({ standbyOf, files = {} } = {}) {
  const programs = findPostgres();
  if (!programs) throw new Error('Install PostgreSQL 15 or later, or set TEST_DATABASE_URL.');
  const { folder, user } = serverFolder();
  const run = (program, ...args) =>
    execFileSync(join(programs, program), ['-D', folder, ...args], { ...user, cwd: folder, stdio: 'pipe' });
  const port = await freePort();
  const options = `-p ${port} -c listen_addresses=127.0.0.1 -c unix_socket_directories='' -c max_connections=300`;
  let running = false;

  const cluster = {
    url: `postgresql://postgres@127.0.0.1:${port}/postgres`,
    start() {
      run('pg_ctl', '-o', options, '-l', join(folder, 'log'), '-w', 'start');
      running = true;
    },
    /** Without a checkpoint, as a crash would. */
    stop() {
      if (running) run('pg_ctl', '-m', 'immediate', '-w', 'stop');
      running = false;
    },
    remove() {
      cluster.stop();
      rmSync(folder, { recursive: true, force: true });
    },
  };
  // A language's collation, so that any sort which depends on it shows.
  const locale = '-E UTF8 --locale=C --locale-provider=icu --icu-locale=en-US'.split(' ');
  if (standbyOf) run('pg_basebackup', '-d', standbyOf, '--write-recovery-conf', '--checkpoint=fast', '--no-sync');
  else run('initdb', '-U', 'postgres', '-A', 'trust', '--no-sync', ...locale);
  for (const [name, content] of Object.entries(files)) {
    writeFileSync(join(folder, name), content, { mode: 0o600 });
    if (user.uid) chownSync(join(folder, name), NOBODY, NOBODY);
  }
  cluster.start();
  return cluster;
}

const pools = new Map();

/** A new connection costs more than most statements, so those that leave their session as it was share one. */
export async function onPostgres(url, statement) {
  if (/^(SELECT|(CREATE|ALTER|DROP) DATABASE) /.test(statement)) {
    const options = { connectionString: url, idleTimeoutMillis: 2000, allowExitOnIdle: true };
    if (!pools.has(url))
      pools.set(
        url,
        new pg.Pool(options).on('error', () => {}),
      );
    return (await pools.get(url).query(statement)).rows;
  }
  const client = new pg.Client(url);
  await client.connect();
  try {
    return (await client.query(statement)).rows;
  } finally {
    await client.end();
  }
}
