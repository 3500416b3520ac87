import './queries.ts';
import type { Feature } from '../../records/feature.ts';
import { dashboardRoutes } from './routes.ts';

export const dashboard: Feature = {
  routes: [dashboardRoutes],
};
