import './mutations.ts';
import './queries.ts';
import type { Feature } from '../../records/feature.ts';
import { albumRoutes } from './routes.ts';
import { albumChanges } from './rules.ts';
import { albumTransfer } from './transfer.ts';

export const albums: Feature = {
  routes: [albumRoutes],
  changes: albumChanges,
  transfer: albumTransfer,
};
