// Drafts a migration for each database, from the difference between the committed models and the edited ones.
import { execFileSync } from 'node:child_process';
import { mkdirSync, writeFileSync } from 'node:fs';
import { readMigrations } from '../src/db/migrations.ts';
import { sqlBetween } from './migration/engine.ts';
import { MODELS } from './models/read.ts';

const [name] = process.argv.slice(2);
const committed = execFileSync('git', ['show', 'HEAD:prisma/schema.prisma'], { encoding: 'utf8' });
if (!name || !/^\w+$/.test(name) || committed === MODELS) {
  console.error('Edit prisma/schema.prisma, then run: npm run migration -- what_it_does');
  process.exit(2);
}

const PROVIDERS = ['sqlite', 'postgresql'] as const;

const namesake = PROVIDERS.flatMap((provider) => readMigrations(provider)).find(
  (migration) => migration.name.replace(/^\d+_/, '') === name,
);
if (namesake) {
  console.error(`The migration ${namesake.name} exists. To draft it again, delete its folder for both databases.`);
  process.exit(1);
}

/** Prisma's models cannot ask for the bytewise order that SQLite has. */
const bytewise = (sql: string): string => sql.replace(/"(restId|sort[A-Z]\w*)" TEXT/g, '$& COLLATE "C"');

for (const provider of PROVIDERS) {
  const folder = `prisma/migrations/${provider}/${String(readMigrations(provider).length + 1).padStart(4, '0')}_${name}`;
  const drafted = await sqlBetween(provider, committed, MODELS);
  const sql = provider === 'postgresql' ? bytewise(drafted) : drafted;
  mkdirSync(folder, { recursive: true });
  writeFileSync(`${folder}/migration.sql`, sql);
  console.log(`Wrote ${folder}/migration.sql`);
  if (sql.includes('RedefineTables')) {
    console.log(
      "  It rebuilds a table, which drops that table's triggers and checks. Use ALTER TABLE instead, or create them again.",
    );
  }
}
