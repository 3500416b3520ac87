import type { IncomingMessage, ServerResponse } from 'node:http';
import type { Logger } from 'pino';
import { disclose } from '../graphql/errors.ts';
import { Exchange, JSON_TYPE } from '../http/exchange.ts';
import type { Router } from '../http/router.ts';
import { prepareForError } from '../http/statuses.ts';
import type { Cors } from './cors.ts';
import type { Metrics } from './monitoring/metrics.ts';
import type { Tracing } from './monitoring/tracing.ts';

interface Steps {
  router: Router;
  cors: Cors;
  log: Logger;
  metrics: Metrics;
  tracing: Tracing | undefined;
  prefix: string;
}

/** The query string is left out, because it may hold a password. */
function logRequest({ request: { method }, path, status, requestId, startedAt }: Exchange, log: Logger): void {
  const ms = Math.round((performance.now() - startedAt) * 10) / 10;
  const printable = path.replace(/[^!-~]/g, encodeURIComponent);
  log.info({ requestId, method, path: printable, status, ms }, `${method} ${printable} ${status} ${ms} ms`);
}

/** The steps that every HTTP request goes through. */
export function requestHandler({
  router,
  cors,
  log,
  metrics,
  tracing,
  prefix,
}: Steps): (request: IncomingMessage, response: ServerResponse) => Promise<void> {
  async function handle(exchange: Exchange): Promise<void> {
    exchange.vary('Origin');
    try {
      const { origin } = exchange.request.headers;
      if (origin === undefined || !(await cors.handle(exchange, origin))) await router.dispatch(exchange);
    } catch (error) {
      const shown = disclose(error, log, exchange.requestId);
      const status = prepareForError(exchange, shown);
      if (exchange.response.headersSent) exchange.response.destroy();
      else await exchange.send(status, JSON_TYPE, JSON.stringify({ error: shown.message }));
    }
    metrics.record(exchange);
    if (log.isLevelEnabled('info')) logRequest(exchange, log);
  }

  return (request, response) => {
    const exchange = new Exchange(request, response, prefix);
    return tracing ? tracing.request(exchange, () => handle(exchange)) : handle(exchange);
  };
}
