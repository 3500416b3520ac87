import { AsyncLocalStorage } from 'node:async_hooks';
import { wasStopped } from '../faults.ts';
import { Threads } from '../threads.ts';
import { guarded, setGuard } from './guard.ts';
import type { Connection } from './library.ts';
import type { Detour, Read } from './statements.ts';
import type { Statement } from './thread.ts';

/** Half of the time that a statement may hold the event loop, and the same while others have just run over. */
const HALF_MS = 5;
const SHORT_HALF_MS = 1;
const WARY_MS = 100;
/** Reading the clock costs more than most rows do. A search's rows may be long, so it reads it at each. */
const ROWS_A_LOOK = 64;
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
  private running = { rows: 0, rowsALook: 0, half: 0, endsAt: 0, isLate: false };
  private waryUntil = 0;

  constructor(private readonly file: string) {}

  attach(connection: Connection): void {
    setGuard(connection, () => this.mayGoOn());
  }

  read({ sql, isSearch }: Read, values: unknown[], here: () => unknown[]): unknown[] | Promise<unknown[]> {
    const isWaiting = this.again.getStore();
    if (isWaiting) return this.threads.run({ file: this.file, sql, values }, isWaiting);
    const now = performance.now();
    const half = now < this.waryUntil ? SHORT_HALF_MS : HALF_MS;
    this.running = { rows: 0, rowsALook: isSearch ? 1 : ROWS_A_LOOK, half, endsAt: now + half, isLate: false };
    try {
      return here();
    } catch (error) {
      this.waryUntil = performance.now() + WARY_MS;
      throw error;
    }
  }

  readonly patiently = <T>(call: () => Promise<T>, isWaiting: () => boolean): Promise<T> =>
    call().catch((error) => (wasStopped(error) ? this.runAgain(call, isWaiting) : Promise.reject(error)));

  onThread(sql: string): Promise<unknown> {
    return this.threads.run({ file: this.file, sql, values: [] });
  }

  close(): Promise<void> {
    return this.threads.close();
  }

  /** It must be late twice, since one pause of the whole process says nothing of the statement. */
  private mayGoOn(): boolean {
    const { running } = this;
    if (++running.rows % running.rowsALook !== 0 || performance.now() < running.endsAt) return true;
    if (running.isLate) return false;
    running.isLate = true;
    running.endsAt = performance.now() + running.half;
    return true;
  }

  private async runAgain<T>(call: () => Promise<T>, isWaiting: () => boolean): Promise<T> {
    this.calls++;
    try {
      return await this.again.run(isWaiting, call);
    } finally {
      // While it is enabled, every promise in the process costs more.
      if (--this.calls === 0) this.again.disable();
    }
  }
}
