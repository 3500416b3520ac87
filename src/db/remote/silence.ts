/** Silence is counted in ticks, so that a pause of this process is not held against the database. */
const TICKS = 8;
const FIRST_ASKING_TICK = 2;
/** A statement is silent while it is on its way, so a large one gets the time that a slow link would take. */
const SLOW_BYTES_A_SECOND = 100_000;
const MAX_REFUSALS = 20;

/** A connection, as far as its watch must know it. */
export interface Line {
  bytes(count: 'bytesRead' | 'bytesWritten'): number;
  isWaiting(): boolean;
  /** Asks the database, over another connection, whether it is at work on the statement. */
  isRunning(): Promise<boolean>;
  /** The database ends a transaction whose client is silent, and an import pauses to read its file. */
  keepAlive(): void;
  destroy(cause: Error): void;
}

/** Destroys a connection whose statement gets no sign of life for `patience` seconds. */
export class SilenceWatch {
  private silentTicks = 0;
  private bytesHeard = 0;
  private bytesSentBefore = 0;
  private allowed = 0;
  private readonly timer: NodeJS.Timeout;

  constructor(
    private readonly line: Line,
    private readonly patience: number,
  ) {
    this.timer = setInterval(() => this.tick(), (patience * 1000) / TICKS).unref();
  }

  /** Call it before a statement is sent on a line that was not waiting. */
  restart(atLeastSeconds: number): void {
    this.silentTicks = 0;
    this.bytesSentBefore = this.line.bytes('bytesWritten');
    this.allowed = Math.max(this.patience, atLeastSeconds);
  }

  stop(): void {
    clearInterval(this.timer);
  }

  private tick(): void {
    const { line, patience } = this;
    if (!line.isWaiting()) {
      line.keepAlive();
      return;
    }
    const bytes = line.bytes('bytesRead');
    this.silentTicks = bytes === this.bytesHeard ? this.silentTicks + 1 : 1;
    this.bytesHeard = bytes;
    const sending = (line.bytes('bytesWritten') - this.bytesSentBefore) / SLOW_BYTES_A_SECOND;
    if ((this.silentTicks * patience) / TICKS > this.allowed + sending) {
      line.destroy(new Error(`Connection terminated: the database was silent for over ${patience} s`));
    } else if (this.silentTicks >= FIRST_ASKING_TICK) {
      void line.isRunning().then((running) => {
        if (running) this.silentTicks = 0;
      });
    }
  }
}

/**
 * Tells a slow statement from a lost one. `ask` lists the running ones over a new connection, since the pooled ones may
 * all be lost. Callers that overlap share one list.
 */
export function activityProbe<Sign>(
  ask: () => Promise<Sign[]>,
  isFull: (error: unknown) => boolean,
): (isMine: (sign: Sign) => boolean) => Promise<boolean> {
  let asking: Promise<Sign[] | 'alive'> | undefined;
  let refusals = 0;

  async function answer(): Promise<Sign[] | 'alive'> {
    try {
      const signs = await ask();
      refusals = 0;
      return signs;
    } catch (error) {
      // Not for ever, since it may be lost connections that fill it.
      return isFull(error) && ++refusals <= MAX_REFUSALS ? 'alive' : [];
    } finally {
      asking = undefined;
    }
  }

  return async (isMine) => {
    asking ??= answer();
    const signs = await asking;
    return signs === 'alive' || signs.some(isMine);
  };
}
