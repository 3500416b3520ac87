import { execFileSync } from 'node:child_process';
import { once } from 'node:events';
import { chownSync, existsSync, mkdtempSync, readdirSync, rmSync } from 'node:fs';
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
    existsSync(join(folder, 'initdb')),
  );
}

/** A scratch PostgreSQL on loopback. */
export async function startCluster() {
  const programs = findPostgres();
  if (!programs) throw new Error('Install PostgreSQL 15 or later, or set TEST_DATABASE_URL.');
  const folder = mkdtempSync(join(tmpdir(), 'gimlet-postgres-'));
  // PostgreSQL refuses to run as root.
  const user = process.getuid?.() === 0 ? { uid: NOBODY, gid: NOBODY } : {};
  if (user.uid) chownSync(folder, NOBODY, NOBODY);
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
  run(
    'initdb',
    '-U',
    'postgres',
    '-A',
    'trust',
    '-E',
    'UTF8',
    '--no-sync',
    '--locale=C',
    '--locale-provider=icu',
    '--icu-locale=en-US',
  );
  cluster.start();
  return cluster;
}

export async function onPostgres(url, statement) {
  const client = new pg.Client(url);
  await client.connect();
  try {
    return (await client.query(statement)).rows;
  } finally {
    await client.end();
  }
}
