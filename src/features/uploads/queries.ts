import type { Upload } from '../../db/models.ts';
import { builder } from '../../graphql/builder.ts';
import { BY_INSERTION_EITHER_WAY, connection, orderEnum, pageArgs } from '../../graphql/connection.ts';
import { nodeType } from '../../graphql/node.ts';
import { EVERYTHING, hasAccess, type Visibility } from '../../graphql/viewer.ts';
import { DESCRIBE, idArg } from '../../records/fields.ts';
import { ABOUT_WIDTH, uploadUrl } from './covers.ts';
import { keptWidth } from './scaling.ts';

/** A file's id is random, so it is public only to those who are given it. A cover's is given to all, so it is no key. */
const visibleFiles: Visibility<Upload> = (viewer) => (hasAccess(viewer, 'EDITOR') ? EVERYTHING : { isCover: false });

export const File = nodeType<Upload>('File', {
  description:
    'An uploaded file. Anyone who has its URL can read it. Once it has been a cover, only editors see this record.',
  visibleTo: visibleFiles,
  find: (client, restIds) => client.upload.findMany({ where: { restId: { in: restIds } } }),
  fields: (t) => ({
    name: t.exposeString('name', { description: "The client's name for it." }),
    url: t.string({
      description: "Its path on this server, which can be a `cover` or a SKU's `image`.",
      args: { width: t.arg.int({ description: ABOUT_WIDTH }) },
      resolve: ({ restId }, { width }, { prefix }) =>
        uploadUrl(prefix, restId, width == null ? undefined : keptWidth(width)),
    }),
    type: t.exposeString('type', { description: 'Its media type, judged from its content.' }),
    size: t.int({ description: 'In bytes.', resolve: ({ size }) => Number(size) }),
    createdAt: t.expose('createdAt', { type: 'DateTime', description: 'When it was uploaded.' }),
  }),
});

const fileConnection = connection(File, BY_INSERTION_EITHER_WAY);
const FileOrder = orderEnum('File', BY_INSERTION_EITHER_WAY);

builder.queryFields((t) => ({
  file: t.field({
    description: 'One uploaded file. Its `restId` is the last part of its URL.',
    access: 'VISITOR',
    type: File.ref,
    nullable: true,
    args: idArg,
    resolve: (_, { id }, context) => File.load(context, File.restIdIn(id)),
  }),
  files: t.field({
    description: 'The uploaded files.',
    access: 'EDITOR',
    type: fileConnection.ref,
    args: { ...pageArgs, orderBy: t.arg({ type: FileOrder, description: DESCRIBE.orderBy }) },
    resolve(_, args, context) {
      const where = visibleFiles(context.viewer);
      return fileConnection.page(context, args, {
        find: (slice) => context.loader.read((client) => client.upload.findMany(slice(where))),
        count: () => context.loader.read((client) => client.upload.count({ where })),
      });
    },
  }),
}));
