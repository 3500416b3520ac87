import { expansion } from '../../rest/expansion.ts';
import { digits, integer, list, money, noted, nullable, object, record, text } from '../../rest/shape.ts';

const offer = record('Offer', { sku_id: digits, price: money, stock_count: integer });

export const ALBUM_EXPANSION = expansion({
  type: 'Album',
  selection: `genres { name } year description cover metadata stock
    offer { sku_id: restId price: salePrice stock_count: remainingStock }`,
  gives: {
    genres: list(text),
    year: nullable(integer),
    description: text,
    cover: nullable(text),
    metadata: object,
    stock: nullable(integer),
    offer: nullable(offer),
  },
  show: (album) => ({ ...album, genres: album.genres.map(({ name }) => name) }),
  takes: {
    genres: noted(list(text), { about: 'Names, as a list or separated by commas.' }),
    year: noted(integer, { about: '0 clears it.' }),
    description: text,
    cover: noted(text, { about: "An upload's URL, or any other. Empty text clears it." }),
    metadata: object,
    stock: noted(integer, {
      about: 'Only for a new album, since a figure that was read earlier would undo purchases.',
    }),
  },
  input({ genres, year, description, cover, metadata, stock }, { method }) {
    const sent = { genres, year: year === 0 ? null : year, description, cover, metadata };
    if (method !== 'PUT') return method === 'POST' ? { ...sent, stock } : sent;
    // It replaces the album, so what is not sent is cleared.
    return Object.fromEntries(Object.entries(sent).map(([name, value]) => [name, value ?? null]));
  },
});
