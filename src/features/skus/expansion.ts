import { encodeId } from '../../graphql/ids.ts';
import { expansion } from '../../rest/expansion.ts';
import { integer, noted, nullable, object, text } from '../../rest/shape.ts';

export const SKU_EXPANSION = expansion({
  type: 'Sku',
  selection: 'per_buyer_limit: perBuyerLimit kind album { restId } metadata',
  gives: { per_buyer_limit: integer, kind: text, album_id: nullable(text), metadata: object },
  show: (sku) => ({ ...sku, album_id: sku.album?.restId ?? null }),
  takes: { album_id: noted(text, { about: 'The album that it sells. Empty text clears it.' }), metadata: object },
  input: ({ album_id: id, metadata }) => ({ albumId: id === '' ? null : id && encodeId('Album', id), metadata }),
});
