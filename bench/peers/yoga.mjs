import { createServer } from 'node:http';
import { createYoga } from 'graphql-yoga';
import { port } from './prisma.mjs';
import { contextOf, schema } from './schema.mjs';

const context = ({ request }) => contextOf(request.headers.get('authorization'));

createServer(createYoga({ schema, context, logging: false, healthCheckEndpoint: '/ping' })).listen(
  Number(port),
  '127.0.0.1',
);
