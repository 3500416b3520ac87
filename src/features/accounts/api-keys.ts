import { type ApiKey as ApiKeyRow, rowIds } from '../../db/models.ts';
import { builder } from '../../graphql/builder.ts';
import { BY_INSERTION, connection, pageArgs } from '../../graphql/connection.ts';
import { nodeType } from '../../graphql/node.ts';
import { DeletePayload, deletionOf, payloadOf, recordPayload } from '../../graphql/payload.ts';
import { accountOf } from '../../graphql/viewer.ts';
import { idArg } from '../../records/fields.ts';
import { createApiKey, type NewApiKey, revokeApiKey } from './api-key-writes.ts';
import { visibleApiKeys } from './rules.ts';

const ApiKey = nodeType<ApiKeyRow>('ApiKey', {
  description: 'A credential for scripts. It acts as its owner until it is revoked.',
  visibleTo: visibleApiKeys,
  find: (client, restIds) => client.apiKey.findMany({ where: { id: { in: rowIds(restIds) } } }),
  fields: (t) => ({
    name: t.exposeString('name', { description: 'What it is for.' }),
    prefix: t.exposeString('prefix', { description: "The key's first characters, to know it by." }),
    createdAt: t.expose('createdAt', { type: 'DateTime', description: 'When it was created.' }),
  }),
});

const apiKeyConnection = connection(ApiKey, BY_INSERTION);

const ApiKeyPayload = recordPayload<ApiKeyRow, NewApiKey>(ApiKey, apiKeyConnection);

builder.objectField(ApiKeyPayload, 'key', (t) =>
  t.string({
    description: 'Send it as `X-API-Key`. It is shown only this once.',
    nullable: true,
    resolve: ({ value }) => value?.key,
  }),
);

builder.queryField('apiKeys', (t) =>
  t.field({
    description: "The caller's API keys, oldest first.",
    access: 'MEMBER',
    type: apiKeyConnection.ref,
    args: pageArgs,
    resolve(_, args, context) {
      const where = visibleApiKeys(context.viewer);
      return apiKeyConnection.page(context, args, {
        find: (slice) => context.loader.read((client) => client.apiKey.findMany(slice(where))),
        count: () => context.loader.read((client) => client.apiKey.count({ where })),
      });
    },
  }),
);

builder.mutationFields((t) => ({
  apiKeyCreate: t.field({
    description: 'Creates a key that acts as the caller.',
    access: 'MEMBER',
    type: ApiKeyPayload,
    args: { name: t.arg.string({ required: true, description: 'What it is for.' }) },
    resolve: (_, { name }, context) => payloadOf(createApiKey(context, accountOf(context.viewer), name)),
  }),
  apiKeyRevoke: t.field({
    description: "Revokes one of the caller's keys.",
    access: 'MEMBER',
    type: DeletePayload,
    args: idArg,
    resolve: (_, { id }, context) =>
      deletionOf(ApiKey, revokeApiKey(context, accountOf(context.viewer), ApiKey.restIdIn(id))),
  }),
}));
