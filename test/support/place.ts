import { randomUUID } from 'node:crypto';
import { mkdirSync, mkdtempSync, rmSync, writeFileSync } from 'node:fs';
import { tmpdir } from 'node:os';
import { dirname, join } from 'node:path';
import pg from 'pg';
import { onTestFinished } from 'vitest';
import { Sqlite } from '../../src/db/sqlite/library.ts';
import { findPostgres, onPostgres, startCluster } from './cluster.ts';
import { connectMariaDb, findMariaDb, onMariaDb, startMariaDb } from './mariadb.ts';

/** Set by `npm run test:postgres`, which runs this same suite on PostgreSQL. */
export const POSTGRES = process.env.GIMLET_TEST_POSTGRES;
/** Set by `npm run test:mariadb`. */
export const MARIADB = process.env.GIMLET_TEST_MARIADB;
export const ON_SERVER = Boolean(POSTGRES || MARIADB);
export const PROVIDER = POSTGRES ? 'postgresql' : MARIADB ? 'mariadb' : 'sqlite';

export function scratchFolder() {
  const folder = mkdtempSync(join(tmpdir(), 'gimlet-test-'));
  onTestFinished(() => rmSync(folder, { recursive: true, force: true }));
  return folder;
}

/** A scratch folder with these texts, by their paths. */
export function folderWith(files) {
  const folder = scratchFolder();
  for (const [name, text] of Object.entries(files)) {
    mkdirSync(dirname(join(folder, name)), { recursive: true });
    writeFileSync(join(folder, name), text);
  }
  return folder;
}

export function sqlitePlace() {
  const dataDir = scratchFolder();
  const file = join(dataDir, 'gimlet.db');
  return {
    file,
    settings: { dataDir },
    env: { GIMLET_DATA_DIR: dataDir },
    async sql(statement) {
      const connection = new Sqlite(file);
      try {
        const prepared = connection.prepare(statement);
        return prepared.reader ? prepared.all() : [prepared.run()];
      } finally {
        connection.close();
      }
    },
    /** Holds the write lock as another process would, until the returned function is called. */
    async lock() {
      const connection = new Sqlite(file);
      connection.exec('BEGIN IMMEDIATE');
      return async () => connection.close();
    },
  };
}

const HOLD_LOCK = `BEGIN; UPDATE "Counter" SET "value" = "value" WHERE "name" = 'revision'`;

/** A data folder, and the URL of a database that is still to be created. */
function placeOn(server) {
  const dataDir = scratchFolder();
  const name = `gimlet_${randomUUID().replaceAll('-', '')}`;
  const databaseUrl = Object.assign(new URL(server), { pathname: name }).href;
  const secret = 'a-secret-that-only-the-tests-use-0123456789';
  return {
    name,
    settings: { dataDir, databaseUrl, secret },
    env: { GIMLET_DATA_DIR: dataDir, DATABASE_URL: databaseUrl, GIMLET_SECRET: secret },
  };
}

export async function postgresPlace(server = POSTGRES) {
  const place = placeOn(server);
  const { name, settings } = place;
  await onPostgres(server, `CREATE DATABASE ${name} STRATEGY FILE_COPY`);
  onTestFinished(() => onPostgres(server, `DROP DATABASE ${name} WITH (FORCE)`));
  await onPostgres(server, `ALTER DATABASE ${name} SET timezone = 'Asia/Shanghai'`);
  return {
    ...place,
    sql: (statement) => onPostgres(settings.databaseUrl, statement),
    async lock() {
      const client = new pg.Client(settings.databaseUrl);
      await client.connect();
      await client.query(HOLD_LOCK);
      return () => client.end();
    },
  };
}

export async function mariaDbPlace(server = MARIADB) {
  const place = placeOn(server);
  const { name, settings } = place;
  await onMariaDb(server, `CREATE DATABASE ${name}`);
  onTestFinished(async () => {
    const left = await onMariaDb(server, `SELECT id FROM information_schema.processlist WHERE db = '${name}'`);
    // One may end by itself meanwhile.
    for (const { id } of left) await onMariaDb(server, `KILL ${id}`).catch(() => {});
    await onMariaDb(server, `DROP DATABASE ${name}`);
  });
  return {
    ...place,
    sql: (statement) => onMariaDb(settings.databaseUrl, statement),
    async lock() {
      const connection = await connectMariaDb(settings.databaseUrl);
      await connection.query(HOLD_LOCK);
      return () => connection.end();
    },
  };
}

/** An empty data folder and database, which are removed when the test ends. */
export async function newPlace() {
  return POSTGRES ? postgresPlace() : MARIADB ? mariaDbPlace() : sqlitePlace();
}

/** False where a URL names the server, and its programs are not on this machine. */
export const CAN_START_SERVER = Boolean(MARIADB ? findMariaDb() : findPostgres());

/** A place on a server of the test's own, which it may stop. */
export async function placeOnOwnServer({ start = MARIADB ? startMariaDb : startCluster, ...options } = {}) {
  const server = await start(options);
  onTestFinished(server.remove);
  return { server, place: await (start === startCluster ? postgresPlace : mariaDbPlace)(server.url) };
}

/** A FROM of the numbers `i` in a range. */
export const numbersIn = (first, last) =>
  `(WITH RECURSIVE n(i) AS (SELECT ${first} UNION ALL SELECT i + 1 FROM n WHERE i < ${last}) SELECT i FROM n) numbers`;
