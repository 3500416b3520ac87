import type { ReactNode } from 'react';
import { tell } from '../ui/action.tsx';
import { Button } from '../ui/button.tsx';
import { Notice } from '../ui/signals.tsx';
import type { Elsewhere } from './use-edits.ts';

export function DraftNotice({ take, discard }: Elsewhere): ReactNode {
  const buttons = (
    <span className="row">
      <Button label="Go on with them here" onClick={take} />
      <Button label="Discard them" tone="quiet" onClick={() => tell('They are discarded.', discard())} />
    </span>
  );
  return (
    <Notice tone="info" action={buttons}>
      You have unsaved changes to this, from another tab or an earlier visit.
    </Notice>
  );
}
