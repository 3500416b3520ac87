import { builder } from '../../graphql/builder.ts';
import { type BackupTimes, backupTimesIn, isOverdue } from './plan.ts';

const Backups = builder.objectRef<BackupTimes>('Backups').implement({
  description: "How the server's own backups are doing.",
  fields: (t) => ({
    lastSuccessAt: t.field({
      description: 'The moment that the last whole backup holds, whether a schedule or the command made it.',
      type: 'DateTime',
      nullable: true,
      resolve: ({ succeeded }) => (succeeded === undefined ? null : new Date(succeeded)),
    }),
    every: t.int({
      description: 'The seconds between scheduled backups; null if there are none.',
      nullable: true,
      resolve: (_times, _args, { services }) => services.backups.plan?.every,
    }),
    keep: t.int({
      description: 'How many scheduled backups are kept; null if there are none.',
      nullable: true,
      resolve: (_times, _args, { services }) => services.backups.plan?.keep,
    }),
    isOverdue: t.boolean({
      description: 'Whether a scheduled backup is more than half a period late.',
      resolve(times, _args, { services, now }) {
        const { plan } = services.backups;
        return plan !== undefined && isOverdue(plan, times, now());
      },
    }),
  }),
});

builder.queryField('backups', (t) =>
  t.field({
    description: "How the server's own backups are doing.",
    access: 'ADMIN',
    type: Backups,
    resolve: (_root, _args, context) => context.loader.read(backupTimesIn),
  }),
);
