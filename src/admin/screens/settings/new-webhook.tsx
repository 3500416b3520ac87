import { type ReactNode, useState } from 'react';
import { graphql, REFUSAL } from '../../api/graphql.ts';
import { write } from '../../api/requests.ts';
import { Field } from '../../forms/field.tsx';
import { FormDialog } from '../../forms/form-dialog.tsx';
import { TextField } from '../../forms/inputs.tsx';
import { Mistake, trimmed } from '../../forms/parsers.ts';
import { useForm } from '../../forms/use-form.ts';
import { SecretDialog } from './secret.tsx';

const CREATE = graphql(
  'mutation CreateWebhook($input: WebhookInput!) { result: webhookCreate(input: $input) { secret userErrors { ...Refusal } } }',
  [REFUSAL],
);

type Subject = ReturnType<typeof graphql.scalar<'ChangeSubject'>>;

export const SUBJECTS = new Map<Subject, string>([
  ['CHECKOUT', 'Orders'],
  ['ORDER', 'Single purchases'],
  ['ALBUM', 'Albums'],
  ['SKU', 'Sales and stock'],
  ['ARTICLE', 'Articles'],
]);

function some(subjects: Subject[]): Subject[] {
  if (subjects.length === 0) throw new Mistake('Tick at least one.');
  return subjects;
}

export function NewWebhook(): ReactNode {
  const [secret, setSecret] = useState<string | null>(null);
  const form = useForm({
    saved: { url: '', subjects: ['CHECKOUT'] as Subject[] },
    parsers: { url: trimmed, subjects: some },
    send: async (input) => setSecret((await write(CREATE, { input })).secret),
  });
  if (secret)
    return (
      <SecretDialog title="The webhook's secret" secret={secret}>
        The receiver checks with it that a message is from your shop.
      </SecretDialog>
    );

  const bind = form.field('subjects');
  const toggle = (subject: Subject): void =>
    bind.onChange(
      bind.value.includes(subject) ? bind.value.filter((other) => other !== subject) : [...bind.value, subject],
    );
  return (
    <FormDialog title="New webhook" verb="Add" form={form} staysOpen>
      <TextField label="Address" placeholder="https://" bind={form.field('url')} type="url" />
      <Field label="The choice" bind={bind} isUnlabelled>
        {(control) => (
          <fieldset aria-describedby={control['aria-describedby']}>
            <legend>Tell it of changes to</legend>
            {[...SUBJECTS].map(([subject, label]) => (
              <label key={subject} className="choice">
                <input type="checkbox" checked={bind.value.includes(subject)} onChange={() => toggle(subject)} />
                {label}
              </label>
            ))}
          </fieldset>
        )}
      </Field>
    </FormDialog>
  );
}
