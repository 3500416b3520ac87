import { rowIds, type Webhook as WebhookRow } from '../../db/models.ts';
import { builder } from '../../graphql/builder.ts';
import { BY_INSERTION, connection, pageArgs } from '../../graphql/connection.ts';
import { nodeType } from '../../graphql/node.ts';
import { EVERYTHING, NOTHING } from '../../graphql/viewer.ts';
import { ChangeSubject } from '../../records/changes/subscriptions.ts';
import { DESCRIBE } from '../../records/fields.ts';
import { subjectsOf } from './events.ts';

export const Webhook = nodeType<WebhookRow>('Webhook', {
  description: 'An endpoint that is sent each change, in order, at least once.',
  visibleTo: ({ role }) => (role === 'ADMIN' ? EVERYTHING : NOTHING),
  find: (client, restIds) => client.webhook.findMany({ where: { id: { in: rowIds(restIds) } } }),
  fields: (t) => ({
    url: t.exposeString('url', { description: 'Where the events go.' }),
    subjects: t.field({ type: [ChangeSubject], description: 'The types that it hears of.', resolve: subjectsOf }),
    enabled: t.exposeBoolean('enabled', {
      description: 'False after a 410, or three days of failures, until it is resumed.',
    }),
    failures: t.exposeInt('failures', { description: 'How often its next event has failed.' }),
    lastError: t.exposeString('lastError', {
      nullable: true,
      description: 'Why the last try failed; null if it did not.',
    }),
    lastSuccessAt: t.expose('lastSuccessAt', {
      type: 'DateTime',
      nullable: true,
      description: 'When it last took an event.',
    }),
    createdAt: t.expose('createdAt', { type: 'DateTime', description: 'When it was created.' }),
  }),
});

export const webhookConnection = connection(Webhook, BY_INSERTION);

const WebhookFilter = builder.inputType('WebhookFilter', {
  description: 'Conditions on webhooks.',
  fields: (t) => ({
    isFailing: t.boolean({ description: 'Only those that are disabled or have `failures`, or only the others.' }),
  }),
});

const WELL = { enabled: true, failures: 0 };

builder.queryField('webhooks', (t) =>
  t.field({
    description: 'The webhooks, oldest first.',
    access: 'ADMIN',
    type: webhookConnection.ref,
    args: { ...pageArgs, filter: t.arg({ type: WebhookFilter, description: DESCRIBE.filter }) },
    resolve(_, args, context) {
      const { isFailing } = args.filter ?? {};
      const where = isFailing == null ? {} : isFailing ? { NOT: WELL } : WELL;
      return webhookConnection.page(context, args, {
        find: (slice) => context.loader.read((client) => client.webhook.findMany(slice(where))),
        count: () => context.loader.read((client) => client.webhook.count({ where })),
      });
    },
  }),
);
