import { execFileSync, spawn } from 'node:child_process';
import { once } from 'node:events';
import { chownSync, existsSync, readFileSync, rmSync, writeFileSync } from 'node:fs';
import { delimiter, join } from 'node:path';
import { setTimeout as sleep } from 'node:timers/promises';
import { createConnection } from 'mariadb';
import { connectFirst } from '../../src/db/mariadb/connect.ts';
import { migrateMariaDb } from '../../src/db/mariadb/migrate.ts';
import { freePort, serverFolder } from './cluster.ts';

export const findMariaDb = (program = 'mariadbd') =>
  [...process.env.PATH.split(delimiter), '/usr/sbin'].map((folder) => join(folder, program)).find(existsSync);

/** The defaults that would do the most harm, so that any answer which depends on one shows. */
const UNKIND = [
  '--character-set-server=latin1',
  '--collation-server=latin1_swedish_ci',
  '--skip-character-set-client-handshake',
  '--default-time-zone=+08:00',
  '--sql-mode=NO_BACKSLASH_ESCAPES,EMPTY_STRING_IS_NULL,PAD_CHAR_TO_FULL_LENGTH,HIGH_NOT_PRECEDENCE',
  '--default-storage-engine=MyISAM',
  '--innodb-default-row-format=compact',
  '--transaction-isolation=READ-UNCOMMITTED',
  '--autocommit=0',
  '--completion-type=CHAIN',
  '--auto-increment-increment=3',
  '--max-sort-length=64',
  '--sort-buffer-size=16K',
  '--sql-safe-updates',
];

/** A scratch MariaDB on loopback. `files` go in its folder, which is where it looks for any that `options` name. */
export async function startMariaDb({ options = UNKIND, files = {} } = {}) {
  if (!findMariaDb()) throw new Error('Install MariaDB 10.11 or later, or set TEST_MARIADB_URL.');
  const { folder, user } = serverFolder();
  const basics = ['--no-defaults', `--datadir=${folder}`, `--tmpdir=${folder}`, '--innodb-use-native-aio=0'];
  const install = ['--auth-root-authentication-method=normal', '--skip-test-db'];
  execFileSync(findMariaDb('mariadb-install-db'), [...basics, ...install], { ...user, cwd: folder, stdio: 'pipe' });
  for (const [name, content] of Object.entries(files)) {
    writeFileSync(join(folder, name), content, { mode: 0o600 });
    if (user.uid) chownSync(join(folder, name), user.uid, user.gid);
  }
  const port = await freePort();
  const listening = [
    `--port=${port}`,
    '--bind-address=127.0.0.1',
    `--socket=${folder}/socket`,
    '--max-connections=300',
  ];
  let child: ReturnType<typeof spawn> | undefined;

  const server = {
    url: `mysql://root@127.0.0.1:${port}/mysql`,
    socket: join(folder, 'socket'),
    async start() {
      const args = [...basics, ...listening, '--log-error=log.err', ...options];
      child = spawn(findMariaDb(), args, { ...user, cwd: folder, stdio: 'ignore' });
      const isUp = () =>
        createConnection({ socketPath: server.socket, user: 'root' }).then(
          (connection) => connection.end().then(() => true),
          () => false,
        );
      while (!(await isUp())) {
        if (child.exitCode !== null) throw new Error(readFileSync(join(folder, 'log.err'), 'utf8'));
        await sleep(50);
      }
    },
    /** As a crash would. */
    async stop() {
      const running = child;
      child = undefined;
      if (running?.kill('SIGKILL')) await once(running, 'exit');
    },
    async remove() {
      await server.stop();
      rmSync(folder, { recursive: true, force: true });
    },
  };
  await server.start();
  return server;
}

/** A session that reads SQL and gives times as the other databases do. */
export async function connectMariaDb(url) {
  const connection = await createConnection({
    ...loginOf(url),
    multipleStatements: true,
    connectTimeout: 20_000,
    typeCast: (field, next) => (field.type === 'DATETIME' ? (next()?.replace(' ', 'T').concat('Z') ?? null) : next()),
    dateStrings: true,
  });
  connection.on('error', () => {});
  await connection.query(`SET NAMES utf8mb4 COLLATE utf8mb4_nopad_bin, autocommit = 1, completion_type = 0,
    sql_mode = 'ANSI_QUOTES,PIPES_AS_CONCAT,STRICT_ALL_TABLES', sql_safe_updates = 0, auto_increment_increment = 1,
    max_recursive_iterations = 1000000, max_sort_length = 4096, sort_buffer_size = 2097152, tx_isolation = 'READ-COMMITTED'`);
  return connection;
}

export function loginOf(url) {
  const { hostname, port, username, password, pathname } = new URL(url);
  return { host: hostname, port: Number(port), user: username, password, database: pathname.slice(1) };
}

export async function onMariaDb(url, statement) {
  const connection = await connectMariaDb(url);
  try {
    const result = await connection.query(statement);
    return Array.isArray(result) ? [...result] : [];
  } finally {
    await connection.end();
  }
}

/** As a version would that had these migrations. */
export async function migrateWith({ settings }, migrations) {
  const options = { url: settings.databaseUrl, stallTimeout: 4, onProgress() {} };
  const { connection } = await connectFirst(options, () => {});
  return migrateMariaDb(connection, migrations, options).finally(() => connection.close());
}
