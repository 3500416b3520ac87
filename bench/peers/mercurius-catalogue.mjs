import Fastify from 'fastify';
import mercurius from 'mercurius';
import { schema } from './catalogue-schema.mjs';

await Fastify()
  .register(mercurius, { schema, jit: 1 })
  .get('/ping', async () => 'pong')
  .listen({ port: Number(process.argv[2]), host: '127.0.0.1' });
