import type { Webhook as WebhookRow } from '../../db/models.ts';
import { builder } from '../../graphql/builder.ts';
import { DeletePayload, deletionOf, payloadOf, recordPayload } from '../../graphql/payload.ts';
import { ChangeSubject } from '../../records/changes/subscriptions.ts';
import { DESCRIBE, idArg } from '../../records/fields.ts';
import { Webhook, webhookConnection } from './queries.ts';
import { createWebhook, deleteWebhook, resumeWebhook, testWebhook } from './writes.ts';

const WebhookPayload = recordPayload<WebhookRow, WebhookRow & { isNew?: true }>(Webhook, webhookConnection);

builder.objectField(WebhookPayload, 'secret', (t) =>
  t.string({
    description: 'The receiver checks signatures with it. Only `webhookCreate` shows it.',
    nullable: true,
    resolve: ({ value }) => (value?.isNew ? value.secret : null),
  }),
);

const WebhookInput = builder.inputType('WebhookInput', {
  description: 'A new webhook.',
  fields: (t) => ({
    url: t.string({ required: true, description: 'An http or https URL on the open internet.' }),
    subjects: t.field({ type: [ChangeSubject], required: true, description: 'Any but TODO.' }),
  }),
});

builder.mutationFields((t) => ({
  webhookCreate: t.field({
    description: 'Sends each later change to a URL, signed as in the Standard Webhooks specification.',
    access: 'ADMIN',
    type: WebhookPayload,
    args: { input: t.arg({ type: WebhookInput, required: true, description: DESCRIBE.create }) },
    resolve: (_, { input }, context) =>
      payloadOf(createWebhook(context, input).then((webhook) => ({ ...webhook, isNew: true as const }))),
  }),
  webhookTest: t.field({
    description: 'Sends a `webhook.test` event now. If the endpoint does not take it, `userErrors` says why.',
    access: 'ADMIN',
    repeatable: true,
    type: WebhookPayload,
    args: idArg,
    resolve: (_, { id }, context) => payloadOf(testWebhook(context, Webhook.restIdIn(id))),
  }),
  webhookResume: t.field({
    description: 'Makes a disabled or failing webhook carry on at once, from the event that failed.',
    access: 'ADMIN',
    type: WebhookPayload,
    args: idArg,
    resolve: (_, { id }, context) => payloadOf(resumeWebhook(context, Webhook.restIdIn(id))),
  }),
  webhookDelete: t.field({
    description: 'Deletes a webhook. Events that it has not had are not sent.',
    access: 'ADMIN',
    type: DeletePayload,
    args: idArg,
    resolve: (_, { id }, context) => deletionOf(Webhook, deleteWebhook(context, Webhook.restIdIn(id))),
  }),
}));
