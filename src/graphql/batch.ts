import type { Database } from '../db/database.ts';
import type { Client } from '../db/models.ts';
import type { Deadline } from './deadline.ts';
import { UserErrors } from './user-errors.ts';

interface Pending {
  work(tx: Client): Promise<unknown>;
  resolve(value: unknown): void;
  reject(error: unknown): void;
}

function rolledBack(): UserErrors {
  return new UserErrors({
    code: 'ROLLED_BACK',
    message: 'Another field of this operation failed, so nothing was saved',
  });
}

/** Holds back the writes of an operation's fields, and then saves all of them as one, or none. */
export class Batch {
  /** The database as the fields see it. */
  readonly db: Database;
  private readonly pending: Pending[] = [];
  private state: 'open' | 'abandoned' | 'closed' = 'open';
  private onWrite = (): void => {};

  constructor(
    private readonly real: Database,
    private readonly deadline: Deadline,
  ) {
    this.db = Object.assign(Object.create(real), { write: (work: Pending['work']) => this.add(work) });
  }

  /** Runs a field as far as its write. One that ends without any was refused, and so are all the others. */
  async gather<Result>(field: () => Promise<Result>): Promise<{ result: Promise<Result> }> {
    const hasWritten = new Promise<boolean>((resolve) => {
      this.onWrite = () => resolve(true);
    });
    const result = field();
    if (!(await Promise.race([hasWritten, result.then(() => false)]))) this.abandon();
    return { result };
  }

  async commit(): Promise<void> {
    const { pending } = this;
    if (this.state !== 'open' || pending.length === 0) return;
    this.state = 'closed';
    let current: Pending | undefined;
    try {
      const values = await this.real.write(async (tx) => {
        const values = [];
        for (current of pending) {
          this.deadline.check();
          values.push(await current.work(tx));
        }
        return values;
      });
      for (const [index, { resolve }] of pending.entries()) resolve(values[index]);
    } catch (error) {
      for (const each of pending) each.reject(error instanceof UserErrors && each !== current ? rolledBack() : error);
    }
  }

  private add(work: Pending['work']): Promise<unknown> {
    if (this.state === 'closed') return Promise.reject(new Error('A field of an atomic operation may write only once'));
    if (this.state === 'abandoned') return Promise.reject(rolledBack());
    this.onWrite();
    return new Promise((resolve, reject) => this.pending.push({ work, resolve, reject }));
  }

  private abandon(): void {
    this.state = 'abandoned';
    for (const { reject } of this.pending.splice(0)) reject(rolledBack());
  }
}
