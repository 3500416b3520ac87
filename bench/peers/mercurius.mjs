import Fastify from 'fastify';
import mercurius from 'mercurius';
import { port } from './prisma.mjs';
import { contextOf, schema } from './schema.mjs';

await Fastify()
  .register(mercurius, { schema, jit: 1, context: (request) => contextOf(request.headers.authorization) })
  .get('/ping', async () => 'pong')
  .listen({ port: Number(port), host: '127.0.0.1' });
