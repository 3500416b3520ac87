import './queries.ts';
import type { Feature } from '../../records/feature.ts';
import { pingRoutes } from './routes.ts';

export const ping: Feature = {
  routes: [pingRoutes],
};
