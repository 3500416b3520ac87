// Writes the migration that takes each database from the existing migrations to the models.
import { mkdirSync, writeFileSync } from 'node:fs';
import { keepMemorySmall } from '../src/cli/engine.ts';
import { OperatorError } from '../src/db/faults.ts';
import { PROVIDERS, readMigrations } from '../src/db/migrations.ts';
import { draftMariaDb, KEPT_MODELS, migratedModels } from './migration/mariadb.ts';
import { draftPostgres } from './migration/postgres.ts';
import { draftSqlite } from './migration/sqlite.ts';
import { MODELS, readModels } from './models/read.ts';
import { reporting } from './report.ts';

// PostgreSQL and Prisma's engine run here as WebAssembly, for less time than it would take to optimise them.
keepMemorySmall();

const [name] = process.argv.slice(2);
if (!name || !/^\w+$/.test(name)) {
  console.error('Give the migration a name of letters, digits and _, as in: npm run migration -- what_it_does');
  process.exit(2);
}

await reporting(async () => {
  const [sqlite = [], postgresql = [], mariadb = []] = PROVIDERS.map((provider) => readMigrations(provider));
  const all = [...sqlite, ...postgresql, ...mariadb].map((migration) => migration.name);
  const namesake = all.find((other) => other.replace(/^\d+_/, '') === name);
  if (namesake)
    throw new OperatorError(
      `The migration ${namesake} exists. To draft it again, delete its folder for each database.`,
    );
  const lone = all.find((one) =>
    [sqlite, postgresql, mariadb].some((own) => one > (own[0]?.name ?? '') && !own.some(({ name }) => name === one)),
  );
  if (lone) throw new OperatorError(`Not every database has the migration ${lone}. Delete it, or add the others'.`);
  // The engine's own report of a mistake in the models is a stack trace.
  readModels(MODELS);

  const { sql, dropped } = await draftSqlite(sqlite, MODELS);
  const drafts = {
    sqlite: sql,
    postgresql: await draftPostgres(postgresql, MODELS),
    mariadb: draftMariaDb(migratedModels(), MODELS),
  };
  if (!Object.values(drafts).some(Boolean))
    throw new OperatorError('The migrations already match prisma/schema.prisma, so there is nothing to draft.');

  const number = String(Number.parseInt(sqlite.at(-1)?.name ?? '0', 10) + 1).padStart(4, '0');
  for (const [provider, draft] of Object.entries(drafts)) {
    const folder = `prisma/migrations/${provider}/${number}_${name}`;
    mkdirSync(folder);
    writeFileSync(`${folder}/migration.sql`, draft || '-- Only another database changes.\n');
    if (provider === 'mariadb') writeFileSync(`${folder}/${KEPT_MODELS}`, MODELS);
    console.log(`Wrote ${folder}/migration.sql`);
  }
  if (dropped.length > 0)
    console.log(`Warning: this drops the data of ${dropped.join(', ')}, and backups that hold it will not restore.`);
});
