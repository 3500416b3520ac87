import type { ReactNode } from 'react';
import { graphql, REFUSAL } from '../../api/graphql.ts';
import { write } from '../../api/requests.ts';
import { startSession } from '../../api/session.ts';
import { useShop } from '../../api/shop.ts';
import { keepTokens } from '../../api/tokens.ts';
import { useData } from '../../api/use-data.ts';
import { FormDialog } from '../../forms/form-dialog.tsx';
import { NewPasswordField, TextField } from '../../forms/inputs.tsx';
import { filled, requireSame, trimmed } from '../../forms/parsers.ts';
import { handOverDrafts } from '../../forms/use-edits.ts';
import { useForm } from '../../forms/use-form.ts';
import { DialogButton } from '../../ui/dialog.tsx';
import { Notice } from '../../ui/signals.tsx';

const ADMINS = graphql('query Administrators { users(filter: { role: ADMIN }) { totalCount } }');
const CREATE = graphql(
  'mutation CreateAdministrator($input: UserCreateInput!) { result: userCreate(input: $input) { userErrors { ...Refusal } } }',
  [REFUSAL],
);

function FirstAdministrator(): ReactNode {
  const { viewer } = useShop();
  const form = useForm({
    saved: { name: '', email: '', password: '', again: '' },
    parsers: {
      name: trimmed,
      email: trimmed,
      password: filled,
      again: (again, { password }) => requireSame(again, password),
    },
    async send({ name, email, password }) {
      await write(CREATE, { input: { name, email, password, role: 'ADMIN' } });
      const tokens = await startSession(email, password);
      if (tokens) handOverDrafts(viewer.id, tokens.user.id);
      keepTokens(tokens);
    },
  });
  return (
    <FormDialog title="Create the administrator" verb="Create and sign in" form={form}>
      <p className="faint">This will be your account. All that you have done so far stays.</p>
      <TextField label="Your name" bind={form.field('name')} autoComplete="name" />
      <TextField label="Email" bind={form.field('email')} type="email" autoComplete="username" />
      <NewPasswordField label="Password" hint="At least 6 characters." bind={form.field('password')} />
      <NewPasswordField label="Password again" bind={form.field('again')} />
    </FormDialog>
  );
}

/** Shown while the shop asks nobody for a password. */
export function OpenNotice(): ReactNode {
  const { isOpen } = useShop();
  const { data } = useData(ADMINS, {}, { pause: !isOpen });
  if (!isOpen) return null;
  if (data && data.users.totalCount > 0)
    return (
      <Notice tone="warn">
        The server is set to let everybody in without a password. Whoever runs it can change that.
      </Notice>
    );
  const action = (
    <DialogButton label="Create the administrator">
      <FirstAdministrator />
    </DialogButton>
  );
  return (
    <Notice tone="info" action={action}>
      You can start work at once. The shop has no password yet, so create your account before it goes online.
    </Notice>
  );
}
