import { groupBy } from '../../db/merger.ts';
import { type Checkout as CheckoutRow, type Prisma, rowIds } from '../../db/models.ts';
import { builder } from '../../graphql/builder.ts';
import { BY_INSERTION_EITHER_WAY, connection, orderEnum, pageArgs } from '../../graphql/connection.ts';
import { nodeType } from '../../graphql/node.ts';
import { DESCRIBE, idArg } from '../../records/fields.ts';
import { filterText } from '../../records/filters.ts';
import { User } from '../accounts/queries.ts';
import { usersWithLoginPart } from '../accounts/rules.ts';
import { Order } from '../orders/queries.ts';
import { visibleOrders } from '../orders/rules.ts';
import { ABOUT_ADDRESS as ABOUT, type Address, addressOf } from './address.ts';
import { visibleCheckouts } from './rules.ts';

const CheckoutState = builder.enumType('CheckoutState', {
  description: 'PENDING goes to PAID, CANCELLED or EXPIRED; PAID to SHIPPED or REFUNDED; SHIPPED to REFUNDED.',
  values: {
    PENDING: { description: 'It holds its stock, and awaits payment.' },
    PAID: { description: 'It awaits its parcel, or its buyer at the counter.' },
    SHIPPED: { description: 'The goods have left the shop.' },
    CANCELLED: { description: 'It was called off unpaid, and its stock went back on sale.' },
    EXPIRED: { description: 'It was not paid in time, and its stock went back on sale.' },
    REFUNDED: { description: 'All of the money goes back.' },
  },
});

const PaymentMethod = builder.enumType('PaymentMethod', {
  description: 'Who takes the money.',
  values: {
    MANUAL: { description: 'The owner, as for a bank transfer or at the counter.' },
    CARD: { description: 'Stripe.' },
  },
});

const AddressType = builder.objectRef<Address>('Address').implement({
  description: 'Where a parcel goes, as it was typed.',
  fields: (t) => ({
    name: t.exposeString('name', { description: ABOUT.name }),
    line1: t.exposeString('line1', { description: ABOUT.line1 }),
    line2: t.exposeString('line2', { nullable: true, description: ABOUT.line2 }),
    city: t.exposeString('city', { description: ABOUT.city }),
    region: t.exposeString('region', { nullable: true, description: ABOUT.region }),
    postalCode: t.exposeString('postalCode', { nullable: true, description: ABOUT.postalCode }),
    country: t.expose('country', { type: 'CountryCode', description: ABOUT.country }),
  }),
});

export const Checkout = nodeType<CheckoutRow>('Checkout', {
  description: 'One payment and one parcel, for one or more orders. Its buyer and administrators see it.',
  visibleTo: visibleCheckouts,
  find: (client, restIds) => client.checkout.findMany({ where: { id: { in: rowIds(restIds) } } }),
  fields: (t) => ({
    state: t.expose('state', { type: CheckoutState, description: 'Where it stands.' }),
    buyer: t.field({
      description: 'Whose it is; null once the account is deleted.',
      type: User.ref,
      nullable: true,
      resolve: ({ buyerId }, _, context) => (buyerId === null ? null : User.load(context, String(buyerId))),
    }),
    orders: t.field({
      description: 'What is in it, oldest first.',
      type: [Order.ref],
      // A quarter of the most that one may have, which would leave no room for a full page of checkouts.
      extensions: { listSize: 25 },
      async resolve({ id }, _, { loader, viewer }) {
        const orders = await loader.readFor('ordersOfCheckouts', id, async (client, ids) => {
          const where = { ...visibleOrders(viewer), checkoutId: { in: ids } };
          return groupBy(await client.order.findMany({ where, orderBy: { id: 'asc' } }), ({ checkoutId }) =>
            Number(checkoutId),
          );
        });
        return orders ?? [];
      },
    }),
    address: t.field({
      description: "Null if it is collected at the shop, or is closed and its buyer's account is deleted.",
      type: AddressType,
      nullable: true,
      resolve: addressOf,
    }),
    shipping: t.expose('shipping', { type: 'Money', description: 'The price of the parcel.' }),
    total: t.expose('total', { type: 'Money', description: 'The orders and the shipping, with any tax.' }),
    refunded: t.expose('refunded', {
      type: 'Money',
      description: 'What has gone back to the buyer, which may be a part.',
    }),
    currency: t.expose('currency', { type: 'Currency', description: "The shop's, when the checkout was made." }),
    paymentMethod: t.expose('method', { type: PaymentMethod, description: 'Who takes the money, or took it.' }),
    paymentUrl: t.string({
      description: "Stripe's page, while a card can pay. If Stripe was silent it comes later, with a change event.",
      nullable: true,
      resolve: ({ state, isCancelling, paymentUrl }) => (state === 'PENDING' && !isCancelling ? paymentUrl : null),
    }),
    paymentError: t.exposeString('paymentError', {
      nullable: true,
      description: 'What went wrong at Stripe, where the owner must step in.',
    }),
    expiresAt: t.field({
      description: 'When its stock goes back on sale; null unless it is PENDING.',
      type: 'DateTime',
      nullable: true,
      resolve: ({ state, expiresAt }) => (state === 'PENDING' ? expiresAt : null),
    }),
    paidAt: t.expose('paidAt', { type: 'DateTime', nullable: true, description: 'When it became PAID.' }),
    trackingNumber: t.exposeString('trackingNumber', { nullable: true, description: "The carrier's." }),
    createdAt: t.expose('createdAt', { type: 'DateTime', description: 'When it was made.' }),
  }),
});

builder.objectField(Order.ref, 'checkout', (t) =>
  t.field({
    description: 'The checkout that it is in, if any.',
    type: Checkout.ref,
    nullable: true,
    resolve: ({ checkoutId }, _, context) => (checkoutId === null ? null : Checkout.load(context, String(checkoutId))),
  }),
);

export const checkoutConnection = connection(Checkout, BY_INSERTION_EITHER_WAY);
const CheckoutOrder = orderEnum('Checkout', BY_INSERTION_EITHER_WAY);

const CheckoutFilter = builder.inputType('CheckoutFilter', {
  description: 'Conditions on checkouts.',
  fields: (t) => ({
    state: t.field({ type: CheckoutState, description: 'Such as PAID, for those that are still to be shipped.' }),
    hasPaymentError: t.boolean({ description: 'Only those with a `paymentError`, or only the others.' }),
    buyer: t.id({ description: "A user's `id` or `restId`." }),
    search: t.string({ description: "Its `restId`, its whole tracking number, or a part of its buyer's login." }),
  }),
});

function checkoutsFoundBy(text: string): Prisma.CheckoutWhereInput {
  if (!text) return {};
  const id = { in: rowIds([text.replace(/^#/, '')]) };
  return { OR: [{ id }, { trackingNumber: text }, { buyer: usersWithLoginPart(text) }] };
}

builder.queryFields((t) => ({
  checkout: t.field({
    description: 'One checkout.',
    access: 'MEMBER',
    type: Checkout.ref,
    nullable: true,
    args: idArg,
    resolve: (_, { id }, context) => Checkout.load(context, Checkout.restIdIn(id)),
  }),
  checkouts: t.field({
    description: "The caller's checkouts, or for an administrator everyone's.",
    access: 'MEMBER',
    type: checkoutConnection.ref,
    args: {
      ...pageArgs,
      filter: t.arg({ type: CheckoutFilter, description: DESCRIBE.filter }),
      orderBy: t.arg({ type: CheckoutOrder, description: DESCRIBE.orderBy }),
    },
    resolve(_, args, context) {
      const { state, buyer, hasPaymentError, search } = args.filter ?? {};
      const where = {
        AND: [visibleCheckouts(context.viewer), checkoutsFoundBy(filterText('search', search)?.trim() ?? '')],
        state: state ?? undefined,
        paymentError: hasPaymentError == null ? undefined : hasPaymentError ? { not: null } : null,
        buyerId: buyer == null ? undefined : { in: rowIds([User.restIdIn(buyer)]) },
      };
      return checkoutConnection.page(context, args, {
        find: (slice) => context.loader.read((client) => client.checkout.findMany(slice(where))),
        count: () => context.loader.read((client) => client.checkout.count({ where })),
      });
    },
  }),
}));
