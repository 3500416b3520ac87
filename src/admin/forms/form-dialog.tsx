import type { ReactNode } from 'react';
import { Button, type ButtonProps } from '../ui/button.tsx';
import { Dialog, useCloseDialog } from '../ui/dialog.tsx';
import { Form, SubmitButton } from './form.tsx';
import { type FormState, useForm } from './use-form.ts';

interface DialogProps {
  title: string;
  /** The label of the button that does it. */
  verb: string;
  tone?: ButtonProps['tone'];
  children: ReactNode;
}

/** It closes once its form is saved, unless it has more to show. */
export function FormDialog({
  title,
  verb,
  tone = 'primary',
  form,
  staysOpen,
  children,
}: DialogProps & { form: FormState; staysOpen?: boolean }): ReactNode {
  const close = useCloseDialog();
  return (
    <Dialog title={title} isBusy={form.isBusy}>
      <Form form={form} onSaved={staysOpen ? undefined : close}>
        {children}
        <footer className="row">
          <Button label="Go back" disabled={form.isBusy} onClick={close} />
          <SubmitButton form={form} label={verb} tone={tone} />
        </footer>
      </Form>
    </Dialog>
  );
}

/** For what cannot be undone. */
export function Confirmation({ action, children, ...dialog }: DialogProps & { action(): Promise<unknown> }): ReactNode {
  const form = useForm({ saved: {}, parsers: {}, send: action });
  return (
    <FormDialog tone="danger" {...dialog} form={form}>
      <p>{children}</p>
    </FormDialog>
  );
}
