import { type ReactNode, useEffect } from 'react';
import { inWords } from '../../api/failures.ts';
import { counted } from '../../formats/words.ts';
import { Button } from '../../ui/button.tsx';
import { Notice } from '../../ui/signals.tsx';
import { type Choices, withOwnLabels } from './choices.ts';
import { Columns } from './columns.tsx';
import { Findings } from './findings.tsx';
import { KINDS } from './operations.ts';
import { Progress } from './progress.tsx';
import { Reading } from './reading.tsx';
import { type Job, useTrial } from './run.ts';
import { inOwnersWords } from './wording.ts';

interface ReviewProps {
  job: Job;
  isSaving: boolean;
  /** The server has found it too large for one write. */
  needsSteps: boolean;
  onChange(choices: Choices): void;
  onSave(inSteps: boolean): void;
}

/** What a file would do, and the ways to correct that. */
export function Review({ job, isSaving, needsSteps, onChange, onSave }: ReviewProps): ReactNode {
  const { kind, choices } = job;
  const { report, error, isUnderWay } = useTrial(job);
  const labelled = report && !isUnderWay && !error ? withOwnLabels(choices, report) : choices;
  useEffect(() => {
    if (labelled !== choices) onChange(labelled);
  });
  const count = report && !error && report.mistakeCount === 0 ? report.created + report.updated : 0;
  const isReadingNeeded = !!report?.mistakes.some(({ message }) =>
    inOwnersWords(message).includes('How the file is read'),
  );
  const lacksStock =
    kind === 'albums' &&
    count > 0 &&
    report?.sample.every(({ outcome, record }) => outcome === 'CREATED' && record.stock == null);

  return (
    <>
      {!!error && !isUnderWay && (
        <Notice tone="bad" action={<Button label="Try again" onClick={() => onChange({ ...choices })} />}>
          {inOwnersWords(inWords(error))}
        </Notice>
      )}
      {lacksStock && (
        <Notice tone="warn">
          These albums have no stock, so nobody can buy them yet. To give them some, fill in “Stock for all”.
        </Notice>
      )}
      {report && (
        <fieldset className="with-aside" disabled={isSaving} aria-label="The file">
          <Findings report={report} />
          <div className="stack">
            {report.columns.length > 0 && <Columns report={report} choices={choices} onChange={onChange} />}
            <Reading choices={choices} onChange={onChange} isNeeded={isReadingNeeded} />
          </div>
        </fieldset>
      )}
      <div className="action-bar">
        {isUnderWay || isSaving ? (
          <Progress />
        ) : (
          <span className="faint">
            {needsSteps ? 'In steps, customers can buy meanwhile.' : 'Nothing is saved yet.'}
          </span>
        )}
        <div className="row">
          <Button
            label={needsSteps ? 'Import in steps' : count > 0 ? `Import ${counted(count, KINDS[kind].noun)}` : 'Import'}
            tone="primary"
            disabled={count === 0 || isUnderWay || isSaving}
            onClick={() => onSave(needsSteps)}
          />
        </div>
      </div>
    </>
  );
}
