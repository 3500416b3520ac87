import type { Worker } from 'node:cluster';
import { randomUUID } from 'node:crypto';
import type { ShareFigures } from '../server/monitoring/metrics.ts';

/** A worker that is stuck must not cost the figures of the others. */
const PATIENCE_MS = 2000;

/** A worker asks, the supervisor passes that on to every worker, and their answers go back the same way. */
interface Message {
  /** Names one scrape. */
  scrape?: string;
  /** In a question: how many answers to expect. */
  workers?: number;
  figures?: unknown;
}

/** In the supervisor. */
export function relayFigures(from: Worker, serving: Set<Worker>): void {
  from.on('message', (message: Message) => {
    // A worker may die at any moment, and then only its own answer is missing.
    if (message.scrape) for (const worker of serving) worker.send({ ...message, workers: serving.size }, () => {});
  });
}

/** In a worker. */
export const shareFigures: ShareFigures = (own) => {
  const send = (message: Message): void => void process.send?.(message, undefined, {}, () => {});
  const scrapes = new Map<string, (message: Message) => void>();
  process.on('message', async (message: Message) => {
    const { scrape, figures } = message;
    if (scrape && figures) scrapes.get(scrape)?.(message);
    else if (scrape) send({ scrape, figures: await own() });
  });
  return () =>
    new Promise((resolve) => {
      const [scrape, answers]: [string, unknown[]] = [randomUUID(), []];
      const timer = setTimeout(finish, PATIENCE_MS);
      function finish(): void {
        clearTimeout(timer);
        scrapes.delete(scrape);
        resolve(answers);
      }
      scrapes.set(scrape, ({ figures, workers = 0 }) => answers.push(figures) >= workers && finish());
      send({ scrape });
    });
};
