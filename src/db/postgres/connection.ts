import pg from 'pg';
import { faultOf } from '../faults.ts';
import { type Line, SilenceWatch } from '../remote/silence.ts';

export interface ConnectionConfig extends pg.ClientConfig {
  /** How many seconds a statement may go without any sign of life from the database. */
  patience: number;
  /** Asks the database, over another connection, whether it is at work on this statement. */
  isRunning(statement: string): Promise<boolean>;
  onError(error: unknown): void;
}

const GOODBYE_MS = 500;

/** Prisma reads a time in any other style as no time at all, and a sale without a start is open. */
function withCheckedTimes(types: pg.CustomTypesConfig): pg.CustomTypesConfig {
  const getTypeParser = (oid: number, format?: 'text' | 'binary'): unknown => {
    const parse = types.getTypeParser(oid, format);
    if (oid !== pg.types.builtins.TIMESTAMP) return parse;
    return (text: string): unknown => {
      if (text[4] !== '-') throw new Error("The database's DateStyle is no longer ISO. Set it back.");
      return parse(text);
    };
  };
  return { getTypeParser };
}

/**
 * A connection that is destroyed, and never used again, once its state is in doubt. `pg`'s own time-out only
 * stops waiting, so the next caller would inherit the open transaction, and commit it.
 */
export class Connection extends pg.Client {
  private readonly unanswered: string[] = [];
  private watch: SilenceWatch | undefined;
  /** A proxy may accept a connection at once, and wake its database only for the first statement. */
  private wakingSeconds: number;
  private hasFailed = false;

  constructor(config?: ConnectionConfig) {
    super(config);
    this.wakingSeconds = (config?.connectionTimeoutMillis ?? 0) / 1000;
    // Whoever waits for a statement is told of the error.
    this.on('error', () => {});
    this.connection.on('readyForQuery', () => {
      if (this.unanswered.shift() !== undefined) this.wakingSeconds = 0;
    });
    this.connection.on('errorMessage', (error) => {
      this.hasFailed ||= faultOf(error) === 'down';
      config?.onError(error);
    });
    if (!config) return;
    // Before the caller's own callback, which may send a statement at once.
    this.connection.prependOnceListener('readyForQuery', () => {
      this.watch = new SilenceWatch(this.asLine(config), config.patience);
      this.once('end', () => this.watch?.stop());
    });
  }

  /** Whether it may go back to a pool. */
  get isReusable(): boolean {
    return !this.hasFailed && this.unanswered.length === 0 && this.getTransactionStatus() === 'I';
  }

  /** Unlike most settings, this one is passed on by poolers. */
  getStartupConf(): Record<string, string> {
    return { ...Reflect.get(pg.Client.prototype, 'getStartupConf').call(this), DateStyle: 'ISO' };
  }

  // `never` stands for whatever each of the method's many overloads returns.
  override query(query: string | pg.QueryConfig | pg.Submittable, ...rest: unknown[]): never {
    const config = typeof query === 'object' && 'text' in query ? query : undefined;
    if (config?.types) config.types = withCheckedTimes(config.types);
    if (this.unanswered.push(config?.text ?? String(query)) === 1) this.watch?.restart(this.wakingSeconds);
    return Reflect.apply(super.query, this, [query, ...rest]) as never;
  }

  /** A database that has gone silent would never answer the goodbye. */
  override end(...callback: [((error: Error) => void)?]): Promise<void> {
    setTimeout(() => this.connection.stream.destroy(), GOODBYE_MS).unref();
    return Reflect.apply(super.end, this, callback);
  }

  private asLine({ isRunning }: ConnectionConfig): Line {
    return {
      bytes: (count) => Number(Reflect.get(this.connection.stream, count)),
      isWaiting: () => this.unanswered.length > 0,
      isRunning: () => isRunning(this.unanswered[0] ?? ''),
      keepAlive: () => this.getTransactionStatus() === 'I' || (this as pg.Client).query('', () => {}),
      destroy: (cause) => this.connection.stream.destroy(cause),
    };
  }
}
