import type { ResultOf } from 'gql.tada';
import { KeyRound, Plus } from 'lucide-react';
import { type ReactNode, useState } from 'react';
import { graphql, PAGE_INFO, REFUSAL } from '../../api/graphql.ts';
import { write } from '../../api/requests.ts';
import { type Shop, useShop } from '../../api/shop.ts';
import { useData } from '../../api/use-data.ts';
import { Confirmation, FormDialog } from '../../forms/form-dialog.tsx';
import { TextField } from '../../forms/inputs.tsx';
import { trimmed } from '../../forms/parsers.ts';
import { useForm } from '../../forms/use-form.ts';
import { Card } from '../../ui/card.tsx';
import { DialogButton } from '../../ui/dialog.tsx';
import { List, usePaging } from '../../ui/list.tsx';
import { Empty } from '../../ui/states.tsx';
import { actionsColumn, type Column } from '../../ui/table.tsx';
import { SecretDialog } from './secret.tsx';

const KEYS = graphql(
  `query ApiKeys($after: String, $before: String) {
    list: apiKeys(after: $after, before: $before) { totalCount pageInfo { ...Page } nodes { id name prefix createdAt } }
  }`,
  [PAGE_INFO],
);
const CREATE = graphql(
  'mutation CreateKey($name: String!) { result: apiKeyCreate(name: $name) { key userErrors { ...Refusal } } }',
  [REFUSAL],
);
const REVOKE = graphql('mutation RevokeKey($id: ID!) { result: apiKeyRevoke(id: $id) { userErrors { ...Refusal } } }', [
  REFUSAL,
]);

function NewKey(): ReactNode {
  const [key, setKey] = useState<string | null>(null);
  const form = useForm({
    saved: { name: '' },
    parsers: { name: trimmed },
    send: async (name) => setKey((await write(CREATE, name)).key),
  });
  if (key)
    return (
      <SecretDialog title="Your new key" secret={key}>
        Whoever has it can do all that you can.
      </SecretDialog>
    );
  return (
    <FormDialog title="New API key" verb="Create" form={form} staysOpen>
      <TextField label="Name" hint="What it is for, such as “Accounting”." bind={form.field('name')} />
    </FormDialog>
  );
}

const columnsFor = ({ when }: Shop): Column<ResultOf<typeof KEYS>['list']['nodes'][number]>[] => [
  {
    name: 'Key',
    cell: ({ name, prefix }) => (
      <>
        {name}
        <div className="faint small">{prefix}…</div>
      </>
    ),
  },
  { name: 'Created', look: 'wide-only faint small figure', cell: ({ createdAt }) => when(createdAt) },
  actionsColumn(({ id, name }) => (
    <DialogButton label="Revoke">
      <Confirmation title={`Revoke “${name}”?`} verb="Revoke" action={() => write(REVOKE, { id })}>
        Any program that uses it stops working at once.
      </Confirmation>
    </DialogButton>
  )),
];

export function ApiKeys(): ReactNode {
  const shop = useShop();
  return (
    <Card
      title="API keys"
      action={
        <DialogButton label="Create a key" icon={Plus}>
          <NewKey />
        </DialogButton>
      }
      isFlush
    >
      <p className="about faint">A key lets another program act in your name.</p>
      <List
        from={useData(KEYS, usePaging())}
        noun="key"
        empty={<Empty icon={KeyRound} title="No keys yet" />}
        columns={columnsFor(shop)}
      />
    </Card>
  );
}
