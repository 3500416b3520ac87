// Drafts a migration for each database, from the difference between the committed models and the edited ones.
import { execFileSync } from 'node:child_process';
import { mkdirSync, readdirSync, writeFileSync } from 'node:fs';
import { MODELS, sqlBetween } from './schema-diff.ts';

const [name] = process.argv.slice(2);
const committed = execFileSync('git', ['show', 'HEAD:prisma/schema.prisma'], { encoding: 'utf8' });
if (!name || !/^\w+$/.test(name) || committed === MODELS) {
  console.error('Edit prisma/schema.prisma, then run: npm run migration -- what_it_does');
  process.exit(2);
}

for (const provider of ['sqlite', 'postgresql'] as const) {
  const earlier = readdirSync(`prisma/migrations/${provider}`).filter(
    (entry) => /^\d/.test(entry) && !entry.endsWith(`_${name}`),
  );
  const folder = `prisma/migrations/${provider}/${String(earlier.length + 1).padStart(4, '0')}_${name}`;
  const sql = await sqlBetween(provider, committed, MODELS);
  mkdirSync(folder, { recursive: true });
  writeFileSync(`${folder}/migration.sql`, sql);
  console.log(`Wrote ${folder}/migration.sql`);
  if (sql.includes('RedefineTables')) {
    console.log(
      "  It rebuilds a table, which drops that table's triggers and checks. Use ALTER TABLE instead, or create them again.",
    );
  }
}
