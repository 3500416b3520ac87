import './mutations.ts';
import './queries.ts';
import './subscriptions.ts';
import { naming } from '../../db/where.ts';
import type { Feature } from '../../records/feature.ts';
import { saleRestorer } from './restore.ts';
import { skuRoutes } from './routes.ts';
import { skuChanges } from './rules.ts';
import { skuTransfer } from './transfer.ts';

export const skus: Feature = {
  routes: [skuRoutes],
  changes: skuChanges,
  transfer: skuTransfer,
  restorer: saleRestorer,
  async fileUse(tx, name) {
    const where = naming(name, 'image', 'metadata');
    const sku = await tx.sku.findFirst({ where, select: { restId: true } });
    return sku ? `the SKU ${sku.restId}` : undefined;
  },
};
