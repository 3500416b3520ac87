import { CircleCheck } from 'lucide-react';
import { type ReactNode, useState } from 'react';
import { failureOfWrite, inWords } from '../../api/failures.ts';
import { counted } from '../../formats/words.ts';
import { tell } from '../../ui/action.tsx';
import { Button, ButtonLink } from '../../ui/button.tsx';
import { Card } from '../../ui/card.tsx';
import { Notice } from '../../ui/signals.tsx';
import { Empty } from '../../ui/states.tsx';
import { NO_CHOICES } from './choices.ts';
import { Columns } from './columns.tsx';
import { Findings, Mistakes } from './findings.tsx';
import { KINDS, type Kind, type Report } from './operations.ts';
import { Progress } from './progress.tsx';
import { Reading } from './reading.tsx';
import { runImport, useTrial } from './run.ts';
import { inOwnersWords } from './wording.ts';

interface Saving {
  isUnderWay?: boolean;
  report?: Report;
  failure?: string;
}

function Done({ kind, report: { created, updated } }: { kind: Kind; report: Report }): ReactNode {
  const { noun, label, path } = KINDS[kind];
  return (
    <Card isFlush>
      <Empty
        icon={CircleCheck}
        title="The import is done"
        text={`It added ${counted(created, noun)}, and changed ${updated.toLocaleString()}.`}
      >
        <ButtonLink label={`See the ${label.toLowerCase()}`} tone="primary" to={path} />
      </Empty>
    </Card>
  );
}

/** One file, from its first dry run until it is saved. */
export function Review({ kind, file }: { kind: Kind; file: File }): ReactNode {
  const [choices, setChoices] = useState(NO_CHOICES);
  const [saving, setSaving] = useState<Saving>({});
  const job = { kind, file, choices };
  const { report, error, isUnderWay } = useTrial(job);
  const count = report && !error && report.mistakeCount === 0 ? report.created + report.updated : 0;
  const needsSteps = saving.failure?.includes('`inSteps`');

  /** The toast reaches an owner who has gone on to another screen. */
  async function save(inSteps: boolean): Promise<void> {
    setSaving({ isUnderWay: true });
    const outcome: Saving = await runImport(job, { inSteps }).then(
      (report) => ({ report }),
      (cause) => ({ failure: failureOfWrite(cause) }),
    );
    setSaving(outcome);
    tell(outcome.report?.mistakeCount === 0 ? `Imported ${file.name}.` : `The import of ${file.name} did not finish.`);
  }

  if (saving.report?.mistakeCount === 0) return <Done kind={kind} report={saving.report} />;
  const retry = <Button label="Try again" onClick={() => setChoices({ ...choices })} />;
  const isReadingNeeded = !!report?.mistakes.some(({ message }) =>
    inOwnersWords(message).includes('How the file is read'),
  );

  return (
    <>
      {!!error && !isUnderWay && (
        <Notice tone="bad" action={retry}>
          {inOwnersWords(inWords(error))}
        </Notice>
      )}
      {saving.report && <Mistakes report={saving.report} />}
      {saving.failure && <Notice tone="bad">{inOwnersWords(saving.failure)}</Notice>}
      {report && (
        <fieldset className="with-aside" disabled={saving.isUnderWay} aria-label="The file">
          <Findings report={report} />
          <div className="stack">
            {report.columns.length > 0 && <Columns report={report} choices={choices} onChange={setChoices} />}
            <Reading choices={choices} onChange={setChoices} isNeeded={isReadingNeeded} />
          </div>
        </fieldset>
      )}
      <div className="action-bar">
        {isUnderWay || saving.isUnderWay ? (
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
            disabled={count === 0 || isUnderWay || saving.isUnderWay}
            onClick={() => save(!!needsSteps)}
          />
        </div>
      </div>
    </>
  );
}
