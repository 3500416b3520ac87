import { builder } from '../../graphql/builder.ts';
import { currentShop } from '../shop/profile.ts';
import { Sku, soldSku } from '../skus/queries.ts';
import { BEST_SELLERS, MAX_DAYS, SalesReport, type SkuSales, type Takings } from './sales.ts';

const REVENUE = 'What the checkouts brought in, with shipping and less any part that was refunded.';
const CHECKOUTS = 'How many checkouts were paid, and are not refunded.';

const SalesDay = builder.objectRef<Takings & { date: string }>('SalesDay').implement({
  description: "One day's takings.",
  fields: (t) => ({
    date: t.expose('date', { type: 'Date', description: 'The day, in GIMLET_TIME_ZONE.' }),
    revenue: t.expose('revenue', { type: 'Money', description: REVENUE }),
    checkouts: t.exposeInt('checkouts', { description: CHECKOUTS }),
  }),
});

const SkuSalesType = builder.objectRef<SkuSales>('SkuSales').implement({
  description: "One SKU's part of the takings.",
  fields: (t) => ({
    sku: t.field({
      type: Sku.ref,
      description: 'The SKU, as it is now.',
      resolve: (sales, _, context) => soldSku(context, sales),
    }),
    units: t.exposeInt('units', { description: 'How many were sold.' }),
    revenue: t.expose('revenue', { type: 'Money', description: 'What they were sold for, without shipping.' }),
  }),
});

const SalesReportType = builder.objectRef<SalesReport>('SalesReport').implement({
  description: 'Paid checkouts, less refunded ones. Each counts on the day that it was paid.',
  fields: (t) => ({
    currency: t.expose('currency', { type: 'Currency', description: 'Checkouts in any other are left out.' }),
    revenue: t.field({
      type: 'Money',
      description: REVENUE,
      resolve: async (report) => (await report.total()).revenue,
    }),
    checkouts: t.int({ description: CHECKOUTS, resolve: async (report) => (await report.total()).checkouts }),
    days: t.field({
      type: [SalesDay],
      description: `Every day, with sales or without. It lists ${MAX_DAYS} at most.`,
      extensions: { listSize: MAX_DAYS },
      resolve: (report) => report.days(),
    }),
    bestSellers: t.field({
      type: [SkuSalesType],
      description: `The ${BEST_SELLERS} SKUs that sold the most units.`,
      extensions: { listSize: BEST_SELLERS },
      resolve: (report) => report.bestSellers(),
    }),
  }),
});

builder.queryField('salesReport', (t) =>
  t.field({
    description: 'The takings of some days, in GIMLET_TIME_ZONE. Both ends count.',
    access: 'ADMIN',
    type: SalesReportType,
    args: {
      from: t.arg({ type: 'Date', required: true, description: 'The first day.' }),
      to: t.arg({ type: 'Date', required: true, description: 'The last day.' }),
      currency: t.arg({ type: 'Currency', description: "The shop's present one unless given." }),
    },
    resolve: async (_, args, context) =>
      new SalesReport(context, args, args.currency?.toUpperCase() ?? (await currentShop(context.db)).currency),
  }),
);
