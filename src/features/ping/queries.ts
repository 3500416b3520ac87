import { builder } from '../../graphql/builder.ts';

builder.queryField('ping', (t) =>
  t.string({ description: 'Answers "pong".', access: 'VISITOR', resolve: () => 'pong' }),
);
