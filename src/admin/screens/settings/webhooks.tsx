import type { ResultOf } from 'gql.tada';
import { Plus, RotateCw, Send, Trash2, Webhook as WebhookIcon } from 'lucide-react';
import type { ReactNode } from 'react';
import { graphql, PAGE_INFO, REFUSAL } from '../../api/graphql.ts';
import { write } from '../../api/requests.ts';
import { useData } from '../../api/use-data.ts';
import { sentence } from '../../formats/words.ts';
import { Confirmation } from '../../forms/form-dialog.tsx';
import { ActionButton, tell } from '../../ui/action.tsx';
import { Card } from '../../ui/card.tsx';
import { DialogButton } from '../../ui/dialog.tsx';
import { List, usePaging } from '../../ui/list.tsx';
import { Badge, type Status } from '../../ui/signals.tsx';
import { Empty } from '../../ui/states.tsx';
import { actionsColumn, type Column } from '../../ui/table.tsx';
import { NewWebhook, SUBJECTS } from './new-webhook.tsx';

const WEBHOOKS = graphql(
  `query Webhooks($after: String, $before: String) {
    list: webhooks(after: $after, before: $before) {
      totalCount pageInfo { ...Page } nodes { id url subjects enabled failures lastError lastSuccessAt }
    }
  }`,
  [PAGE_INFO],
);
const TEST = graphql('mutation TestWebhook($id: ID!) { result: webhookTest(id: $id) { userErrors { ...Refusal } } }', [
  REFUSAL,
]);
const RESUME = graphql(
  'mutation ResumeWebhook($id: ID!) { result: webhookResume(id: $id) { userErrors { ...Refusal } } }',
  [REFUSAL],
);
const DELETE = graphql(
  'mutation DeleteWebhook($id: ID!) { result: webhookDelete(id: $id) { userErrors { ...Refusal } } }',
  [REFUSAL],
);

type Webhook = ResultOf<typeof WEBHOOKS>['list']['nodes'][number];

function statusOf({ enabled, failures, lastSuccessAt }: Webhook): Status {
  if (!enabled || failures > 0) return { label: enabled ? 'Failing' : 'Stopped', tone: 'bad' };
  return lastSuccessAt ? { label: 'Working', tone: 'good' } : { label: 'Nothing sent yet' };
}

const COLUMNS: Column<Webhook>[] = [
  {
    name: 'Address',
    cell: (webhook) => (
      <>
        {webhook.url} <Badge {...statusOf(webhook)} />
        <div className="faint small">
          {webhook.subjects.map((subject) => SUBJECTS.get(subject) ?? subject).join(', ')}
        </div>
        {webhook.lastError && <div className="small">{sentence(webhook.lastError)}</div>}
      </>
    ),
  },
  actionsColumn((webhook) => {
    const { id, url } = webhook;
    return (
      <>
        {statusOf(webhook).tone === 'bad' && (
          <ActionButton
            label="Try again now"
            icon={RotateCw}
            isIconOnly
            tone="quiet"
            action={() => write(RESUME, { id }).then(() => tell('It is being tried again.'))}
          />
        )}
        <ActionButton
          label="Send a test"
          icon={Send}
          isIconOnly
          tone="quiet"
          action={() => write(TEST, { id }).then(() => tell('The test arrived.'))}
        />
        <DialogButton label={`Delete ${url}`} icon={Trash2} isIconOnly tone="quiet">
          <Confirmation title="Delete this webhook?" verb="Delete" action={() => write(DELETE, { id })}>
            Nothing more is sent to {url}.
          </Confirmation>
        </DialogButton>
      </>
    );
  }),
];

export function Webhooks(): ReactNode {
  return (
    <Card
      title="Webhooks"
      action={
        <DialogButton label="Add a webhook" icon={Plus}>
          <NewWebhook />
        </DialogButton>
      }
      isFlush
    >
      <p className="about faint">A webhook tells another program at once when something changes here.</p>
      <List
        from={useData(WEBHOOKS, usePaging())}
        noun="webhook"
        empty={<Empty icon={WebhookIcon} title="No webhooks yet" />}
        columns={COLUMNS}
      />
    </Card>
  );
}
