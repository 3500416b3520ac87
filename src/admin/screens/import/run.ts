import { useEffect, useState } from 'react';
import { direct } from '../../api/clients.ts';
import { fetchUntil } from '../../api/connection.ts';
import { dataOf, failureOfWrite, mayBeSaved, Refusal } from '../../api/failures.ts';
import { type Choices, optionsOf } from './choices.ts';
import { IMPORT, type Kind, type Report } from './operations.ts';

export interface Job {
  kind: Kind;
  file: File;
  choices: Choices;
}

/** A file's mistakes are in the report, and so are no refusal here. */
async function runImport(
  { kind, file, choices }: Job,
  ways: { dryRun?: boolean; inSteps?: boolean },
  signal?: AbortSignal,
): Promise<Report> {
  const variables = { kind, file, options: optionsOf(choices), ...ways };
  const answer = await direct.mutation(IMPORT, variables, { fetch: signal && fetchUntil(() => signal) });
  // A browser will not send a file that has been saved again, and reports that as a network fault.
  if (
    answer.error &&
    !(await file
      .slice(0, 1)
      .arrayBuffer()
      .catch(() => false))
  )
    throw new Error('The file has changed since you chose it. Choose it again.');
  const { report, userErrors } = dataOf(answer).fileImport;
  if (!report) throw new Refusal(userErrors);
  return report;
}

export interface Ending {
  kind: Kind;
  report?: Report;
  failure?: string;
  /** Some rows are saved, or may be. Sent again, they would be added twice. */
  isSpent: boolean;
}

export function commit(job: Job, inSteps: boolean): Promise<Ending> {
  const { kind } = job;
  return runImport(job, { inSteps }).then(
    (report) => ({ kind, report, isSpent: report.mistakeCount === 0 || report.saved > 0 }),
    (error) => ({ kind, failure: failureOfWrite(error), isSpent: inSteps || mayBeSaved(error) }),
  );
}

interface Trial {
  /** The last one stays in sight while the next is made. */
  report?: Report;
  error?: unknown;
  isUnderWay: boolean;
}

/** A dry run for each change of the job. The server keeps no file, so each sends it again. */
export function useTrial(job: Job): Trial {
  const [last, setLast] = useState<Omit<Trial, 'isUnderWay'> & { job?: Job }>({});
  useEffect(() => {
    const outdated = new AbortController();
    const { signal } = outdated;
    runImport(job, { dryRun: true }, signal).then(
      (report) => signal.aborted || setLast({ report, job }),
      (error) => signal.aborted || setLast(({ report }) => ({ report, error, job })),
    );
    return () => outdated.abort();
  }, [job]);
  return { ...last, isUnderWay: last.job !== job };
}
