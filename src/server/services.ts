import type { Logger } from 'pino';
import type { AccountPolicy } from '../features/accounts/policy.ts';
import { Signer } from '../features/accounts/signer.ts';
import { ViewCounter } from '../features/articles/views.ts';
import type { BackupPlan } from '../features/backups/plan.ts';
import { Mailer } from '../features/mail/mailer.ts';
import type { Cards } from '../features/stripe/cards.ts';
import type { Environment, Services, Store } from '../graphql/environment.ts';
import type { Executor } from '../graphql/executor.ts';
import { pruneChanges } from '../records/changes/feed.ts';
import { SubscriptionWaker } from '../records/changes/waker.ts';
import { type Background, startHousekeeping } from '../records/housekeeping.ts';
import { startTimers } from '../records/timer-runner.ts';
import { backupRules, changeSubjects, chores, fileUses, handOverAll, restorers, tasks } from './features.ts';
import { ImportRunner } from './imports/runner.ts';
import { STOREFRONT_PATH } from './public-files.ts';
import type { Settings } from './settings.ts';

interface ServiceOptions {
  log: Logger;
  secret: string;
  policy: AccountPolicy;
  executor: Executor;
  cards: Cards | undefined;
  backupPlan: BackupPlan | undefined;
  settings: Settings;
}

export function startServices(
  store: Store,
  { log, secret, policy, executor, cards, backupPlan, settings }: ServiceOptions,
): { services: Services; stop(): Promise<unknown> } {
  const views = new ViewCounter(store.db, log);
  const waker = new SubscriptionWaker(store.db);
  const transfers = new ImportRunner(store, settings);
  const { holdTime, timeZone, corsOrigins = [], webhooksPrivate } = settings;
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
      mailer: new Mailer(settings, log, policy.isSecured),
      cards,
      transfers,
      backupRules: settings.admin ? backupRules : undefined,
      backups: { rules: backupRules, plan: backupPlan },
      webhooks: { subjects: changeSubjects.filter(({ isPersonal }) => !isPersonal), allowsPrivate: webhooksPrivate },
      selling: { holdTime, timeZone, corsOrigins, storefront: settings.storefront ? STOREFRONT_PATH : undefined },
    },
    stop() {
      waker.close();
      return Promise.all([views.close(), transfers.stop()]);
    },
  };
}

/** The chores and the timers. Call it once the server listens, because their links may need its port. */
export function startBackground(environment: Environment, timerPoll: number): Background {
  const parts = [
    startHousekeeping(environment, environment.log, [...chores, pruneChanges]),
    startTimers(environment, tasks, timerPoll),
  ];
  return {
    caughtUp: Promise.all(parts.map(({ caughtUp }) => caughtUp)),
    stop: () => Promise.all(parts.map((part) => part.stop())),
  };
}
