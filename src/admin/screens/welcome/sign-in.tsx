import { type ReactNode, useState } from 'react';
import { startSession } from '../../api/session.ts';
import { keepTokens } from '../../api/tokens.ts';
import { Form, SubmitButton } from '../../forms/form.tsx';
import { TextField } from '../../forms/inputs.tsx';
import { filled, trimmed } from '../../forms/parsers.ts';
import { useForm } from '../../forms/use-form.ts';
import { Button } from '../../ui/button.tsx';
import { Doorstep } from './doorstep.tsx';
import { ResetPassword } from './reset-password.tsx';

export function SignIn({ shopName }: { shopName: string }): ReactNode {
  const [hasForgotten, setForgotten] = useState(false);
  const form = useForm({
    saved: { login: '', password: '' },
    parsers: { login: trimmed, password: filled },
    send: async ({ login, password }) => keepTokens(await startSession(login, password)),
  });

  return (
    <Doorstep title={shopName}>
      {hasForgotten ? (
        <ResetPassword email={form.values.login} />
      ) : (
        <Form form={form}>
          <h2>Sign in</h2>
          <TextField
            label="Email or username"
            bind={form.field('login')}
            autoComplete="username"
            autoCapitalize="none"
            autoFocus
          />
          <TextField label="Password" bind={form.field('password')} type="password" autoComplete="current-password" />
          <SubmitButton form={form} label="Sign in" />
        </Form>
      )}
      <Button
        label={hasForgotten ? 'Back to signing in' : 'Forgot your password?'}
        tone="quiet"
        onClick={() => setForgotten(!hasForgotten)}
      />
    </Doorstep>
  );
}
