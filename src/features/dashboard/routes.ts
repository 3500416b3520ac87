import { errorRecord, family, route } from '../../rest/route.ts';
import { integer, money, record } from '../../rest/shape.ts';

export const dashboardRoutes = family({
  name: 'Users',
  errorShape: errorRecord,
  errorBody: ({ message }) => ({ error: message }),
  routes: [
    route({
      method: 'GET',
      path: '/admin/dashboard',
      summary: 'Read the counts and the revenue',
      operation: '{ result: dashboard { albums articles skus users orders revenue } }',
      gives: record('Dashboard', {
        albums: integer,
        articles: integer,
        skus: integer,
        users: integer,
        orders: integer,
        revenue: money,
      }),
    }),
  ],
});
