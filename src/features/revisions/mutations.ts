import { builder } from '../../graphql/builder.ts';
import { Node } from '../../graphql/node.ts';
import { payloadOf, payloadType } from '../../graphql/payload.ts';
import { editing } from '../../records/edit.ts';
import { idArg } from '../../records/fields.ts';
import { restoreRevision } from '../../records/revisions.ts';
import { Revision } from './queries.ts';

const RestorePayload = payloadType<object>('RestorePayload', 'The result of a restore.');

builder.objectField(RestorePayload, 'node', (t) =>
  t.field({
    description: 'The record as it is now; null after a refusal.',
    type: Node,
    nullable: true,
    resolve: ({ value }) => value,
  }),
);

builder.mutationField('revisionRestore', (t) =>
  t.field({
    description:
      'Puts a record back as a revision has it. A deleted one comes back under its old ids, with the links that still have a target. Stock is never rewound.',
    access: 'EDITOR',
    atomic: true,
    type: RestorePayload,
    args: idArg,
    resolve(_, { id }, context) {
      const restId = Revision.restIdIn(id);
      return payloadOf(editing(context, (edit) => restoreRevision(edit, context.services.restorers, restId)));
    },
  }),
);
