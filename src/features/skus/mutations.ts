import { builder } from '../../graphql/builder.ts';
import { restIdFor } from '../../graphql/node.ts';
import { DeletePayload, deletionOf, payloadOf, recordPayload } from '../../graphql/payload.ts';
import { DESCRIBE, stockArgs, targetArgs } from '../../records/fields.ts';
import { ABOUT_METADATA } from '../../records/metadata.ts';
import { ABOUT_PAY_WITHIN, Sku, skuConnection } from './queries.ts';
import type { AlbumLink } from './rules.ts';
import { adjustStock, createSku, deleteSku, updateSku } from './writes.ts';

const SkuPayload = recordPayload(Sku, skuConnection);

const SkuCreateInput = builder.inputType('SkuCreateInput', {
  description: 'A new flash sale.',
  fields: (t) => ({
    title: t.string({ required: true, description: 'Not blank.' }),
    image: t.string({ description: "A picture's URL." }),
    listPrice: t.field({
      type: 'Money',
      description: "Unless given, the album's price, or else the sale price, or else 0.",
    }),
    salePrice: t.field({ type: 'Money', description: 'The list price unless given, or else 0.' }),
    initialStock: t.int({ required: true, description: 'How many units are for sale.' }),
    startsAt: t.field({ type: 'DateTime', description: 'At once unless given.' }),
    endsAt: t.field({ type: 'DateTime', description: 'Never unless given.' }),
    perBuyerLimit: t.int({ description: '1 unless given.' }),
    albumId: t.id({ description: "The `id` or `restId` of the album that it sells. The sale's stock is its own." }),
    metadata: t.field({ type: 'JSONObject', description: ABOUT_METADATA }),
    payWithin: t.int({ description: ABOUT_PAY_WITHIN }),
  }),
});

const SkuUpdateInput = builder.inputType('SkuUpdateInput', {
  description: 'Changes to a flash sale.',
  fields: (t) => ({
    title: t.string({ description: 'Not blank.' }),
    image: t.string({ description: "A picture's URL, or null." }),
    listPrice: t.field({ type: 'Money', description: 'The usual price.' }),
    salePrice: t.field({ type: 'Money', description: 'What later buyers pay.' }),
    initialStock: t.int({
      description: 'Moves `remainingStock` by the same amount. It is refused if that would go below 0.',
    }),
    startsAt: t.field({ type: 'DateTime', description: 'When the sale opens, or null.' }),
    endsAt: t.field({ type: 'DateTime', description: 'When the sale closes, or null.' }),
    perBuyerLimit: t.int({ description: 'At least 1.' }),
    albumId: t.id({ description: 'The `id` or `restId` of the album that it sells, or null.' }),
    metadata: t.field({ type: 'JSONObject', description: ABOUT_METADATA }),
    payWithin: t.int({ description: ABOUT_PAY_WITHIN }),
  }),
});

function withAlbumRestId<Input extends AlbumLink>(input: Input): Input {
  return { ...input, albumId: input.albumId && restIdFor('Album', input.albumId) };
}

builder.mutationFields((t) => ({
  skuCreate: t.field({
    description: 'Adds a flash sale.',
    access: 'EDITOR',
    atomic: true,
    type: SkuPayload,
    args: { input: t.arg({ type: SkuCreateInput, required: true, description: DESCRIBE.create }) },
    resolve: (_, { input }, context) => payloadOf(createSku(context, withAlbumRestId(input))),
  }),
  skuUpdate: t.field({
    description: 'Changes a flash sale. A regular SKU follows its album instead.',
    access: 'EDITOR',
    atomic: true,
    type: SkuPayload,
    args: { ...targetArgs, input: t.arg({ type: SkuUpdateInput, required: true, description: DESCRIBE.update }) },
    resolve: (_, { id, ifVersion, input }, context) =>
      payloadOf(updateSku(context, { restId: Sku.restIdIn(id), ifVersion }, withAlbumRestId(input))),
  }),
  skuAdjustStock: t.field({
    description: 'Moves `initialStock` and `remainingStock` together, never below 0.',
    access: 'EDITOR',
    atomic: true,
    type: SkuPayload,
    args: stockArgs,
    resolve: (_, { id, by }, context) => payloadOf(adjustStock(context, { restId: Sku.restIdIn(id) }, by)),
  }),
  skuDelete: t.field({
    description: 'Deletes a flash sale. It is refused with IN_USE once the sale has orders.',
    access: 'EDITOR',
    atomic: true,
    type: DeletePayload,
    args: targetArgs,
    resolve: (_, { id, ifVersion }, context) =>
      deletionOf(Sku, deleteSku(context, { restId: Sku.restIdIn(id), ifVersion })),
  }),
}));
