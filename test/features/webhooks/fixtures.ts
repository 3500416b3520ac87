import { openWebhook } from '../../support/accounts.ts';
import { ADMINS } from '../../support/rows.ts';

const creation = (url) => `input: { url: "${url}", subjects: [ARTICLE] }`;

export const access = {
  query: { webhooks: [ADMINS] },
  mutation: {
    webhookCreate: [ADMINS, creation('$endpoint')],
    webhookTest: [ADMINS, 'id: "$webhook"'],
    webhookResume: [ADMINS, 'id: "$webhook"'],
    webhookDelete: [ADMINS, 'id: "$webhook"'],
  },
  makers: {
    endpoint: async () => (await openWebhook()).url,
    webhook: async ({ admin, make }) =>
      (await admin.write(`webhookCreate(${creation(await make('endpoint'))})`, 'webhook { id }')).webhook.id,
  },
};

export async function fill({ shop }) {
  await shop.write(`webhookCreate(${creation((await openWebhook()).url)})`);
}
