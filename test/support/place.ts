import { randomUUID } from 'node:crypto';
import { mkdirSync, mkdtempSync, rmSync, writeFileSync } from 'node:fs';
import { tmpdir } from 'node:os';
import { dirname, join } from 'node:path';
import pg from 'pg';
import { onTestFinished } from 'vitest';
import { Sqlite } from '../../src/db/sqlite/library.ts';
import { onPostgres } from './cluster.ts';

/** Set by `npm run test:postgres`, which runs this same suite on PostgreSQL. */
export const POSTGRES = process.env.GIMLET_TEST_POSTGRES;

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

export async function postgresPlace(server = POSTGRES) {
  const dataDir = scratchFolder();
  const name = `gimlet_${randomUUID().replaceAll('-', '')}`;
  await onPostgres(server, `CREATE DATABASE ${name}`);
  onTestFinished(() => onPostgres(server, `DROP DATABASE ${name} WITH (FORCE)`));
  await onPostgres(server, `ALTER DATABASE ${name} SET timezone = 'Asia/Shanghai'`);
  const databaseUrl = Object.assign(new URL(server), { pathname: name }).href;
  const secret = 'a-secret-that-only-the-tests-use-0123456789';
  return {
    settings: { dataDir, databaseUrl, secret },
    env: { GIMLET_DATA_DIR: dataDir, DATABASE_URL: databaseUrl, GIMLET_SECRET: secret },
    sql: (statement) => onPostgres(databaseUrl, statement),
    async lock() {
      const client = new pg.Client(databaseUrl);
      await client.connect();
      await client.query(`BEGIN; UPDATE "Counter" SET "value" = "value" WHERE "name" = 'revision'`);
      return () => client.end();
    },
  };
}

/** An empty data folder and database, which are removed when the test ends. */
export async function newPlace() {
  return POSTGRES ? postgresPlace() : sqlitePlace();
}
