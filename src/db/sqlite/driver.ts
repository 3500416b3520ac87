import { statSync } from 'node:fs';
import { type DatabaseOptions, type Driver, pollRevision, TRANSACTION_OPTIONS } from '../driver.ts';
import { directReads, sqliteBulk } from './bulk.ts';
import { connectSqlite } from './client.ts';
import { CommitCount } from './commit-count.ts';
import { sqliteDialect } from './dialect.ts';
import { prepareFile, watchIdentity } from './file.ts';
import { Committer } from './large-commits.ts';
import type { Connection } from './library.ts';
import { LongReads } from './long-reads.ts';
import { searchCandidates } from './search.ts';
import { withStatementCache } from './statements.ts';

/** Checking a larger file would hold up the start. Its damage is found by the first statement that meets it. */
const MAX_CHECKED_BYTES = 32 * 1024 * 1024;

// A busy time-out blocks the event loop, so the write queue does the waiting instead.
const WRITER_PRAGMAS = ['busy_timeout = 0', 'synchronous = FULL', 'foreign_keys = ON', 'journal_size_limit = 67108864'];
const READER_PRAGMAS = ['busy_timeout = 25', 'query_only = ON'];

const corrupt = (message: string): Error => Object.assign(new Error(message), { code: 'SQLITE_CORRUPT' });

function damageIn(connection: Connection): unknown {
  try {
    const verdict = String(connection.pragma('quick_check(1)', { simple: true }));
    return verdict === 'ok' ? undefined : corrupt(verdict);
  } catch (error) {
    return error;
  }
}

/**
 * The adapter runs all of a client's queries on one connection, so a read would join another request's
 * open transaction. Reads therefore get a client of their own.
 */
export async function openSqlite(
  file: string,
  options: DatabaseOptions,
  onError: (error: unknown) => void,
): Promise<Driver> {
  const migration = await prepareFile(file, options);
  const statements = { onError, plain: options.plain };
  const writer = await connectSqlite(file, WRITER_PRAGMAS, statements);
  const longReads = options.plain ? undefined : new LongReads(file);
  const reader = await connectSqlite(file, READER_PRAGMAS, { ...statements, detour: longReads });
  if (statSync(file).size <= MAX_CHECKED_BYTES) onError(damageIn(reader.connection));
  const isInPlace = watchIdentity(file);
  async function check(): Promise<void> {
    if (isInPlace()) return;
    const error = corrupt('The file has been deleted, replaced or emptied');
    onError(error);
    throw error;
  }
  const control = (sql: string): unknown => writer.cached.prepare(sql).bind([]).run();
  const commits = new CommitCount(writer.connection);
  const committer = new Committer(file, writer.connection, async (sql) => longReads?.onThread(sql));
  const dataVersion = reader.connection.prepare<[], number>('PRAGMA data_version').safeIntegers(false).pluck();
  const revision = async (): Promise<number> => Number(dataVersion.get());

  return {
    reader: reader.prisma,
    migration,
    revision,
    commitsNoticed: () => commits.atLeast(),
    readDirectly: directReads(withStatementCache(reader.connection, statements)),
    patiently: longReads?.patiently,
    check,
    dialect: sqliteDialect,
    bulk: (tx) => sqliteBulk(writer.cached, tx),
    watch: (wake) => pollRevision(revision, wake),

    narrowSearch(table, words) {
      try {
        return searchCandidates(reader.connection, table, words);
      } catch (error) {
        onError(error);
        throw error;
      }
    },

    async transaction(work) {
      await check();
      // All of the writer's calls share its one connection, so Prisma's own transaction would only add its cost.
      control('BEGIN IMMEDIATE');
      try {
        commits.atLeast();
        committer.begin();
        const result = await work(writer.prisma);
        await committer.commit(() => {
          control('COMMIT');
          commits.addOwn();
        });
        return result;
      } finally {
        if (writer.connection.inTransaction) writer.connection.exec('ROLLBACK');
      }
    },

    async snapshot(work) {
      const { prisma } = await connectSqlite(file, READER_PRAGMAS, statements);
      return prisma.$transaction(work, TRANSACTION_OPTIONS).finally(() => prisma.$disconnect());
    },

    async close() {
      await longReads?.close();
      await reader.prisma.$disconnect();
      await writer.prisma.$disconnect();
    },
  };
}
