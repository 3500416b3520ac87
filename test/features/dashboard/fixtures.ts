import { ADMINS } from '../../support/rows.ts';

export const access = {
  query: {
    dashboard: [ADMINS],
  },
  routes: {
    'GET /admin/dashboard': [ADMINS],
  },
};

export const scenarios = {
  'GET /admin/dashboard': [
    [200, '', undefined, { albums: 3, articles: 4, skus: 4, users: 3, orders: 1, revenue: 39.9 }],
  ],
};
