import type { Family } from '../rest/route.ts';
import { sessionFamilies } from './accounts/session-routes.ts';
import { userRoutes } from './accounts/user-routes.ts';
import { albumRoutes } from './albums/routes.ts';
import { articleRoutes } from './articles/routes.ts';
import { blogRoutes } from './blog/routes.ts';
import { dashboardRoutes } from './dashboard/routes.ts';
import { orderRoutes } from './orders/routes.ts';
import { pingRoutes } from './ping/routes.ts';
import { skuRoutes } from './skus/routes.ts';
import { recordTodoRoutes, wrappedTodoRoutes } from './todos/routes.ts';
import { uploadRoutes } from './uploads/routes.ts';

/** Every REST route. */
export const families: Family[] = [
  albumRoutes,
  recordTodoRoutes,
  wrappedTodoRoutes,
  articleRoutes,
  skuRoutes,
  orderRoutes,
  blogRoutes,
  ...sessionFamilies,
  userRoutes,
  dashboardRoutes,
  uploadRoutes,
  pingRoutes,
];
