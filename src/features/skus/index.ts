import './mutations.ts';
import './queries.ts';
import './subscriptions.ts';
import type { Feature } from '../../records/feature.ts';
import { skuRoutes } from './routes.ts';
import { skuChanges } from './rules.ts';
import { skuTransfer } from './transfer.ts';

export const skus: Feature = {
  routes: [skuRoutes],
  changes: skuChanges,
  transfer: skuTransfer,
};
