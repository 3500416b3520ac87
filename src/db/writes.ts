import type { Bulk } from './bulk.ts';
import { clientCalling, perform } from './calls.ts';
import { asError, faultOf } from './faults.ts';
import type { Client, Table } from './models.ts';
import { WriteSet } from './tracking/write-set.ts';

export interface Write {
  apply(tx: Client, items: unknown[]): Promise<unknown[]>;
  item: unknown;
}

const bulks = new WeakMap<Client, Bulk>();

/** Undefined unless `tx` is that of a write under way. */
export const bulkOfWrite = (tx: Client): Bulk | undefined => bulks.get(tx);

/** The writes of one transaction. */
export class Writes {
  /** The tables in which they changed rows that the change log does not name. */
  readonly unlogged: Table[] = [];

  constructor(
    private readonly tx: Client,
    readonly bulk: Bulk,
  ) {}

  /**
   * Applies a group under a savepoint, so that a write that fails takes no other with it.
   * A lone write needs none, since its failure undoes the transaction.
   */
  async attempt(group: Write[], isAlone = false): Promise<unknown[]> {
    const { run } = this.bulk;
    if (!isAlone) await run('SAVEPOINT attempt');
    try {
      const outcomes = await this.apply(group);
      if (!isAlone) await run('RELEASE SAVEPOINT attempt');
      return outcomes;
    } catch (error) {
      if (faultOf(error)) throw error;
      if (!isAlone) {
        await run('ROLLBACK TO SAVEPOINT attempt');
        await run('RELEASE SAVEPOINT attempt');
      }
      if (group.length === 1) return [asError(error)];
      const outcomes: unknown[] = [];
      for (const write of group) outcomes.push(...(await this.attempt([write])));
      return outcomes;
    }
  }

  private async apply(group: Write[]): Promise<unknown[]> {
    const changed = new WriteSet();
    const tx: Client = clientCalling(async (call) => {
      if (!bulks.has(tx)) throw new Error('A write used its transaction after it had ended');
      changed.add(call);
      return perform(this.tx, call);
    });
    bulks.set(tx, changed.watching(this.bulk));
    try {
      const outcomes = await group[0]?.apply(
        tx,
        group.map(({ item }) => item),
      );
      this.unlogged.push(...changed.unlogged);
      return outcomes ?? [];
    } finally {
      bulks.delete(tx);
    }
  }
}
