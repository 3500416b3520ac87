import { createContext, type ReactNode, type SubmitEvent, use, useEffect, useRef, useState } from 'react';
import { Button, type ButtonProps } from '../ui/button.tsx';
import { Notice } from '../ui/signals.tsx';
import { DraftNotice } from './draft-notice.tsx';
import type { FormState } from './use-form.ts';

type Hold = <Value>(work: Promise<Value>) => Promise<Value>;

const Holding = createContext<{ hold: Hold; isHeld: boolean }>({ hold: (work) => work, isHeld: false });

/** For an upload, without which the form must not be saved. */
export const useHoldForm = (): Hold => use(Holding).hold;

export function Form({
  form,
  onSaved,
  children,
}: {
  form: FormState;
  onSaved?(): void;
  children: ReactNode;
}): ReactNode {
  const element = useRef<HTMLFormElement>(null);
  const [holds, setHolds] = useState(0);
  const [refusals, setRefusals] = useState(0);

  useEffect(() => {
    if (refusals === 0) return;
    const [field, notice] = ['[aria-invalid=true]', '.fault, .theirs, [role=alert]'].map((selector) =>
      element.current?.querySelector<HTMLElement>(selector),
    );
    (field ?? notice)?.scrollIntoView({ block: 'center' });
    field?.focus();
  }, [refusals]);

  function hold<Value>(work: Promise<Value>): Promise<Value> {
    setHolds((count) => count + 1);
    return work.finally(() => setHolds((count) => count - 1));
  }

  async function submit(event: SubmitEvent): Promise<void> {
    event.preventDefault();
    // React would pass a dialog's submit on to the form behind it.
    event.stopPropagation();
    if (holds > 0) return;
    if (await form.submit()) onSaved?.();
    else setRefusals((count) => count + 1);
  }

  return (
    <form className="stack" noValidate ref={element} onSubmit={submit}>
      {form.elsewhere && <DraftNotice {...form.elsewhere} />}
      {form.faults.general && <Notice tone="bad">{form.faults.general}</Notice>}
      <Holding value={{ hold, isHeld: holds > 0 }}>{children}</Holding>
    </form>
  );
}

export function SubmitButton({ form, ...button }: Omit<ButtonProps, 'form'> & { form: FormState }): ReactNode {
  const { isHeld } = use(Holding);
  return <Button tone="primary" {...button} type="submit" disabled={form.isBusy || isHeld} />;
}
