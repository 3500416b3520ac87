import { ALL } from '../../support/rows.ts';

export const access = {
  query: {
    ping: [ALL],
  },
  routes: {
    'GET /ping': [ALL],
  },
};

export const scenarios = {
  'GET /ping': [[200, '', undefined, { message: 'pong' }]],
};
