import { encodeId } from '../../graphql/ids.ts';
import { expansion } from '../../rest/expansion.ts';
import { integer, noted, nullable, object, text } from '../../rest/shape.ts';

export const SKU_EXPANSION = expansion({
  type: 'Sku',
  selection: 'per_buyer_limit: perBuyerLimit kind album { restId } metadata pay_within: payWithin',
  gives: {
    per_buyer_limit: integer,
    kind: text,
    album_id: nullable(text),
    metadata: object,
    pay_within: nullable(integer),
  },
  show: (sku) => ({ ...sku, album_id: sku.album?.restId ?? null }),
  takes: {
    album_id: noted(text, { about: 'The album that it sells. Empty text clears it.' }),
    metadata: object,
    pay_within: noted(integer, { about: 'The seconds in which an order must join a checkout. 0 is never.' }),
  },
  input: ({ album_id: id, metadata, pay_within: seconds }) => ({
    albumId: id === '' ? null : id && encodeId('Album', id),
    metadata,
    payWithin: seconds === 0 ? null : seconds,
  }),
});
