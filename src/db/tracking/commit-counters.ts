import type { Bulk } from '../bulk.ts';
import type { Table } from '../models.ts';
import { commitCounter } from './marks.ts';

/** Tells every process, in a commit's own transaction, what it changed beyond the change log. */
export class CommitCounters {
  /** Those that the database is known to have. The others are made as they are first needed. */
  private readonly known = new Set<string>();

  async count(bulk: Bulk, unlogged: Table[]): Promise<void> {
    const names = [...new Set([undefined, ...unlogged])].map(commitCounter).sort();
    const among = `"name" IN (${names.map((name) => `'${name}'`)})`;
    if (!names.every((name) => this.known.has(name))) {
      for (const { name } of await bulk.query(`SELECT "name" FROM "Counter" WHERE ${among}`))
        this.known.add(String(name));
      const lacking = names.filter((name) => !this.known.has(name));
      await bulk.insert(
        'Counter',
        lacking.map((name) => ({ name, value: 0 })),
      );
    }
    await bulk.run(`UPDATE "Counter" SET "value" = "value" + 1 WHERE ${among}`);
  }
}
