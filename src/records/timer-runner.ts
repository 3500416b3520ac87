import { randomUUID } from 'node:crypto';
import { setTimeout as sleep } from 'node:timers/promises';
import { asUnavailable } from '../db/faults.ts';
import type { Client, Prisma, Timer } from '../db/models.ts';
import type { Environment, Store } from '../graphql/environment.ts';
import type { Background } from './housekeeping.ts';
import { LEASE_MS, renewLease } from './timer-lease.ts';
import { later, setTimer, type Task } from './timers.ts';

const AT_ONCE = 20;
/** A stop waits this long for calls to the outside. One that is cut off comes again after its lease. */
const LAST_WAIT_MS = 2000;
const FIRST_PAUSE_MS = 5000;
const LONGEST_PAUSE_MS = 60 * 60 * 1000;

async function addWanted(environment: Environment, { kind, wanted }: Task): Promise<void> {
  const { db, now } = environment;
  async function lacking(client: Client): Promise<string[]> {
    const keys = (await wanted?.(client, environment)) ?? [];
    const timers = keys.length > 0 ? await client.timer.findMany({ where: { kind, key: { in: keys } } }) : [];
    return keys.filter((key) => !timers.some((timer) => timer.key === key));
  }
  if ((await lacking(db.reader)).length === 0) return;
  await db.write(async (tx) => {
    for (const key of await lacking(tx)) await setTimer(tx, { kind }, key, now());
  });
}

/** The timers of one kind. Each kind has places of its own, so that a silent mail server holds up no expiry. */
interface Lane {
  task: Task;
  /** By key. */
  runs: Map<string, Promise<void>>;
}

function waitingIn(lanes: Lane[], dueBy: Date): Prisma.TimerWhereInput {
  const busy = lanes.filter(({ runs }) => runs.size > 0);
  return {
    kind: { in: lanes.map(({ task }) => task.kind) },
    dueAt: { lte: dueBy },
    NOT: busy.map(({ task, runs }) => ({ kind: task.kind, key: { in: [...runs.keys()] } })),
  };
}

/** Puts due timers off by a lease, so that they come again if this process dies. */
function claimDue({ db, now }: Store, lane: Lane): Promise<Timer[]> {
  return db.write(async (tx) => {
    const due = await tx.timer.findMany({
      where: waitingIn([lane], now()),
      orderBy: { dueAt: 'asc' },
      take: AT_ONCE - lane.runs.size,
    });
    const lease = { claim: randomUUID(), dueAt: new Date(now().getTime() + LEASE_MS) };
    const where = { kind: lane.task.kind, key: { in: due.map(({ key }) => key) } };
    if (due.length > 0) await tx.timer.updateMany({ where, data: { ...lease, tries: { increment: 1 } } });
    return due.map((timer) => ({ ...timer, ...lease, tries: timer.tries + 1 }));
  });
}

async function carryOut(
  environment: Environment,
  task: Task,
  timer: Timer,
  stopped: AbortSignal,
  pollSeconds: number,
): Promise<void> {
  const { db, log, now } = environment;
  const { kind, key, claim, tries } = timer;
  let next: Pick<Timer, 'dueAt' | 'tries'> | undefined;
  const lease = task.isLong ? renewLease(environment, timer, pollSeconds, stopped) : undefined;
  try {
    const dueAt = await task.run(environment, key, tries, lease?.cutOff ?? stopped).finally(() => lease?.end());
    if (dueAt instanceof Date) next = { dueAt, tries: 0 };
  } catch (err) {
    log[asUnavailable(err) ? 'warn' : 'error']({ err, key, tries }, `The task ${kind} failed, and will run again`);
    next = { dueAt: new Date(now().getTime() + Math.min(FIRST_PAUSE_MS * 2 ** (tries - 1), LONGEST_PAUSE_MS)), tries };
  }
  // A timer that was set again meanwhile no longer has this claim, and stays.
  const where = { kind, key, claim };
  await db.write((tx) =>
    next ? tx.timer.updateMany({ where, data: { ...next, claim: null } }) : tx.timer.deleteMany({ where }),
  );
}

/** Runs the tasks as their timers fall due, beside any other instance. It writes nothing while none is due. */
export function startTimers(environment: Environment, allTasks: Task[], pollSeconds: number): Background {
  const { db, log, now } = environment;
  const stopping = new AbortController();
  const tasks = allTasks.filter((task) => task.runsOn?.(environment) ?? true);
  const lanes = tasks.map((task): Lane => ({ task, runs: new Map() }));
  let alarm = new AbortController();
  const allRuns = (): Promise<unknown> => Promise.all(lanes.flatMap(({ runs }) => [...runs.values()]));

  function report(err: unknown): number {
    if (!asUnavailable(err) && !stopping.signal.aborted) log.error({ err }, 'The timers could not be read or saved');
    return Number.POSITIVE_INFINITY;
  }

  /** Gives the milliseconds until the next timer is due. */
  async function startDue(): Promise<number> {
    for (const task of tasks) await addWanted(environment, task);
    while (!stopping.signal.aborted) {
      const free = lanes.filter(({ runs }) => runs.size < AT_ONCE);
      const next = await db.reader.timer.findFirst({
        where: waitingIn(free, later(now(), pollSeconds)),
        orderBy: { dueAt: 'asc' },
      });
      const wait = (next?.dueAt.getTime() ?? Number.POSITIVE_INFINITY) - now().getTime();
      const lane = lanes.find(({ task }) => task.kind === next?.kind);
      if (wait > 0 || !lane) return wait;
      const { task, runs } = lane;
      for (const timer of await claimDue(environment, lane)) {
        const run = carryOut(environment, task, timer, stopping.signal, pollSeconds)
          .catch(report)
          .then(() => {
            if (runs.size === AT_ONCE) alarm.abort();
            runs.delete(timer.key);
          });
        runs.set(timer.key, run);
      }
    }
    return 0;
  }

  async function keepOn(firstWait: number): Promise<void> {
    for (let wait = firstWait; !stopping.signal.aborted; wait = await startDue().catch(report)) {
      // Another process may set an earlier timer meanwhile.
      await sleep(Math.min(wait, pollSeconds * 1000), null, { signal: alarm.signal, ref: false }).catch(() => {});
      if (stopping.signal.aborted) return;
      alarm = new AbortController();
    }
  }

  const started = startDue().catch(report);
  const running = started.then(keepOn);
  return {
    caughtUp: started.then(allRuns),
    stop() {
      stopping.abort();
      alarm.abort();
      return running.then(() => Promise.race([allRuns(), sleep(LAST_WAIT_MS, null, { ref: false })]));
    },
  };
}
