import './lists.ts';
import './mutations.ts';
import './queries.ts';
import { naming } from '../../db/where.ts';
import type { Feature } from '../../records/feature.ts';
import { albumRestorer } from './restore.ts';
import { albumRoutes } from './routes.ts';
import { albumChanges } from './rules.ts';
import { albumTransfer } from './transfer.ts';

export const albums: Feature = {
  routes: [albumRoutes],
  changes: albumChanges,
  transfer: albumTransfer,
  restorer: albumRestorer,
  async fileUse(tx, name) {
    const where = naming(name, 'cover', 'metadata', 'description');
    const album = await tx.album.findFirst({ where, select: { restId: true } });
    return album ? `the album ${album.restId}` : undefined;
  },
};
