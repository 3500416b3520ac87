import { PGlite } from '@electric-sql/pglite';
import { pg_trgm } from '@electric-sql/pglite/contrib/pg_trgm';
import { readModels } from '../models/read.ts';
import { sqlToReach } from './engine.ts';
import { catalogueAdapter } from './pglite-adapter.ts';
import { postgresParts } from './postgres-parts.ts';
import { replay, tryDraft, type Written } from './replay.ts';
import { IS_UPKEEP, joined, READ_COUNTERS, upkeep } from './upkeep.ts';

/** A shop without `pg_trgm` has no search indexes to drop. */
const PARTS = `
  SELECT tgname, format('DROP TRIGGER "%s" ON %s;', tgname, tgrelid::regclass) FROM pg_trigger
  UNION ALL
  SELECT indexname, format('DROP INDEX IF EXISTS "%s";', indexname) FROM pg_indexes WHERE schemaname = 'public'`;

const BYTEWISE = `SELECT table_name || '.' || column_name FROM information_schema.columns
  WHERE table_schema = 'public' AND collation_name = 'C'`;

async function draftOn(database: PGlite, text: string): Promise<string> {
  const rowsOf = async (query: string): Promise<[string, string][]> =>
    (await database.query<[string, string]>(query, [], { rowMode: 'array' })).rows;
  const models = readModels(text);
  const parts = new Map((await rowsOf(PARTS)).filter(([name]) => IS_UPKEEP.test(name)));
  const { before, after } = upkeep(models, postgresParts, { parts, counters: (await rowsOf(READ_COUNTERS)).flat() });
  const bytewise = (await rowsOf(BYTEWISE)).flat();
  const collations = models.flatMap(({ name, bytewise: columns }) =>
    columns
      .filter((column) => !bytewise.includes(`${name}.${column}`))
      .map((column) => `ALTER TABLE "${name}" ALTER COLUMN "${column}" TYPE TEXT COLLATE "C";`),
  );

  // Prisma would drop the search indexes, which no model describes, so it is not shown them.
  await database.exec(`BEGIN; ${[...parts.values()].join(' ')}`);
  const changes = await sqlToReach('postgresql', text, { adapter: catalogueAdapter(database) });
  await database.exec('ROLLBACK');
  // A migration is one transaction already.
  return joined(before, [changes.replace(/^(BEGIN|COMMIT);\n?/gm, '')], collations, after);
}

/** The SQL that takes these migrations' database to the models. PGlite is PostgreSQL in this process. */
export async function draftPostgres(migrations: Written[], models: string): Promise<string> {
  const database = await PGlite.create({ extensions: { pg_trgm } });
  const run = (sql: string): Promise<unknown> => database.exec(sql);
  try {
    await replay('PostgreSQL', migrations, run);
    const sql = await draftOn(database, models);
    await tryDraft('PostgreSQL', sql, run);
    return sql;
  } finally {
    await database.close();
  }
}
