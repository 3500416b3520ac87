import { type Album as AlbumRow, rowIds } from '../../db/models.ts';
import { builder } from '../../graphql/builder.ts';
import { nodeType, rowIdOf } from '../../graphql/node.ts';
import { idArg, VERSION_COLUMNS, versionFields } from '../../records/fields.ts';
import { METADATA_TEXT, metadataField } from '../../records/metadata.ts';
import { coverField } from '../uploads/covers.ts';
import { visibleAlbums } from './rules.ts';

export const Album = nodeType<AlbumRow>('Album', {
  description: 'A record in the catalogue.',
  visibleTo: visibleAlbums,
  find: (client, restIds, omit) => client.album.findMany({ where: { restId: { in: restIds } }, omit }),
  longTexts: { description: { fields: ['description'], limit: 'maxDescription' }, ...METADATA_TEXT },
  skippable: { ...VERSION_COLUMNS, sortTitle: [], year: ['year'], cover: ['cover'] },
  fields: (t) => ({
    title: t.exposeString('title', { description: 'The title.' }),
    artist: t.exposeString('artist', { description: 'Who recorded it; may be empty.' }),
    price: t.expose('price', { type: 'Money', description: 'What it costs, outside a sale.' }),
    year: t.exposeInt('year', { nullable: true, description: 'When it came out.' }),
    description: t.string({
      description: 'Plain text; may be empty.',
      resolve: (album, _, context) => context.meter.countReturned(album.description),
    }),
    ...coverField(t),
    ...metadataField(t),
    ...versionFields(t),
  }),
});

export const albumById = Album.loadBy(
  (client, ids, omit) => client.album.findMany({ where: { id: { in: rowIds(ids) } }, omit }),
  rowIdOf,
);

builder.queryField('album', (t) =>
  t.field({
    description: 'One album.',
    access: 'VISITOR',
    type: Album.ref,
    nullable: true,
    args: idArg,
    resolve: (_, { id }, context) => Album.load(context, Album.restIdIn(id)),
  }),
);
