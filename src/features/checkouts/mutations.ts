import { builder } from '../../graphql/builder.ts';
import type { Context } from '../../graphql/context.ts';
import { payloadOf, recordPayload } from '../../graphql/payload.ts';
import { accountOf } from '../../graphql/viewer.ts';
import { idArg } from '../../records/fields.ts';
import { Order } from '../orders/queries.ts';
import { Sku } from '../skus/queries.ts';
import { ABOUT_ADDRESS as ABOUT } from './address.ts';
import { MAX_LINES } from './basket.ts';
import { Checkout, checkoutConnection } from './queries.ts';
import {
  type Aim,
  cancelCheckout,
  createCheckout,
  hasUsedKey,
  markPaid,
  orderIdsIn,
  refundCheckout,
  restockCheckout,
  setTracking,
  shipCheckout,
} from './writes.ts';

const CheckoutPayload = recordPayload(Checkout, checkoutConnection);

const AddressInput = builder.inputType('AddressInput', {
  description: 'Where a parcel goes. Each part may have 200 characters, in any script.',
  fields: (t) => ({
    name: t.string({ required: true, description: ABOUT.name }),
    line1: t.string({ required: true, description: ABOUT.line1 }),
    line2: t.string({ description: ABOUT.line2 }),
    city: t.string({ required: true, description: ABOUT.city }),
    region: t.string({ description: ABOUT.region }),
    postalCode: t.string({ description: ABOUT.postalCode }),
    country: t.field({ type: 'CountryCode', required: true, description: ABOUT.country }),
  }),
});

const CheckoutLineInput = builder.inputType('CheckoutLineInput', {
  description: 'Units of one SKU.',
  fields: (t) => ({
    skuId: t.id({ required: true, description: "The SKU's `id` or `restId`." }),
    quantity: t.int({ description: '1 unless given.' }),
  }),
});

const CheckoutCreateInput = builder.inputType('CheckoutCreateInput', {
  description: `A basket, with 1 to ${MAX_LINES} lines and orders in all.`,
  fields: (t) => ({
    lines: t.field({ type: [CheckoutLineInput], description: 'What to buy now.' }),
    orderIds: t.idList({ description: "The buyer's own orders, won earlier with `skuPurchase`." }),
    address: t.field({ type: AddressInput, description: 'Without one it is collected at the shop, with no shipping.' }),
    expectedTotal: t.field({
      type: 'Money',
      description: 'The total that the buyer saw, with shipping. Any other is refused with PRICE_CHANGED.',
    }),
    idempotencyKey: t.string({
      description: 'Any text up to 255 characters. A retry with the same key returns the first checkout.',
    }),
    returnUrl: t.string({
      description: 'Where Stripe sends the buyer back to: a path on this site, or a URL at one of GIMLET_CORS_ORIGINS.',
    }),
  }),
});

const aim = ({ viewer }: Context, id: string): Aim => ({ viewer: accountOf(viewer), restId: Checkout.restIdIn(id) });

builder.mutationFields((t) => ({
  checkoutCreate: t.field({
    description: 'Takes all of its lines or none, by the rules of `skuPurchase`, and holds them until `expiresAt`.',
    access: 'MEMBER',
    type: CheckoutPayload,
    args: { input: t.arg({ type: CheckoutCreateInput, required: true, description: 'What to buy, and where to.' }) },
    isRetry: ({ input }, context) => hasUsedKey(context, accountOf(context.viewer), input.idempotencyKey),
    includes: {
      mutation: 'skuPurchase',
      calls: ({ input }) =>
        (input.lines ?? [])
          .slice(0, MAX_LINES)
          .map((line, index) => ({ args: { input: line }, field: ['input', 'lines', String(index)] })),
    },
    resolve(_, { input }, context) {
      const lines = input.lines?.map((line) => ({ ...line, skuId: Sku.restIdIn(line.skuId) }));
      const orderIds = input.orderIds?.map(Order.restIdIn);
      return payloadOf(createCheckout(context, accountOf(context.viewer), { ...input, lines, orderIds }));
    },
  }),
  checkoutCancel: t.field({
    description: 'Calls off a pending checkout, and gives its stock back.',
    access: 'MEMBER',
    type: CheckoutPayload,
    args: idArg,
    includes: {
      mutation: 'orderCancel',
      calls: async ({ id }, context) =>
        (await orderIdsIn(context, aim(context, id))).map((id) => ({ args: { id }, field: ['id'] })),
    },
    resolve: (_, { id }, context) => payloadOf(cancelCheckout(context, aim(context, id))),
  }),
  checkoutMarkPaid: t.field({
    description: 'Says that the money has come, as by bank transfer or at the counter.',
    access: 'ADMIN',
    type: CheckoutPayload,
    args: idArg,
    resolve: (_, { id }, context) => payloadOf(markPaid(context, aim(context, id))),
  }),
  checkoutShip: t.field({
    description: 'Says that a paid checkout has been sent or collected, and tells the buyer.',
    access: 'ADMIN',
    type: CheckoutPayload,
    args: { ...idArg, trackingNumber: t.arg.string({ description: "The carrier's." }) },
    resolve: (_, { id, trackingNumber }, context) =>
      payloadOf(shipCheckout(context, aim(context, id), trackingNumber ?? null)),
  }),
  checkoutSetTracking: t.field({
    description: "Adds, corrects or clears a shipped checkout's tracking number.",
    access: 'ADMIN',
    type: CheckoutPayload,
    args: { ...idArg, trackingNumber: t.arg.string({ description: 'The buyer is told of a new one.' }) },
    resolve: (_, { id, trackingNumber }, context) =>
      payloadOf(setTracking(context, aim(context, id), trackingNumber ?? null)),
  }),
  checkoutRestock: t.field({
    description: "Cancels a refunded checkout's orders, so that their units go back on sale.",
    access: 'ADMIN',
    type: CheckoutPayload,
    args: idArg,
    resolve: (_, { id }, context) => payloadOf(restockCheckout(context, aim(context, id))),
  }),
  checkoutRefund: t.field({
    description: 'Refunds all of it. Stripe sends a card payment back, and any other the owner does.',
    access: 'ADMIN',
    type: CheckoutPayload,
    args: {
      ...idArg,
      restock: t.arg.boolean({
        description: 'Also cancel its orders, so that the units go back on sale.',
      }),
    },
    resolve: (_, { id, restock }, context) => payloadOf(refundCheckout(context, aim(context, id), restock ?? false)),
  }),
}));
