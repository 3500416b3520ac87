import type { ResultOf } from 'gql.tada';
import { type ReactNode, useEffect, useState } from 'react';
import { ask } from '../../api/requests.ts';
import { counted } from '../../formats/words.ts';
import { Meter } from '../../ui/signals.tsx';
import { PROGRESS } from './operations.ts';

const ASK_EVERY_MS = 400;
const STAGES = { READING: 'Reading', CHECKING: 'Checking', SAVING: 'Saving' };

export function Progress(): ReactNode {
  const [progress, setProgress] = useState<ResultOf<typeof PROGRESS>['importProgress']>(null);
  useEffect(() => {
    // Another process may answer, and know nothing of it.
    const look = (): unknown =>
      ask(PROGRESS, {}).then(
        ({ importProgress }) => importProgress && setProgress(importProgress),
        () => {},
      );
    const timer = setInterval(look, ASK_EVERY_MS);
    return () => clearInterval(timer);
  }, []);

  const { stage, rows = 0, total } = progress ?? {};
  const done = total ? `${rows.toLocaleString()} of ${counted(total, 'row')}` : counted(rows, 'row');
  return (
    <div className="import-progress stack tight">
      <span className="figure">{stage ? `${STAGES[stage]}: ${done}` : 'Working on the file…'}</span>
      <Meter label="Progress" value={total ? rows : undefined} max={total ?? undefined} />
    </div>
  );
}
