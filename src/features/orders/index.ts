import { orderExpiry } from './cancelling.ts';
import './mutations.ts';
import './queries.ts';
import type { Feature } from '../../records/feature.ts';
import { orderRoutes } from './routes.ts';
import { orderChanges } from './rules.ts';
import { handOverOrders } from './writes.ts';

export const orders: Feature = {
  routes: [orderRoutes],
  changes: orderChanges,
  handOver: handOverOrders,
  tasks: [orderExpiry],
  backup: {
    Sku: {
      // Triggers take the stock again as the orders are inserted.
      toInsert: (sku) => ({
        ...sku,
        remainingStock: Number(sku.remainingStock) + Number(sku.orderedStock),
        orderedStock: 0,
      }),
    },
  },
};
