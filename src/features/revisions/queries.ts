import { isStorable, type Prisma, type Revision as RevisionRow, rowIds } from '../../db/models.ts';
import { builder } from '../../graphql/builder.ts';
import { connection, pageArgs } from '../../graphql/connection.ts';
import { badInput } from '../../graphql/errors.ts';
import { decodeId, encodeId } from '../../graphql/ids.ts';
import { loadNode, Node, nodeType } from '../../graphql/node.ts';
import { EVERYTHING, hasAccess, NOTHING, type Visibility } from '../../graphql/viewer.ts';
import { ChangeAction } from '../../records/changes/subscriptions.ts';
import { DESCRIBE } from '../../records/fields.ts';
import { parsedFor } from '../../records/metadata.ts';
import { signedBy, User } from '../accounts/queries.ts';

const visibleRevisions: Visibility<RevisionRow> = (viewer) => (hasAccess(viewer, 'EDITOR') ? EVERYTHING : NOTHING);

export const Revision = nodeType<RevisionRow>('Revision', {
  description: 'An album, an article or a sale as it was before an update or a delete. It is kept for 30 days.',
  visibleTo: visibleRevisions,
  find: (client, restIds, omit) => client.revision.findMany({ where: { id: { in: rowIds(restIds) } }, omit }),
  longTexts: { fields: { fields: ['fields'], limit: 'maxContent' } },
  fields: (t) => ({
    nodeId: t.id({
      description: "The record's `id`.",
      resolve: ({ type, recordRestId }) => encodeId(type, recordRestId),
    }),
    type: t.exposeString('type', { description: "The record's type: Album, Article or Sku." }),
    node: t.field({
      description: 'The record that now has this `nodeId`; null if there is none.',
      type: Node,
      nullable: true,
      resolve: ({ type, recordRestId }, _, context) => loadNode(context, encodeId(type, recordRestId)),
    }),
    action: t.expose('action', { type: ChangeAction, description: 'What was then done to the record.' }),
    createdAt: t.expose('createdAt', { type: 'DateTime', description: 'When that was done.' }),
    by: t.field({
      description: 'Who did it; null for a publication by the clock, or once the account is gone.',
      type: User.ref,
      nullable: true,
      resolve: ({ byId }, _, context) => signedBy(context, byId),
    }),
    fields: t.field({
      description: "The record's fields from before, by their names in its inputs.",
      type: 'JSONObject',
      resolve: ({ fields }, _, context) => parsedFor(context, fields),
    }),
  }),
});

builder.objectField(Revision.ref, 'next', (t) =>
  t.field({
    description:
      "The same record's following revision, whose `fields` show what this change led to. Without one, `node` does.",
    type: Revision.ref,
    nullable: true,
    async resolve({ id, type, recordId, recordRestId }, _, context) {
      const where = { type, recordRestId, recordId, id: { gt: id } };
      const next = await context.loader.read((client) =>
        client.revision.findFirst({ where, orderBy: { id: 'asc' }, select: { id: true } }),
      );
      return next && Revision.load(context, String(next.id));
    },
  }),
);

const revisionConnection = connection(Revision, {
  NEWEST: { column: 'id', kind: 'id', descending: true, description: 'Newest first.' },
});

const RevisionFilter = builder.inputType('RevisionFilter', {
  description: 'Conditions on revisions.',
  fields: (t) => ({
    nodeId: t.id({ description: "A record's `id`, which may be a deleted one's. A `restId` does not say its type." }),
    action: t.field({ type: ChangeAction, description: 'UPDATED or DELETED.' }),
  }),
});

function revisionsMatching({ nodeId, action }: typeof RevisionFilter.$inferInput): Prisma.RevisionWhereInput {
  const record = nodeId == null ? undefined : decodeId(nodeId);
  if (nodeId != null && !record) throw badInput('nodeId must be the `id` of a record, and not its restId.');
  if (action === 'CREATED' || !isStorable(record?.restId ?? '')) return NOTHING;
  return { type: record?.type, recordRestId: record?.restId, action: action ?? undefined };
}

builder.queryField('revisions', (t) =>
  t.field({
    description: 'What albums, articles and sales were before each update or delete, newest first.',
    access: 'EDITOR',
    type: revisionConnection.ref,
    args: { ...pageArgs, filter: t.arg({ type: RevisionFilter, description: DESCRIBE.filter }) },
    resolve(_, args, context, info) {
      const where = { AND: [visibleRevisions(context.viewer), revisionsMatching(args.filter ?? {})] };
      return revisionConnection.page(
        context,
        args,
        {
          find: (slice) => context.loader.read((client) => client.revision.findMany(slice(where))),
          count: () => context.loader.read((client) => client.revision.count({ where })),
        },
        info,
      );
    },
  }),
);
