import './queries.ts';
import type { BackupRules } from '../../db/backup/rules.ts';
import type { Feature } from '../../records/feature.ts';
import type { BackupPlan } from './plan.ts';
import { scheduledBackup } from './schedule.ts';

declare module '../../graphql/environment.ts' {
  interface Services {
    /** The rules are every feature's. */
    backups: { rules: BackupRules; plan: BackupPlan | undefined };
  }
}

export const backups: Feature = {
  tasks: [scheduledBackup],
  // Each scheduled backup holds its own timer.
  backup: { Timer: { isBuiltIn: ({ kind }) => kind === scheduledBackup.kind } },
};
