import { expect } from 'vitest';
import { ALL, EDITORS } from '../../support/rows.ts';

export const required = { Album: { title: 'An album', artist: 'An artist', price: '1' } };

export const access = {
  query: {
    albums: [ALL],
    album: [ALL, 'id: "$album"'],
  },
  mutation: {
    albumCreate: [EDITORS, 'input: { title: "a", artist: "", price: 1 }'],
    albumUpdate: [EDITORS, 'id: "$album", input: {}'],
    albumDelete: [EDITORS, 'id: "$album"'],
    albumAdjustStock: [EDITORS, 'id: "$album", by: 1'],
    albumsReprice: [EDITORS, 'percent: 1'],
  },
  routes: {
    'GET /albums': [ALL],
    'GET /albums/:id': [ALL, '$album'],
    'POST /albums': [EDITORS],
    'POST /albums/:id/stock': [EDITORS, '$album'],
    'PUT /albums/:id': [EDITORS, '$album'],
    'PATCH /albums/:id': [EDITORS, '$album'],
    'DELETE /albums/:id': [EDITORS, '$album'],
  },
  body: () => [{ title: 'a', by: 1 }],
  makers: {
    album: async ({ editor }) => (await editor.create('Album')).restId,
  },
};

export async function fill({ shop }) {
  await shop.create('Album', { restId: '9223372036854775807', price: '999999999999.99' });
}

export const scenarios = {
  'GET /albums': [[200, '?page=2&page_size=2', undefined, [{ id: '3', price: 39.99 }]]],
  'GET /albums/{id}': [
    [200, '2', undefined, { id: '2', title: 'Jeru', artist: 'Gerry Mulligan', price: 17.99 }],
    [404, '99', undefined, { message: 'album not found' }],
  ],
  'POST /albums': [
    [201, '', { title: 'New' }, { id: '4', title: 'New', artist: '', price: 0 }],
    [409, '', { id: '1', title: 'New' }, { message: expect.stringMatching(/^id /) }],
    [400, '', { title: ' ', price: -1 }, { message: expect.stringMatching(/title.*price/) }],
  ],
  'PUT /albums/{id}': [
    [200, '1', { title: 'Only' }, { title: 'Only', artist: '', price: 0 }],
    [404, '99', { title: 'a' }],
    [400, '1', { price: 1 }],
  ],
  'PATCH /albums/{id}': [
    [200, '1', { price: 0 }, { title: 'Blue Train', price: 0 }],
    [404, '99', {}],
    [400, '1', { price: 1.001 }],
  ],
  'POST /albums/{id}/stock': [
    [200, '2', { by: -3 }, { id: '2', stock: 1 }],
    [400, '2', { by: -2 }, { message: expect.stringContaining('below zero') }],
    [400, '2', {}],
    [404, '99', { by: 1 }],
  ],
  'DELETE /albums/{id}': [
    [204, '1'],
    [404, '1'],
  ],
};
