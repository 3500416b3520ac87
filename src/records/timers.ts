import { randomUUID } from 'node:crypto';
import { setTimeout as sleep } from 'node:timers/promises';
import type { Logger } from 'pino';
import { asUnavailable } from '../db/faults.ts';
import type { Client, Timer } from '../db/models.ts';
import type { Store } from '../graphql/environment.ts';
import type { Background } from './housekeeping.ts';

const BATCH = 20;
const LEASE_MS = 30_000;
const FIRST_PAUSE_MS = 5000;
const LONGEST_PAUSE_MS = 60 * 60 * 1000;

/** A kind of work that must happen later. */
export interface Task {
  /** It is stored, so it never changes. */
  kind: string;
  /**
   * Runs outside the write lock, at least once, so doing it twice must do no harm. It must end within `LEASE_MS`.
   * If it throws it comes again after a growing pause; `tries` counts from 1, for a task that gives up.
   */
  run(store: Store, key: string, tries: number): Promise<unknown>;
}

/** Sets, moves or with null removes a task's timer for one key. Call it in the transaction of its cause. */
export async function setTimer(
  tx: Client,
  { kind }: Pick<Task, 'kind'>,
  key: string,
  dueAt: Date | null,
): Promise<void> {
  await tx.timer.deleteMany({ where: { kind, key } });
  if (dueAt) await tx.timer.create({ data: { kind, key, dueAt } });
}

/** Puts the due timers off by a lease, so that they come again if this process dies. */
function claimDue({ db, now }: Store, kinds: string[]): Promise<Timer[]> {
  return db.write(async (tx) => {
    const where = { kind: { in: kinds }, dueAt: { lte: now() } };
    const due = await tx.timer.findMany({ where, orderBy: { dueAt: 'asc' }, take: BATCH });
    const lease = { claim: randomUUID(), dueAt: new Date(now().getTime() + LEASE_MS) };
    const OR = due.map(({ kind, key }) => ({ kind, key }));
    if (due.length > 0) await tx.timer.updateMany({ where: { OR }, data: { ...lease, tries: { increment: 1 } } });
    return due.map((timer) => ({ ...timer, ...lease, tries: timer.tries + 1 }));
  });
}

async function carryOut(store: Store, log: Logger, task: Task, { kind, key, claim, tries }: Timer): Promise<void> {
  // A timer that was set again meanwhile no longer has this claim, and stays.
  const where = { kind, key, claim };
  try {
    await task.run(store, key, tries);
  } catch (err) {
    log[asUnavailable(err) ? 'warn' : 'error']({ err, key, tries }, `The task ${kind} failed, and will run again`);
    const dueAt = new Date(store.now().getTime() + Math.min(FIRST_PAUSE_MS * 2 ** (tries - 1), LONGEST_PAUSE_MS));
    return void (await store.db.write((tx) => tx.timer.updateMany({ where, data: { dueAt, claim: null } })));
  }
  await store.db.write((tx) => tx.timer.deleteMany({ where }));
}

/** Runs the tasks as their timers fall due, beside any other instance. It writes nothing while none is due. */
export function startTimers(store: Store, log: Logger, tasks: Task[], pollSeconds: number): Background {
  const stopping = new AbortController();
  const kinds = tasks.map(({ kind }) => kind);

  /** Gives the milliseconds until the next timer is due. */
  async function runDue(): Promise<number> {
    while (!stopping.signal.aborted) {
      const next = await store.db.reader.timer.findFirst({ where: { kind: { in: kinds } }, orderBy: { dueAt: 'asc' } });
      const wait = (next?.dueAt.getTime() ?? Number.POSITIVE_INFINITY) - store.now().getTime();
      if (wait > 0) return wait;
      const runs = (await claimDue(store, kinds)).flatMap((timer) =>
        tasks.filter(({ kind }) => kind === timer.kind).map((task) => carryOut(store, log, task, timer)),
      );
      await Promise.allSettled(runs);
      await Promise.all(runs);
    }
    return 0;
  }

  const round = (): Promise<number> =>
    runDue().catch((err) => {
      if (!asUnavailable(err)) log.error({ err }, 'The timers could not be read');
      return Number.POSITIVE_INFINITY;
    });

  async function keepOn(firstWait: number): Promise<void> {
    for (let wait = firstWait; ; wait = await round()) {
      // Another process may set an earlier timer meanwhile.
      await sleep(Math.min(wait, pollSeconds * 1000), null, { signal: stopping.signal, ref: false }).catch(() => {});
      if (stopping.signal.aborted) return;
    }
  }

  const caughtUp = round();
  const running = caughtUp.then(keepOn);
  return {
    caughtUp,
    stop() {
      stopping.abort();
      return running;
    },
  };
}
