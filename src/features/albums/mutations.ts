import { builder } from '../../graphql/builder.ts';
import { DeletePayload, deletionOf, payloadOf, recordPayload } from '../../graphql/payload.ts';
import { DESCRIBE, targetArgs } from '../../records/fields.ts';
import { Album, albumConnection } from './queries.ts';
import { createAlbum, deleteAlbum, updateAlbum } from './writes.ts';

const AlbumPayload = recordPayload(Album, albumConnection);

const AlbumCreateInput = builder.inputType('AlbumCreateInput', {
  description: 'A new album.',
  fields: (t) => ({
    restId: t.string({ description: 'Any text up to 64 characters; a free number unless given.' }),
    title: t.string({ required: true, description: 'Not blank.' }),
    artist: t.string({ required: true, description: 'May be empty.' }),
    price: t.field({ type: 'Money', required: true, description: 'What it costs.' }),
  }),
});

const AlbumUpdateInput = builder.inputType('AlbumUpdateInput', {
  description: 'Changes to an album.',
  fields: (t) => ({
    title: t.string({ description: 'Not blank.' }),
    artist: t.string({ description: 'May be empty.' }),
    price: t.field({ type: 'Money', description: 'What it costs.' }),
  }),
});

builder.mutationFields((t) => ({
  albumCreate: t.field({
    description: 'Adds an album.',
    access: 'EDITOR',
    type: AlbumPayload,
    args: { input: t.arg({ type: AlbumCreateInput, required: true, description: DESCRIBE.create }) },
    resolve: (_, { input }, context) => payloadOf(createAlbum(context, input)),
  }),
  albumUpdate: t.field({
    description: 'Changes an album.',
    access: 'EDITOR',
    type: AlbumPayload,
    args: { ...targetArgs, input: t.arg({ type: AlbumUpdateInput, required: true, description: DESCRIBE.update }) },
    resolve: (_, { id, ifVersion, input }, context) =>
      payloadOf(updateAlbum(context, { restId: Album.restIdIn(id), ifVersion }, input)),
  }),
  albumDelete: t.field({
    description: 'Deletes an album.',
    access: 'EDITOR',
    type: DeletePayload,
    args: targetArgs,
    resolve: (_, { id, ifVersion }, context) =>
      deletionOf(Album, deleteAlbum(context, { restId: Album.restIdIn(id), ifVersion })),
  }),
}));
