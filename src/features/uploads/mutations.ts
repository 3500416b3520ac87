import { GraphQLError } from 'graphql';
import type { Upload } from '../../db/models.ts';
import { builder } from '../../graphql/builder.ts';
import { DeletePayload, deletionOf, payloadOf, payloadType } from '../../graphql/payload.ts';
import { ReceivedFile } from '../../http/bodies/files.ts';
import { idArg } from '../../records/fields.ts';
import { File } from './queries.ts';
import { deleteFile, keepFiles } from './writes.ts';

declare module '../../graphql/builder.ts' {
  interface Scalars {
    Upload: { Input: ReceivedFile; Output: never };
  }
}

builder.scalarType('Upload', {
  description: 'A file, sent as the GraphQL multipart request specification describes.',
  serialize: (never) => never,
  parseValue(value) {
    if (value instanceof ReceivedFile) return value;
    throw new GraphQLError('Upload must be a file of a multipart request.');
  },
});

const FileUploadPayload = payloadType<Upload[]>('FileUploadPayload', 'The result of an upload.');
builder.objectField(FileUploadPayload, 'files', (t) =>
  t.field({
    description: 'The stored files, in the order sent; empty after a refusal.',
    type: [File.ref],
    extensions: { listSize: 20 },
    resolve: ({ value }) => value ?? [],
  }),
);

builder.mutationFields((t) => ({
  fileUpload: t.field({
    description: 'Stores files under generated names: all of them, or none.',
    access: 'EDITOR',
    type: FileUploadPayload,
    args: { files: t.arg({ type: ['Upload'], required: true, description: 'Up to 10 files of 25 MiB each.' }) },
    resolve: (_, { files }, context) => payloadOf(keepFiles(context, files)),
  }),
  fileDelete: t.field({
    description: 'Deletes a file. It is refused with IN_USE while an album, an article or a SKU names it.',
    access: 'EDITOR',
    type: DeletePayload,
    args: idArg,
    resolve: (_, { id }, context) =>
      deletionOf(File, deleteFile(context, File.restIdIn(id), context.services.fileUses)),
  }),
}));
