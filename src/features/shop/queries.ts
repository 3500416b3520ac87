import { builder } from '../../graphql/builder.ts';
import { currentShop, type Shop } from './profile.ts';
import { MAX_RATES, type ShippingRate } from './rules.ts';

export const ABOUT = {
  name: 'It heads the blog and signs the mail.',
  currency: 'What all prices are in.',
  countries: 'Where it holds. A rate without countries serves all the others.',
  price: 'For one checkout, whatever is in it.',
  shipping: 'With no rates, shipping is free. Otherwise the shop ships only where a rate holds.',
  paymentInstructions: 'How to pay without a card, such as a bank account. It is public, and in the first mail.',
};

const ShippingRateType = builder.objectRef<ShippingRate>('ShippingRate').implement({
  description: 'A flat price for shipping.',
  fields: (t) => ({
    countries: t.expose('countries', { type: ['CountryCode'], nullable: true, description: ABOUT.countries }),
    price: t.expose('price', { type: 'Money', description: ABOUT.price }),
  }),
});

export const ShopType = builder.objectRef<Shop>('Shop').implement({
  description: 'The shop itself.',
  fields: (t) => ({
    name: t.exposeString('name', { description: ABOUT.name }),
    currency: t.expose('currency', { type: 'Currency', description: ABOUT.currency }),
    shipping: t.expose('shipping', {
      type: [ShippingRateType],
      extensions: { listSize: MAX_RATES },
      description: ABOUT.shipping,
    }),
    paymentInstructions: t.exposeString('paymentInstructions', { description: ABOUT.paymentInstructions }),
    timeZone: t.string({
      description: 'GIMLET_TIME_ZONE, such as "Europe/Berlin". The days of a sales report are in it.',
      resolve: (_shop, _args, { services }) => services.selling.timeZone,
    }),
    storefront: t.string({
      description: 'The path of the example storefront; null if this server does not serve it.',
      nullable: true,
      resolve: (_shop, _args, { prefix, services: { selling } }) => selling.storefront && prefix + selling.storefront,
    }),
  }),
});

builder.queryField('shop', (t) =>
  t.field({
    description: "The shop's name, currency and shipping rates.",
    access: 'VISITOR',
    type: ShopType,
    resolve: (_root, _args, { db, meter }) => currentShop(db).then(meter.countRead),
  }),
);
