import type { Client } from '../db/models.ts';
import type { Environment } from '../graphql/environment.ts';

/** A kind of work that must happen later. */
export interface Task {
  /** It is stored, so it never changes. */
  kind: string;
  /**
   * Runs outside the write lock, at least once, so doing it twice must do no harm. It must end within 30 seconds.
   * If it gives a `Date` it comes again then, and if it throws, after a growing pause.
   * `tries` counts from 1, for a task that gives up.
   */
  run(environment: Environment, key: string, tries: number, cutOff: AbortSignal): Promise<unknown>;
  /** It may take longer, because its lease is renewed. It must end at `cutOff`: a stop, or the loss of that lease. */
  isLong?: boolean;
  /** For work that not every instance is set up for. */
  runsOn?(environment: Environment): boolean;
  /** For work whose cause knows nothing of it: the keys that need a timer now. It is asked at each poll. */
  wanted?(client: Client, environment: Environment): Promise<string[]>;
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

/** Brings a waiting timer forward. One that is at work keeps its lease, so that no second instance takes it up. */
export async function hastenTimer(tx: Client, { kind }: Pick<Task, 'kind'>, key: string, dueAt: Date): Promise<void> {
  await tx.timer.updateMany({ where: { kind, key, claim: null }, data: { dueAt } });
}

export const later = (time: Date, seconds: number): Date => new Date(time.getTime() + seconds * 1000);
