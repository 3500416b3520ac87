import { useEffect, useState } from 'react';
import { direct } from '../../api/clients.ts';
import { fetchUntil } from '../../api/connection.ts';
import { dataOf, Refusal } from '../../api/failures.ts';
import { type Choices, optionsOf } from './choices.ts';
import { IMPORT, type Kind, type Report } from './operations.ts';

export interface Job {
  kind: Kind;
  file: File;
  choices: Choices;
}

/** A file's mistakes are in the report, and so are no refusal here. */
export async function runImport(
  { kind, file, choices }: Job,
  ways: { dryRun?: boolean; inSteps?: boolean },
  signal?: AbortSignal,
): Promise<Report> {
  const variables = { kind, file, options: optionsOf(choices), ...ways };
  const { report, userErrors } = dataOf(
    await direct.mutation(IMPORT, variables, { fetch: signal && fetchUntil(() => signal) }),
  ).fileImport;
  if (!report) throw new Refusal(userErrors);
  return report;
}

interface Trial {
  /** The last one stays in sight while the next is made. */
  report?: Report;
  error?: unknown;
  isUnderWay: boolean;
}

/** A dry run for each change of the job. The server keeps no file, so each sends it again. */
export function useTrial({ kind, file, choices }: Job): Trial {
  const [last, setLast] = useState<Omit<Trial, 'isUnderWay'> & { choices?: Choices }>({});
  useEffect(() => {
    const outdated = new AbortController();
    const { signal } = outdated;
    runImport({ kind, file, choices }, { dryRun: true }, signal).then(
      (report) => signal.aborted || setLast({ report, choices }),
      (error) => signal.aborted || setLast(({ report }) => ({ report, error, choices })),
    );
    return () => outdated.abort();
  }, [kind, file, choices]);
  return { ...last, isUnderWay: last.choices !== choices };
}
