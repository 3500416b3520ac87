import { type Order as OrderRow, type Prisma, rowIds } from '../../db/models.ts';
import { builder } from '../../graphql/builder.ts';
import { BY_INSERTION_EITHER_WAY, connection, orderEnum, pageArgs } from '../../graphql/connection.ts';
import { nodeType } from '../../graphql/node.ts';
import { DESCRIBE, idArg } from '../../records/fields.ts';
import { User } from '../accounts/queries.ts';
import { Sku, soldSku } from '../skus/queries.ts';
import { visibleOrders } from './rules.ts';

const OrderStatus = builder.enumType('OrderStatus', {
  description: 'Whether an order holds its units.',
  values: {
    PLACED: { description: "The units are the buyer's." },
    CANCELLED: { description: 'The units went back on sale.' },
  },
});

export const Order = nodeType<OrderRow>('Order', {
  description: "A purchase of one SKU. Members see their own, and administrators everyone's.",
  visibleTo: visibleOrders,
  find: (client, restIds) => client.order.findMany({ where: { id: { in: rowIds(restIds) } } }),
  fields: (t) => ({
    sku: t.field({
      description: 'What was bought, as it is now.',
      type: Sku.ref,
      resolve: (order, _, context) => soldSku(context, order),
    }),
    buyer: t.field({
      description: 'Who bought it; null once the account is deleted.',
      type: User.ref,
      nullable: true,
      resolve: ({ buyerId }, _, context) => (buyerId === null ? null : User.load(context, String(buyerId))),
    }),
    quantity: t.exposeInt('quantity', { description: 'How many units.' }),
    unitPrice: t.expose('unitPrice', { type: 'Money', description: 'The sale price at the moment of the purchase.' }),
    total: t.field({
      type: 'Money',
      description: 'The quantity times the unit price.',
      resolve: (order) => order.unitPrice * BigInt(order.quantity),
    }),
    status: t.expose('status', { type: OrderStatus, description: 'Whether it still holds.' }),
    payBy: t.field({
      description: 'When it will be cancelled, unless it joins a checkout first; null if it will not be.',
      type: 'DateTime',
      nullable: true,
      resolve: ({ status, payBy }) => (status === 'PLACED' ? payBy : null),
    }),
    createdAt: t.expose('createdAt', { type: 'DateTime', description: 'When it was placed.' }),
  }),
});

export const orderConnection = connection(Order, BY_INSERTION_EITHER_WAY);
const OrderOrder = orderEnum('Order', BY_INSERTION_EITHER_WAY);

const OrderFilter = builder.inputType('OrderFilter', {
  description: 'Conditions on orders.',
  fields: (t) => ({
    sku: t.id({ description: "A SKU's `id` or `restId`." }),
    status: t.field({ type: OrderStatus, description: 'Only placed orders, or only cancelled ones.' }),
    inCheckout: t.boolean({ description: 'Only the orders that are in a checkout, or only the others.' }),
  }),
});

builder.queryFields((t) => ({
  order: t.field({
    description: 'One order.',
    access: 'MEMBER',
    type: Order.ref,
    nullable: true,
    args: idArg,
    resolve: (_, { id }, context) => Order.load(context, Order.restIdIn(id)),
  }),
  orders: t.field({
    description: "The caller's orders, or for an administrator everyone's.",
    access: 'MEMBER',
    type: orderConnection.ref,
    args: {
      ...pageArgs,
      filter: t.arg({ type: OrderFilter, description: DESCRIBE.filter }),
      orderBy: t.arg({ type: OrderOrder, description: DESCRIBE.orderBy }),
    },
    resolve(_, args, context) {
      const { sku, status, inCheckout } = args.filter ?? {};
      const where: Prisma.OrderWhereInput = {
        AND: [visibleOrders(context.viewer)],
        sku: sku == null ? undefined : { restId: Sku.restIdIn(sku) },
        status: status ?? undefined,
        checkoutId: inCheckout == null ? undefined : inCheckout ? { not: null } : null,
      };
      return orderConnection.page(context, args, {
        find: (slice) => context.loader.read((client) => client.order.findMany(slice(where))),
        count: () => context.loader.read((client) => client.order.count({ where })),
      });
    },
  }),
}));
