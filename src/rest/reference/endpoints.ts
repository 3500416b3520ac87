import { readFile } from 'node:fs/promises';
import { createRequire } from 'node:module';
import { JSON_TYPE } from '../../http/exchange.ts';
import { type Endpoint, redirect } from '../../http/router.ts';
import { protoFile } from '../formats/protobuf.ts';
import type { PreparedRoute } from '../handler.ts';
import { bodiesOf, type DocumentOptions, openApiDocument } from './openapi.ts';

const SCRIPT = 'text/javascript; charset=utf-8';

const PAGE = `<!doctype html>
<html lang="en">
<meta charset="utf-8">
<meta name="viewport" content="width=device-width, initial-scale=1">
<title>Gimlet REST API</title>
<link rel="icon" href="../favicon.ico">
<link rel="stylesheet" href="swagger-ui.css">
<div id="reference"></div>
<script src="swagger-ui-bundle.js"></script>
<script src="start.js"></script>
</html>`;

// Without validatorUrl, Swagger UI would send the document's address to an outside service.
const START =
  "SwaggerUIBundle({ url: 'doc.json', dom_id: '#reference', validatorUrl: null, deepLinking: true, defaultModelsExpandDepth: 0 });";

function asset(path: string, type: string, make: () => string | Promise<Buffer>): Endpoint {
  let content: ReturnType<typeof make> | undefined;
  return {
    method: 'GET',
    path,
    async handle(exchange) {
      content ??= make();
      await exchange.send(200, type, await content);
    },
  };
}

const packaged = (name: string) => (): Promise<Buffer> =>
  readFile(createRequire(import.meta.url).resolve(`swagger-ui-dist/${name}`));

/** Swagger UI, the OpenAPI document and the `.proto` file. Each is made on first use. */
export function referenceEndpoints(routes: PreparedRoute[], options: DocumentOptions): Endpoint[] {
  return [
    { method: 'GET', path: '/swagger', handle: (exchange) => redirect(exchange, 302, '/swagger/index.html') },
    asset('/swagger/index.html', 'text/html; charset=utf-8', () => PAGE),
    asset('/swagger/start.js', SCRIPT, () => START),
    asset('/swagger/swagger-ui-bundle.js', SCRIPT, packaged('swagger-ui-bundle.js')),
    asset('/swagger/swagger-ui.css', 'text/css; charset=utf-8', packaged('swagger-ui.css')),
    asset('/swagger/doc.json', JSON_TYPE, () => JSON.stringify(openApiDocument(routes, options))),
    asset(
      '/api.proto',
      'text/plain; charset=utf-8',
      () => `// A response's X-Protobuf-Message header names its message.\n${protoFile(bodiesOf(routes))}`,
    ),
  ];
}
