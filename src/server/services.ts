import type { Logger } from 'pino';
import type { AccountPolicy } from '../features/accounts/policy.ts';
import { Signer } from '../features/accounts/signer.ts';
import { ViewCounter } from '../features/articles/views.ts';
import type { Services, Store } from '../graphql/environment.ts';
import type { Executor } from '../graphql/executor.ts';
import { pruneChanges } from '../records/changes/feed.ts';
import { SubscriptionWaker } from '../records/changes/waker.ts';
import { type Background, startHousekeeping } from '../records/housekeeping.ts';
import { startTimers } from '../records/timers.ts';
import { chores, fileUses, handOverAll, restorers, tasks } from './features.ts';

interface ServiceOptions {
  log: Logger;
  secret: string;
  policy: AccountPolicy;
  executor: Executor;
  timerPoll: number;
}

export function startServices(
  store: Store,
  { log, secret, policy, executor, timerPoll }: ServiceOptions,
): Background & { services: Services } {
  const views = new ViewCounter(store.db, log);
  const waker = new SubscriptionWaker(store.db);
  const housekeeping = startHousekeeping(store, log, [...chores, pruneChanges]);
  const timers = startTimers(store, log, tasks, timerPoll);
  return {
    services: {
      policy,
      executor,
      waker,
      signer: new Signer(secret),
      views,
      handOver: handOverAll,
      restorers,
      fileUses,
    },
    caughtUp: Promise.all([housekeeping.caughtUp, timers.caughtUp]),
    async stop() {
      waker.close();
      await Promise.all([views.close(), housekeeping.stop(), timers.stop()]);
    },
  };
}
