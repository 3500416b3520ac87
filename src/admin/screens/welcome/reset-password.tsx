import { type ReactNode, useState } from 'react';
import { SEND_RESET } from '../../api/entry-operations.ts';
import { accepted, dataOf } from '../../api/failures.ts';
import { visitor } from '../../api/tokens.ts';
import { Form, SubmitButton } from '../../forms/form.tsx';
import { TextField } from '../../forms/inputs.tsx';
import { trimmed } from '../../forms/parsers.ts';
import { useForm } from '../../forms/use-form.ts';
import { Notice } from '../../ui/signals.tsx';

export function ResetPassword({ email }: { email: string }): ReactNode {
  const [outcome, setOutcome] = useState<'sent' | 'no mail'>();
  const form = useForm({
    saved: { email },
    parsers: { email: trimmed },
    async send(variables) {
      const answer = await visitor.mutation(SEND_RESET, variables);
      if (answer.error?.message.includes('GIMLET_SMTP_URL')) return setOutcome('no mail');
      accepted(dataOf(answer).result);
      setOutcome('sent');
    },
  });

  return (
    <Form form={form}>
      <h2>Reset your password</h2>
      <div role="status">
        {outcome === 'sent' && (
          <Notice tone="good">If that address has an account, a link is on its way. It works for an hour.</Notice>
        )}
        {outcome === 'no mail' && (
          <Notice tone="warn">
            This shop cannot send mail. Another administrator can give you a new password in Settings. So can whoever
            runs the server, with <code>gimlet admin reset-password</code>.
          </Notice>
        )}
        {!outcome && <p className="faint">We will mail you a link with which to choose a new one.</p>}
      </div>
      {!outcome && (
        <>
          <TextField label="Email" bind={form.field('email')} type="email" autoComplete="email" autoFocus />
          <SubmitButton form={form} label="Send me a link" />
        </>
      )}
    </Form>
  );
}
