import { type ReactNode, useEffect } from 'react';
import { tell } from '../ui/action.tsx';
import { Button } from '../ui/button.tsx';
import { SubmitButton } from './form.tsx';
import type { FormState } from './use-form.ts';

const askBeforeLeaving = (event: Event): void => event.preventDefault();

/** A new record's is always there, and another's once something has changed. */
export function SaveBar({
  form,
  label = 'Save',
  isNew,
}: {
  form: FormState;
  label?: string;
  isNew?: boolean;
}): ReactNode {
  const isAtRisk = form.isChanged && !form.outlastsReload;
  useEffect(() => {
    if (isAtRisk) addEventListener('beforeunload', askBeforeLeaving);
    return () => removeEventListener('beforeunload', askBeforeLeaving);
  }, [isAtRisk]);

  if (!isNew && !form.isChanged) return null;
  return (
    <div className="action-bar">
      <span className="faint">{form.isBusy ? 'Saving…' : 'Not saved yet'}</span>
      <div className="row">
        {form.isChanged && (
          <Button label="Discard" tone="quiet" onClick={() => tell('Your changes are discarded.', form.discard())} />
        )}
        <SubmitButton form={form} label={label} />
      </div>
    </div>
  );
}
