import { builder } from '../../graphql/builder.ts';
import { accountOf } from '../../graphql/viewer.ts';
import type { Progress } from './service.ts';

const ImportStage = builder.enumType('ImportStage', {
  description: 'An import goes through these in order.',
  values: {
    READING: { value: 'Reading', description: 'It counts the rows, and learns how the file is written.' },
    CHECKING: { value: 'Checking', description: 'It judges each row. A dry run ends here.' },
    SAVING: { value: 'Saving', description: 'It writes the rows that change something.' },
  } as const,
});

const ImportProgress = builder.objectRef<Progress>('ImportProgress').implement({
  description: 'How far an import has come.',
  fields: (t) => ({
    stage: t.expose('stage', { type: ImportStage, description: 'What it is doing.' }),
    rows: t.exposeInt('rows', { description: 'How many rows this stage has done.' }),
    total: t.exposeInt('total', { nullable: true, description: 'How many it has in all; null until that is known.' }),
  }),
});

builder.queryField('importProgress', (t) =>
  t.field({
    description: "The caller's running `fileImport`; null if there is none. Only the process that runs it knows.",
    access: 'EDITOR',
    type: ImportProgress,
    nullable: true,
    resolve(_root, _args, { freshness, now, services, viewer }) {
      freshness.endAt(now());
      return services.transfers.progressOf(accountOf(viewer));
    },
  }),
);
