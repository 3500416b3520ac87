import { messageOf, OperatorError } from '../../src/db/faults.ts';
import type { Migration } from '../../src/db/migrations.ts';

export type Written = Pick<Migration, 'name' | 'sql'>;

type Run = (sql: string) => unknown;

/** Builds an empty shop's database. A migration's code changes only rows, so it need not run. */
export async function replay(database: string, migrations: Written[], run: Run): Promise<void> {
  for (const { name, sql } of migrations) {
    try {
      await run(sql);
    } catch (error) {
      throw new OperatorError(`The migration ${name} fails on ${database}: ${messageOf(error)}`);
    }
  }
}

export async function tryDraft(database: string, sql: string, run: Run): Promise<void> {
  try {
    await run(sql);
  } catch (error) {
    throw new OperatorError(
      `${sql}\nThis draft fails on ${database} (${messageOf(error)}), so it was not written. Write the migration by hand.`,
    );
  }
}
