import { builder } from '../../graphql/builder.ts';
import { payloadOf, payloadType } from '../../graphql/payload.ts';
import { DESCRIBE } from '../../records/fields.ts';
import type { Shop } from './profile.ts';
import { ABOUT, ShopType } from './queries.ts';
import { updateShop } from './writes.ts';

const ShopPayload = payloadType<Shop>('ShopPayload', 'The result of changing the shop.');

builder.objectField(ShopPayload, 'shop', (t) =>
  t.expose('value', { type: ShopType, nullable: true, description: 'Null after a refusal.' }),
);

const ShippingRateInput = builder.inputType('ShippingRateInput', {
  description: 'A flat price for shipping.',
  fields: (t) => ({
    countries: t.field({ type: ['CountryCode'], description: ABOUT.countries }),
    price: t.field({ type: 'Money', required: true, description: ABOUT.price }),
  }),
});

const ShopInput = builder.inputType('ShopInput', {
  description: 'Changes to the shop.',
  fields: (t) => ({
    name: t.string({ description: ABOUT.name }),
    currency: t.field({
      type: 'Currency',
      description: 'No price is converted. One without cents, such as JPY, is refused while a price has some.',
    }),
    shipping: t.field({ type: [ShippingRateInput], description: `All of the rates. ${ABOUT.shipping}` }),
    paymentInstructions: t.string({ description: ABOUT.paymentInstructions }),
  }),
});

builder.mutationField('shopUpdate', (t) =>
  t.field({
    description: "Changes the shop's name, currency or shipping. Checkouts that exist keep their amounts.",
    access: 'ADMIN',
    type: ShopPayload,
    args: { input: t.arg({ type: ShopInput, required: true, description: DESCRIBE.update }) },
    resolve: (_, { input }, context) => payloadOf(updateShop(context, input)),
  }),
);
