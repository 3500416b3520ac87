import { builder } from '../../graphql/builder.ts';
import { payloadOf, payloadType } from '../../graphql/payload.ts';
import { createLink } from './links.ts';

const DownloadLinkPayload = payloadType<string>('DownloadLinkPayload', 'The result of asking for a download.');

builder.objectField(DownloadLinkPayload, 'url', (t) =>
  t.string({
    description: 'A path on this server that needs no credential, and lasts a minute; null after a refusal.',
    nullable: true,
    resolve: ({ value }) => value,
  }),
);

builder.mutationField('downloadLinkCreate', (t) =>
  t.field({
    description: 'Makes a link at which a browser can save an export as CSV, or a backup.',
    access: 'EDITOR',
    type: DownloadLinkPayload,
    args: {
      kind: t.arg.string({
        required: true,
        description: '"albums", "articles", "skus" or "todos"; for an administrator also "orders" or "backup".',
      }),
    },
    resolve: (_, { kind }, context) => payloadOf(createLink(context, kind)),
  }),
);
