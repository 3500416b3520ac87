import { family, messageRecord, route } from '../../rest/route.ts';

export const pingRoutes = family({
  name: 'Server',
  errorShape: messageRecord,
  errorBody: ({ message }) => ({ message }),
  routes: [
    route({
      method: 'GET',
      path: '/ping',
      summary: 'Check that the server answers',
      operation: '{ result: ping }',
      gives: messageRecord,
      body: (message) => ({ message }),
    }),
  ],
});
