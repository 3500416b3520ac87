import type { RawQuery } from '../../db/bulk.ts';
import type { MigrationProgress, Step } from '../../db/migrations.ts';

const REPORT_EVERY = 50_000;

interface Pass {
  table: string;
  /** How many of its rows one statement covers. */
  batch: number;
  task: string;
  /** Each takes the id before the batch, and the batch's last. */
  statements: string[];
}

const PASSES: Pass[] = [
  {
    table: 'Album',
    batch: 10_000,
    task: 'Finding the artists',
    statements: [
      `INSERT INTO "Artist" ("restId", "name") SELECT "sortArtist", "artist" FROM "Album" own
       WHERE "id" > ? AND "id" <= ? AND trim("sortArtist") <> ''
       AND "id" = (SELECT "id" FROM "Album" WHERE "sortArtist" = own."sortArtist" ORDER BY "createdAt", "id" LIMIT 1)`,
    ],
  },
  {
    table: 'Article',
    batch: 500,
    task: 'Dating the articles',
    statements: [
      `UPDATE "Article" SET "sortDate" = "createdAt", "publishedAt" = CASE WHEN "state" = 'PUBLISHED' THEN "createdAt" END
       WHERE "id" > ? AND "id" <= ?`,
      `UPDATE "ArticleCategory" SET "createdAt" = (SELECT "createdAt" FROM "Article" WHERE "id" = "articleId")
       WHERE "articleId" > ? AND "articleId" <= ?`,
    ],
  },
];

async function run(
  { table, batch, task, statements }: Pass,
  query: RawQuery,
  progress: MigrationProgress,
): Promise<void> {
  const numberFrom = async (sql: string, ...values: unknown[]): Promise<number> =>
    Number((await query(sql, ...values))[0]?.n);
  const total = await numberFrom(`SELECT count(*) AS n FROM "${table}"`);
  const lastOfBatch = `SELECT max("id") AS n FROM (SELECT "id" FROM "${table}" WHERE "id" > ? ORDER BY "id" LIMIT ${batch}) ids`;
  for (let done = 0, after = -1; done < total; done += batch) {
    if (done % REPORT_EVERY === 0 && total > batch)
      progress(`${task}: ${done.toLocaleString('en')} of ${total.toLocaleString('en')} rows`);
    const last = await numberFrom(lastOfBatch, after);
    for (const statement of statements) await query(statement, after, last);
    after = last;
  }
}

/** No earlier store knows when an article was published, so it keeps the date that the blog showed. */
export const fillCatalogue: Step = async (query, progress) => {
  for (const pass of PASSES) await run(pass, query, progress);
};
