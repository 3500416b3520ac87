import { connect, isIP, type Socket } from 'node:net';
import { createConnection, type Connection as DriverConnection, type QueryOptions } from 'mariadb';
import { faultOf, messageOf } from '../faults.ts';
import type { Row } from '../models.ts';
import type { Tls } from '../remote/address.ts';
import { SilenceWatch } from '../remote/silence.ts';
import type { Login } from './address.ts';

export interface ConnectionConfig extends Login {
  ssl: Tls;
  /** How many seconds a statement may go without any sign of life from the database. */
  patience: number;
  /** Asks the database, over another connection, whether this thread of its is at work. */
  isRunning(thread: number): Promise<boolean>;
  onError(error: unknown): void;
}

const IN_TRANSACTION = 1;
const GOODBYE_MS = 500;

/** The driver's own messages hold the statement. `originalCode` is where Prisma too puts the server's code. */
function plainError(error: unknown): Error {
  const { errno, sqlMessage, sqlState, code } = Object(error);
  if (code === 'ER_CONNECTION_TIMEOUT') return new Error('timeout expired');
  if (typeof sqlMessage !== 'string') return error instanceof Error ? error : new Error(String(error));
  const original = errno < 10_000 ? { errno, sqlMessage, sqlState, originalCode: String(errno) } : {};
  return Object.assign(new Error(sqlMessage), { code, ...original });
}

const terminated = (cause: unknown): Error => new Error(`Connection terminated: ${messageOf(cause)}`);

/** A connection that is destroyed, and never used again, once its state is in doubt. */
export class Connection {
  readonly openedAt = performance.now();
  /** The server's limit on a statement's bytes, once it is known. */
  maxPacket = Number.POSITIVE_INFINITY;
  /** Whether the server would end it for being silent, even outside a transaction. */
  holdsLock = false;
  private readonly unanswered = new Set<(error: Error) => void>();
  private readonly watch: SilenceWatch;
  private failure: Error | undefined;
  /** A proxy may accept a connection at once, and wake its database only for the first statement. */
  private wakingSeconds: number;

  private constructor(
    private readonly driver: DriverConnection,
    private readonly socket: Socket,
    private readonly config: ConnectionConfig,
  ) {
    this.wakingSeconds = config.connectionTimeoutMillis / 1000;
    driver.on('error', (error) => this.destroy(terminated(plainError(error))));
    this.watch = new SilenceWatch(
      {
        bytes: (count) => socket[count],
        isWaiting: () => this.unanswered.size > 0,
        isRunning: () => config.isRunning(driver.threadId ?? 0),
        keepAlive: () => (this.holdsLock || this.isInTransaction) && this.send(() => driver.ping()).catch(() => {}),
        destroy: (cause) => this.destroy(cause),
      },
      config.patience,
    );
  }

  /** The socket is made here, since the driver's own `destroy` waits for a second connection. */
  static async open(config: ConnectionConfig): Promise<Connection> {
    const { host, port, user, password, database, ssl } = config;
    const socket = config.socket ? connect(config.socket) : connect({ host, port, noDelay: true, keepAlive: true });
    try {
      const driver = await createConnection({
        ...{ host, user, password, database, stream: () => socket, permitRedirect: false },
        ssl: ssl && { ...ssl, ...(isIP(host) ? { host } : { servername: host }) },
        connectTimeout: config.connectionTimeoutMillis,
        collation: 'utf8mb4_bin',
        // MySQL's usual login needs this where there is no TLS.
        allowPublicKeyRetrieval: true,
        prepareCacheLength: 0,
        logParam: false,
      });
      return new Connection(driver, socket, config);
    } catch (error) {
      socket.destroy();
      const cause = plainError(error);
      throw faultOf(cause) ? cause : Object.assign(terminated(cause), { code: Object(cause).code });
    }
  }

  get version(): string {
    return this.driver.serverVersion();
  }

  /** Whether it may go back to a pool. */
  get isReusable(): boolean {
    return !this.failure && !this.isInTransaction;
  }

  private get isInTransaction(): boolean {
    return ((this.driver.info?.status ?? 0) & IN_TRANSACTION) !== 0;
  }

  query<Result = Row[]>(request: string | QueryOptions, values?: unknown[]): Promise<Result> {
    // The adapter's `typeCast` is for geometry, and costs a call for each value.
    const plain = typeof request === 'string' ? request : { ...request, typeCast: undefined };
    return this.send(() => this.driver.query<Result>(plain, values), values);
  }

  /** A database that has gone silent would never answer the goodbye. */
  async close(): Promise<void> {
    if (this.failure) return;
    const timer = setTimeout(() => this.destroy(terminated('closed')), GOODBYE_MS);
    await this.send(() => this.driver.end()).catch(() => {});
    clearTimeout(timer);
    this.destroy(terminated('closed'));
  }

  private send<Result>(command: () => Promise<Result>, values: unknown[] = []): Promise<Result> {
    if (this.failure) return Promise.reject(this.failure);
    if (this.unanswered.size === 0) this.watch.restart(this.wakingSeconds);
    return new Promise((resolve, reject) => {
      const fail = (error: Error): void => reject(faultOf(error) === 'down' ? (this.tooLarge(values) ?? error) : error);
      this.unanswered.add(fail);
      command().then(
        (result) => {
          this.unanswered.delete(fail);
          this.wakingSeconds = 0;
          resolve(result);
        },
        (thrown) => {
          const error = plainError(thrown);
          this.config.onError(error);
          const fault = faultOf(error);
          if (thrown.fatal || fault === 'down') this.destroy(fault ? error : terminated(error));
          this.unanswered.delete(fail);
          fail(error);
        },
      );
    });
  }

  /** The server hangs up on such a statement, often before its reason can be read. */
  private tooLarge(values: unknown[]): Error | undefined {
    const bytes = values.reduce<number>((sum, value) => sum + Buffer.byteLength(this.driver.escape(value)), 0);
    return bytes < this.maxPacket ? undefined : Object.assign(new Error('Packet too large'), { code: '1153' });
  }

  private destroy(cause: Error): void {
    this.failure ??= cause;
    this.watch.stop();
    this.socket.destroy();
    for (const fail of this.unanswered) fail(cause);
    this.unanswered.clear();
  }
}
