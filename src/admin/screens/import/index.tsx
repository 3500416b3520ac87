import './import.css';
import { FileSpreadsheet } from 'lucide-react';
import { type ReactNode, useState } from 'react';
import { keyIn, useParams } from '../../browser/place.ts';
import { fileSize } from '../../formats/words.ts';
import { tell } from '../../ui/action.tsx';
import { DropZone } from '../../ui/drop-zone.tsx';
import { choicesOf, Tabs } from '../../ui/filters.tsx';
import { Page } from '../../ui/page.tsx';
import { NO_CHOICES } from './choices.ts';
import { KINDS } from './operations.ts';
import { Outcome } from './outcome.tsx';
import { Review } from './review.tsx';
import { commit, type Ending, type Job } from './run.ts';

export default function Import(): ReactNode {
  const kind = keyIn(KINDS, useParams().show) ?? 'albums';
  const [job, setJob] = useState<Job>();
  const [ending, setEnding] = useState<Ending>();
  const [isSaving, setSaving] = useState(false);
  if (job && job.kind !== kind && !isSaving) setJob({ kind, file: job.file, choices: NO_CHOICES });

  /** A file that is put right and chosen again keeps its columns. */
  function choose([file]: [File, ...File[]]): void {
    setJob({ kind, file, choices: job?.file.name === file.name ? job.choices : NO_CHOICES });
    setEnding(undefined);
  }

  /** The toast reaches an owner who has gone on to another screen. */
  async function save(chosen: Job, inSteps: boolean): Promise<void> {
    setSaving(true);
    setEnding(undefined);
    const ended = await commit(chosen, inSteps);
    setSaving(false);
    setEnding(ended);
    if (ended.isSpent) setJob(undefined);
    tell(
      ended.report?.mistakeCount === 0
        ? `Imported ${chosen.file.name}.`
        : `The import of ${chosen.file.name} did not finish.`,
    );
  }

  const hint = job
    ? `${fileSize(job.file.size)}. Drop another file here to replace it.`
    : `${KINDS[kind].from}. You see what would happen before anything is saved.`;
  return (
    <Page title="Import">
      <div className="stack" inert={isSaving}>
        <Tabs label="What to import" choices={choicesOf(KINDS)} current={kind} />
        <DropZone label={job?.file.name ?? 'Drop a file here, or choose one'} hint={hint} onFiles={choose}>
          {job && <FileSpreadsheet />}
        </DropZone>
      </div>
      {ending && <Outcome {...ending} />}
      {job && (
        <Review
          key={`${job.kind} ${job.file.name}`}
          job={job}
          isSaving={isSaving}
          needsSteps={!!ending?.failure?.includes('`inSteps`')}
          onChange={(choices) => setJob({ ...job, choices })}
          onSave={(inSteps) => save(job, inSteps)}
        />
      )}
    </Page>
  );
}
