import { countRows } from '../../db/counters.ts';
import type { Client } from '../../db/models.ts';
import { builder } from '../../graphql/builder.ts';
import type { Context } from '../../graphql/context.ts';
import { REAL_USERS } from '../accounts/rules.ts';

/** Multiplied here, because the sum of the totals could overflow a 64-bit column. */
async function revenueOf(client: Client): Promise<bigint> {
  const prices = await client.order.groupBy({ by: 'unitPrice', where: { status: 'PLACED' }, _sum: { quantity: true } });
  return prices.reduce((sum, { unitPrice, _sum }) => sum + unitPrice * BigInt(_sum.quantity ?? 0), 0n);
}

const Dashboard = builder.objectRef<Context>('Dashboard').implement({
  description: 'The shop in figures.',
  fields: (t) => ({
    albums: t.int({ description: 'How many albums there are.', resolve: ({ db }) => countRows(db, 'rows:Album') }),
    articles: t.int({
      description: 'How many articles there are, drafts included.',
      resolve: ({ db }) => countRows(db, 'rows:Article:DRAFT', 'rows:Article:PUBLISHED'),
    }),
    skus: t.int({ description: 'How many sales there are.', resolve: ({ db }) => countRows(db, 'rows:Sku:SALE') }),
    users: t.int({
      description: 'How many users there are.',
      resolve: (context) => context.loader.read((client) => client.user.count({ where: REAL_USERS })),
    }),
    orders: t.int({
      description: 'How many orders there are, cancelled ones included.',
      resolve: (context) => context.loader.read((client) => client.order.count()),
    }),
    revenue: t.field({
      description: 'The total of the orders that are not cancelled.',
      type: 'Money',
      resolve: (context) => context.loader.read(revenueOf),
    }),
  }),
});

builder.queryField('dashboard', (t) =>
  t.field({
    description: 'The shop in figures.',
    access: 'ADMIN',
    type: Dashboard,
    resolve: (_root, _args, context) => context,
  }),
);
