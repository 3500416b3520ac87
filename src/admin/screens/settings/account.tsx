import type { ReactNode } from 'react';
import { graphql, REFUSAL, TOKENS } from '../../api/graphql.ts';
import { write } from '../../api/requests.ts';
import { useShop } from '../../api/shop.ts';
import { keepTokens } from '../../api/tokens.ts';
import { FormDialog } from '../../forms/form-dialog.tsx';
import { NewPasswordField, TextField } from '../../forms/inputs.tsx';
import { filled, optionalText, requireSame, trimmed } from '../../forms/parsers.ts';
import { useForm } from '../../forms/use-form.ts';
import { tell } from '../../ui/action.tsx';
import { Card, Facts } from '../../ui/card.tsx';
import { DialogButton } from '../../ui/dialog.tsx';
import { OpenNotice } from '../welcome/open-notice.tsx';

const UPDATE = graphql(
  'mutation UpdateProfile($input: ProfileUpdateInput!) { result: profileUpdate(input: $input) { userErrors { ...Refusal } } }',
  [REFUSAL],
);
const CHANGE_PASSWORD = graphql(
  `mutation ChangePassword($input: PasswordChangeInput!) {
    result: passwordChange(input: $input) { session { ...Tokens } userErrors { ...Refusal } }
  }`,
  [TOKENS, REFUSAL],
);

function ProfileDialog(): ReactNode {
  const { name, email } = useShop().viewer;
  const form = useForm({
    saved: { name, email: email ?? '' },
    parsers: { name: trimmed, email: optionalText },
    send: (_, input) => write(UPDATE, { input }),
  });
  return (
    <FormDialog title="Your name and email" verb="Save" form={form}>
      <TextField label="Name" bind={form.field('name')} />
      <TextField label="Email" hint="You sign in with it." bind={form.field('email')} type="email" />
    </FormDialog>
  );
}

function PasswordDialog(): ReactNode {
  const form = useForm({
    saved: { currentPassword: '', newPassword: '', again: '' },
    parsers: {
      currentPassword: filled,
      newPassword: filled,
      again: (again, { newPassword }) => requireSame(again, newPassword),
    },
    async send({ again: _, ...input }) {
      keepTokens((await write(CHANGE_PASSWORD, { input })).session);
      tell('Your password is changed. Other devices must sign in again.');
    },
  });
  return (
    <FormDialog title="Change your password" verb="Change it" form={form}>
      <TextField
        label="Current password"
        bind={form.field('currentPassword')}
        type="password"
        autoComplete="current-password"
      />
      <NewPasswordField label="New password" hint="At least 6 characters." bind={form.field('newPassword')} />
      <NewPasswordField label="New password again" bind={form.field('again')} />
    </FormDialog>
  );
}

export function Account(): ReactNode {
  const { viewer, isOpen } = useShop();
  if (isOpen) return <OpenNotice />;
  return (
    <Card title="Your account">
      <Facts of={{ Name: viewer.name, Email: viewer.email }} />
      <div className="row">
        <DialogButton label="Change name or email">
          <ProfileDialog />
        </DialogButton>
        <DialogButton label="Change password">
          <PasswordDialog />
        </DialogButton>
      </div>
    </Card>
  );
}
