import type { Logger } from 'pino';
import type { Store } from '../graphql/environment.ts';

const INTERVAL_MS = 60 * 60 * 1000;

/** One that may take long ends early once `stopped` is aborted. */
export type Chore = (store: Store, log: Logger, stopped: AbortSignal) => Promise<void>;

/** Work that goes on beside the requests. */
export interface Background {
  /** Resolves once the work that was due at the start is done. */
  caughtUp: Promise<unknown>;
  /** Waits for the work under way. */
  stop(): Promise<unknown>;
}

/** Does the chores now and each hour. */
export function startHousekeeping(store: Store, log: Logger, chores: Chore[]): Background {
  const stopping = new AbortController();
  async function doChores(): Promise<void> {
    for (const chore of chores)
      await chore(store, log, stopping.signal).catch((error) =>
        log.warn({ err: error }, 'Housekeeping failed, and will run again'),
      );
  }
  let running = doChores();
  const timer = setInterval(() => {
    running = running.then(doChores);
  }, INTERVAL_MS).unref();
  return {
    caughtUp: running,
    stop() {
      clearInterval(timer);
      stopping.abort();
      return running;
    },
  };
}
