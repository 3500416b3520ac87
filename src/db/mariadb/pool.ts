import type { Connection } from './connection.ts';

export interface PoolOptions {
  size: number;
  /** In seconds, and 0 for ever. */
  lifetime: number;
  waitMs: number;
  open(): Promise<Connection>;
}

const IDLE_MS = 10_000;

/** The driver's own pool tries to connect until its time is up, so that no 503 would be quick, or name its cause. */
export class Pool {
  private readonly idle: { connection: Connection; since: number }[] = [];
  private readonly waiting = new Set<() => void>();
  private readonly sweeper = setInterval(() => this.sweep(performance.now() - IDLE_MS), IDLE_MS / 2).unref();
  private isEnded = false;
  /** How many connections are out, or being made. */
  inUse = 0;

  constructor(private readonly options: PoolOptions) {}

  async take(): Promise<Connection> {
    if (this.isEnded) throw new Error('Connection terminated: the database is closed');
    if (this.inUse < this.options.size) this.inUse++;
    else await this.turn();
    try {
      for (let last = this.idle.pop(); last; last = this.idle.pop())
        if (last.connection.isReusable) return last.connection;
      return await this.options.open();
    } catch (error) {
      this.passOn();
      throw error;
    }
  }

  /** Prisma gives a connection back even if its ROLLBACK failed. The next write would commit what that one left open. */
  giveBack(connection: Connection): void {
    const now = performance.now();
    const isOld = now - connection.openedAt > (this.options.lifetime || Number.POSITIVE_INFINITY) * 1000;
    if (connection.isReusable && !isOld && !this.isEnded) this.idle.push({ connection, since: now });
    else void connection.close();
    this.passOn();
  }

  async use<Result>(work: (connection: Connection) => Promise<Result>): Promise<Result> {
    const connection = await this.take();
    return work(connection).finally(() => this.giveBack(connection));
  }

  async end(): Promise<void> {
    this.isEnded = true;
    clearInterval(this.sweeper);
    await this.sweep(Number.POSITIVE_INFINITY);
  }

  private turn(): Promise<void> {
    return new Promise((resolve, reject) => {
      const timer = setTimeout(() => {
        this.waiting.delete(go);
        reject(new Error('timeout exceeded when trying to connect'));
      }, this.options.waitMs);
      const go = (): void => {
        this.waiting.delete(go);
        clearTimeout(timer);
        resolve();
      };
      this.waiting.add(go);
    });
  }

  private passOn(): void {
    const [next] = this.waiting;
    if (next) next();
    else this.inUse--;
  }

  private sweep(unusedSince: number): Promise<unknown> {
    const stale = this.idle.splice(0, this.idle.findLastIndex(({ since }) => since < unusedSince) + 1);
    return Promise.all(stale.map(({ connection }) => connection.close()));
  }
}
