import { type BuilderTypes, builder } from '../../graphql/builder.ts';
import { DeletePayload, deletionOf, payloadOf, payloadType, recordPayload } from '../../graphql/payload.ts';
import { DESCRIBE, stockArgs, targetArgs } from '../../records/fields.ts';
import { ABOUT_METADATA } from '../../records/metadata.ts';
import { ABOUT_COVER } from '../uploads/covers.ts';
import { AlbumFilter, wholeFilter } from './filter.ts';
import { albumConnection } from './lists.ts';
import { Album } from './queries.ts';
import { repriceAlbums } from './reprice.ts';
import { adjustAlbumStock, createAlbum, deleteAlbum, updateAlbum } from './writes.ts';

const AlbumPayload = recordPayload(Album, albumConnection);

/** The result's type is left to inference, which gives the inputs theirs. */
function detailFields(t: PothosSchemaTypes.InputFieldBuilder<BuilderTypes, 'InputObject'>) {
  return {
    genres: t.stringList({ description: 'Up to 20 names. A new name creates a genre.' }),
    year: t.int({ description: 'When it came out.' }),
    description: t.string({ description: 'Plain text.' }),
    cover: t.string({ description: ABOUT_COVER }),
    metadata: t.field({ type: 'JSONObject', description: ABOUT_METADATA }),
  };
}

const AlbumCreateInput = builder.inputType('AlbumCreateInput', {
  description: 'A new album.',
  fields: (t) => ({
    restId: t.string({ description: 'Any text up to 64 characters; a free number unless given.' }),
    title: t.string({ required: true, description: 'Not blank.' }),
    artist: t.string({ required: true, description: 'May be empty.' }),
    price: t.field({ type: 'Money', required: true, description: 'What it costs.' }),
    ...detailFields(t),
    stock: t.int({ description: 'Gives it a regular SKU with this many units. Without one, only a sale can sell it.' }),
  }),
});

const AlbumUpdateInput = builder.inputType('AlbumUpdateInput', {
  description: 'Changes to an album.',
  fields: (t) => ({
    title: t.string({ description: 'Not blank.' }),
    artist: t.string({ description: 'May be empty.' }),
    price: t.field({ type: 'Money', description: 'What it costs.' }),
    ...detailFields(t),
  }),
});

const RepricePayload = payloadType<number>('RepricePayload', 'The result of a change of many prices.');

builder.objectField(RepricePayload, 'count', (t) =>
  t.int({ description: 'How many albums matched; 0 after a refusal.', resolve: ({ value }) => value ?? 0 }),
);

builder.mutationFields((t) => ({
  albumCreate: t.field({
    description: 'Adds an album.',
    access: 'EDITOR',
    atomic: true,
    type: AlbumPayload,
    args: { input: t.arg({ type: AlbumCreateInput, required: true, description: DESCRIBE.create }) },
    resolve: (_, { input }, context) => payloadOf(createAlbum(context, input)),
  }),
  albumUpdate: t.field({
    description: 'Changes an album.',
    access: 'EDITOR',
    atomic: true,
    type: AlbumPayload,
    args: { ...targetArgs, input: t.arg({ type: AlbumUpdateInput, required: true, description: DESCRIBE.update }) },
    resolve: (_, { id, ifVersion, input }, context) =>
      payloadOf(updateAlbum(context, { restId: Album.restIdIn(id), ifVersion }, input)),
  }),
  albumAdjustStock: t.field({
    description: "Moves an album's stock, never below 0. It makes the regular SKU if there is none.",
    access: 'EDITOR',
    atomic: true,
    type: AlbumPayload,
    args: stockArgs,
    resolve: (_, { id, by }, context) => payloadOf(adjustAlbumStock(context, { restId: Album.restIdIn(id) }, by)),
  }),
  albumsReprice: t.field({
    description: "Changes many albums' prices in one transaction. Their regular SKUs follow, and their sales do not.",
    access: 'EDITOR',
    atomic: true,
    type: RepricePayload,
    args: {
      filter: t.arg({ type: AlbumFilter, description: 'Which albums; all of them unless given.' }),
      percent: t.arg.float({
        required: true,
        description:
          '10 adds a tenth, and -10 takes one off. It is exact, and rounds half up to the cent, or to a whole unit of a currency without cents.',
      }),
    },
    resolve: (_, { filter, percent }, context) =>
      payloadOf(repriceAlbums(context, wholeFilter(context, filter ?? {}), percent)),
  }),
  albumDelete: t.field({
    description: 'Deletes an album. Its sales lose their link, its regular SKU stops selling, and orders stay.',
    access: 'EDITOR',
    atomic: true,
    type: DeletePayload,
    args: targetArgs,
    resolve: (_, { id, ifVersion }, context) =>
      deletionOf(Album, deleteAlbum(context, { restId: Album.restIdIn(id), ifVersion })),
  }),
}));
