import { badInput } from '../../graphql/errors.ts';
import { encodeId } from '../../graphql/ids.ts';
import { expandable } from '../../rest/expansion.ts';
import { wholeList } from '../../rest/paging.ts';
import { family, messageRecord, route, USER_ERRORS } from '../../rest/route.ts';
import { integer, list, money, noted, nullable, record, required, text } from '../../rest/shape.ts';
import { ALBUM_EXPANSION } from './expansion.ts';

const album = record('Album', { id: text, title: text, artist: text, price: money });

const ALBUM = 'id: restId title artist price';
const FIELDS = {
  title: required('Kind of Blue'),
  artist: noted(text, { example: 'Miles Davis' }),
  price: noted(money, { example: 24.99 }),
};
/** Go's zero values, which the Gin service stored for what was not sent. */
const DEFAULTS = { artist: '', price: '0' };

const UPDATE = `mutation ($id: ID!, $ifVersion: Int, $input: AlbumUpdateInput!) {
  result: albumUpdate(id: $id, ifVersion: $ifVersion, input: $input) { album { ${ALBUM} } ${USER_ERRORS} }
}` as const;

export const albumRoutes = family({
  name: 'Albums',
  indent: '    ',
  inputNames: { restId: 'id' },
  errorShape: messageRecord,
  errorBody: ({ kind, message }) => ({ message: kind === 'NOT_FOUND' ? 'album not found' : message }),
  routes: [
    ...expandable(
      ALBUM_EXPANSION,
      [album],
      [
        wholeList({
          path: '/albums',
          summary: 'List every album, or one page',
          field: 'albums',
          selection: ALBUM,
          gives: list(album),
          body: ({ nodes }) => nodes,
        }),
        route({
          method: 'GET',
          path: '/albums/:id',
          summary: 'Read an album',
          operation: `query ($id: ID!) { result: album(id: $id) { ${ALBUM} version } }`,
          version: ({ version }) => version,
          variables: ({ id }) => ({ id: encodeId('Album', id) }),
          gives: album,
        }),
        route({
          method: 'POST',
          path: '/albums',
          summary: 'Add an album',
          takes: { id: noted(text, { about: 'Any text up to 64 characters; a free number unless given.' }), ...FIELDS },
          operation: `mutation ($input: AlbumCreateInput!) { result: albumCreate(input: $input) { album { ${ALBUM} } ${USER_ERRORS} } }`,
          variables: ({ fields: { id, ...fields } }) => ({ input: { ...DEFAULTS, ...fields, restId: id || null } }),
          status: 201,
          errors: ['TAKEN'],
          gives: album,
          body: ({ album }) => album,
        }),
        route({
          method: 'PUT',
          path: '/albums/:id',
          summary: 'Replace an album',
          takes: FIELDS,
          operation: UPDATE,
          variables: ({ id, fields }) => ({ id: encodeId('Album', id), input: { ...DEFAULTS, ...fields } }),
          gives: album,
          body: ({ album }) => album,
        }),
        route({
          method: 'PATCH',
          path: '/albums/:id',
          summary: 'Change the fields that are sent',
          takes: { ...FIELDS, title: text },
          operation: UPDATE,
          variables: ({ id, fields }) => ({ id: encodeId('Album', id), input: fields }),
          gives: album,
          body: ({ album }) => album,
        }),
        route({
          method: 'DELETE',
          path: '/albums/:id',
          summary: 'Delete an album',
          operation: `mutation ($id: ID!, $ifVersion: Int) { result: albumDelete(id: $id, ifVersion: $ifVersion) { ${USER_ERRORS} } }`,
          variables: ({ id }) => ({ id: encodeId('Album', id) }),
        }),
      ],
    ),
    route({
      method: 'POST',
      path: '/albums/:id/stock',
      summary: "Move an album's stock",
      takes: {
        by: noted(integer, { about: 'Required. How many units to add; negative to take some away.', example: 5 }),
      },
      operation: `mutation ($id: ID!, $by: Int!) { result: albumAdjustStock(id: $id, by: $by) { album { id: restId stock } ${USER_ERRORS} } }`,
      variables({ id, fields: { by } }) {
        if (by === undefined) throw badInput('by is required');
        return { id: encodeId('Album', id), by };
      },
      gives: record('AlbumStock', { id: text, stock: nullable(integer) }),
      body: ({ album }) => album,
    }),
  ],
});
