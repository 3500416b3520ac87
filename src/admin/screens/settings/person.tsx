import type { ResultOf } from 'gql.tada';
import type { ReactNode } from 'react';
import { graphql, REFUSAL } from '../../api/graphql.ts';
import { write } from '../../api/requests.ts';
import { FormDialog } from '../../forms/form-dialog.tsx';
import { NewPasswordField, RadioField, TextField } from '../../forms/inputs.tsx';
import { filled, optionalText, trimmed } from '../../forms/parsers.ts';
import { useForm } from '../../forms/use-form.ts';
import { tell } from '../../ui/action.tsx';

export const PERSON = graphql('fragment Person on User { id name email username mobile role version }');
const CREATE = graphql(
  'mutation CreateUser($input: UserCreateInput!) { result: userCreate(input: $input) { userErrors { ...Refusal } } }',
  [REFUSAL],
);
const UPDATE = graphql(
  `mutation UpdateUser($id: ID!, $version: Int, $input: UserUpdateInput!) {
    result: userUpdate(id: $id, ifVersion: $version, input: $input) { userErrors { ...Refusal } }
  }`,
  [REFUSAL],
);

export type Person = ResultOf<typeof PERSON>;

export const ROLES = {
  MEMBER: { label: 'Customer', about: 'Buys, and sees their own orders.' },
  EDITOR: { label: 'Editor', about: 'Looks after albums, sales and articles. Sees no orders.', tone: 'info' },
  ADMIN: { label: 'Administrator', about: 'Can do everything.', tone: 'good' },
} as const;

export function PersonDialog({ person }: { person?: Person }): ReactNode {
  const form = useForm({
    saved: { name: person?.name ?? '', email: person?.email ?? '', password: '', role: person?.role ?? 'EDITOR' },
    parsers: {
      name: trimmed,
      email: person ? optionalText : trimmed,
      password: (typed) => (person ? typed : filled(typed)),
      role: (role) => role,
    },
    async send(all, input) {
      await (person ? write(UPDATE, { id: person.id, version: person.version, input }) : write(CREATE, { input: all }));
      tell(person ? `Saved ${all.name}.` : `${all.name} can now sign in. Tell them their password.`);
    },
  });
  return (
    <FormDialog title={person ? `Edit ${person.name}` : 'Add a person'} verb={person ? 'Save' : 'Add'} form={form}>
      <TextField label="Name" bind={form.field('name')} />
      <TextField label="Email" bind={form.field('email')} type="email" />
      <NewPasswordField
        label={person ? 'New password' : 'Password'}
        hint={person ? 'Leave it empty to keep theirs. A new one signs them out everywhere.' : 'At least 6 characters.'}
        bind={form.field('password')}
      />
      <RadioField label="Role" bind={form.field('role')} choices={ROLES} />
    </FormDialog>
  );
}
