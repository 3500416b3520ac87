import type { Logger } from 'pino';
import type { Store } from '../graphql/environment.ts';

const INTERVAL_MS = 60 * 60 * 1000;

export type Chore = (store: Store, log: Logger) => Promise<void>;

/** Does the chores now and each hour. The returned function stops that, and waits for the one under way. */
export function startHousekeeping(store: Store, log: Logger, chores: Chore[]): () => Promise<void> {
  async function doChores(): Promise<void> {
    for (const chore of chores)
      await chore(store, log).catch((error) => log.warn({ err: error }, 'Housekeeping failed, and will run again'));
  }
  let running = doChores();
  const timer = setInterval(() => {
    running = running.then(doChores);
  }, INTERVAL_MS).unref();
  return () => {
    clearInterval(timer);
    return running;
  };
}
