import { builder } from '../../graphql/builder.ts';
import { payloadOf, recordPayload } from '../../graphql/payload.ts';
import { accountOf } from '../../graphql/viewer.ts';
import { idArg } from '../../records/fields.ts';
import { Sku } from '../skus/queries.ts';
import { cancelOrder } from './cancelling.ts';
import { Order, orderConnection } from './queries.ts';
import { hasUsedKey, purchaseSku } from './writes.ts';

const OrderPayload = recordPayload(Order, orderConnection);

const SkuPurchaseInput = builder.inputType('SkuPurchaseInput', {
  description: 'What to buy.',
  fields: (t) => ({
    skuId: t.id({ required: true, description: "The SKU's `id` or `restId`." }),
    quantity: t.int({ description: '1 unless given.' }),
    expectedPrice: t.field({
      type: 'Money',
      description: 'The unit price that the buyer saw. Any other is refused with PRICE_CHANGED.',
    }),
    saleKey: t.string({ description: "If it is sent, it must be the SKU's `saleKey`." }),
    idempotencyKey: t.string({
      description: 'Any text up to 255 characters. A retry with the same key returns the first order.',
    }),
  }),
});

builder.mutationFields((t) => ({
  skuPurchase: t.field({
    description: 'Buys units of a live SKU of either kind, at its current sale price. It never oversells.',
    access: 'MEMBER',
    type: OrderPayload,
    args: { input: t.arg({ type: SkuPurchaseInput, required: true, description: 'What to buy.' }) },
    isRetry: ({ input }, context) => hasUsedKey(context, accountOf(context.viewer), input.idempotencyKey),
    resolve: (_, { input }, context) =>
      payloadOf(purchaseSku(context, accountOf(context.viewer), Sku.restIdIn(input.skuId), input)),
  }),
  orderCancel: t.field({
    description:
      "Returns an order's units to the stock and to the buyer's allowance. Cancelling again changes nothing. One in a checkout goes only with that.",
    access: 'MEMBER',
    type: OrderPayload,
    args: idArg,
    resolve: (_, { id }, context) => payloadOf(cancelOrder(context, accountOf(context.viewer), Order.restIdIn(id))),
  }),
}));
