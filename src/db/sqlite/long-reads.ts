import { AsyncLocalStorage } from 'node:async_hooks';
import { wasStopped } from '../faults.ts';
import { Threads } from '../threads.ts';
import { guarded, setGuard } from './guard.ts';
import type { Connection } from './library.ts';
import type { Detour } from './statements.ts';
import type { Statement } from './thread.ts';

/** How long a statement may hold the event loop, and how long while others have just run over. */
const BUDGET_MS = 10;
const SHORT_BUDGET_MS = 1;
const WARY_MS = 100;
const MAX_THREADS = 3;

/**
 * Nobody can tell a statement's cost beforehand, and a thread would slow the cheap ones. So each read starts on the
 * event loop, and one that runs over its budget there is stopped, and run again on a thread.
 */
export class LongReads implements Detour {
  readonly rewrite = guarded;
  private readonly threads = new Threads<Statement, unknown[]>('db/sqlite/thread.js', MAX_THREADS);
  /** Set within a call that is run again. */
  private readonly again = new AsyncLocalStorage<() => boolean>();
  private calls = 0;
  private endsAt = 0;
  private waryUntil = 0;

  constructor(private readonly file: string) {}

  attach(connection: Connection): void {
    setGuard(connection, () => performance.now() < this.endsAt);
  }

  read(sql: string, values: unknown[], here: () => unknown[]): unknown[] | Promise<unknown[]> {
    const isWaiting = this.again.getStore();
    if (isWaiting) return this.threads.run({ file: this.file, sql, values }, isWaiting);
    const now = performance.now();
    this.endsAt = now + (now < this.waryUntil ? SHORT_BUDGET_MS : BUDGET_MS);
    try {
      return here();
    } catch (error) {
      this.waryUntil = performance.now() + WARY_MS;
      throw error;
    }
  }

  readonly patiently = <T>(call: () => Promise<T>, isWaiting: () => boolean): Promise<T> =>
    call().catch((error) => (wasStopped(error) ? this.runAgain(call, isWaiting) : Promise.reject(error)));

  close(): Promise<void> {
    return this.threads.close();
  }

  private async runAgain<T>(call: () => Promise<T>, isWaiting: () => boolean): Promise<T> {
    this.calls++;
    try {
      // Prisma starts a call only when it is awaited.
      return await this.again.run(isWaiting, async () => await call());
    } finally {
      // While it is enabled, every promise in the process costs more.
      if (--this.calls === 0) this.again.disable();
    }
  }
}
