// Writes the migration that takes each database from the existing migrations to the models.
import { mkdirSync, writeFileSync } from 'node:fs';
import { OperatorError } from '../src/db/faults.ts';
import { readMigrations } from '../src/db/migrations.ts';
import { draftPostgres } from './migration/postgres.ts';
import { draftSqlite } from './migration/sqlite.ts';
import { MODELS, readModels } from './models/read.ts';
import { reporting } from './report.ts';

const [name] = process.argv.slice(2);
if (!name || !/^\w+$/.test(name)) {
  console.error('Give the migration a name of letters, digits and _, as in: npm run migration -- what_it_does');
  process.exit(2);
}

await reporting(async () => {
  const [sqlite, postgresql] = [readMigrations('sqlite'), readMigrations('postgresql')];
  const namesake = [...sqlite, ...postgresql].find((migration) => migration.name.replace(/^\d+_/, '') === name);
  if (namesake)
    throw new OperatorError(
      `The migration ${namesake.name} exists. To draft it again, delete its folder for both databases.`,
    );
  const lone = [...sqlite, ...postgresql].find((one, _, all) => all.filter(({ name }) => name === one.name).length < 2);
  if (lone) throw new OperatorError(`Only one database has the migration ${lone.name}. Delete it, or add the other's.`);
  // The engine's own report of a mistake in the models is a stack trace.
  readModels(MODELS);

  const { sql, dropped } = await draftSqlite(sqlite, MODELS);
  const drafts = { sqlite: sql, postgresql: await draftPostgres(postgresql, MODELS) };
  if (!drafts.sqlite && !drafts.postgresql)
    throw new OperatorError('The migrations already match prisma/schema.prisma, so there is nothing to draft.');

  const number = String(Number.parseInt(sqlite.at(-1)?.name ?? '0', 10) + 1).padStart(4, '0');
  for (const [provider, draft] of Object.entries(drafts)) {
    const folder = `prisma/migrations/${provider}/${number}_${name}`;
    mkdirSync(folder);
    writeFileSync(`${folder}/migration.sql`, draft || '-- Only the other database changes.\n');
    console.log(`Wrote ${folder}/migration.sql`);
  }
  if (dropped.length > 0)
    console.log(`Warning: this drops the data of ${dropped.join(', ')}, and backups that hold it will not restore.`);
});
