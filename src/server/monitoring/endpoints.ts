import type { Database } from '../../db/database.ts';
import { requireAccess } from '../../graphql/viewer.ts';
import type { Exchange } from '../../http/exchange.ts';
import { JSON_TYPE } from '../../http/exchange.ts';
import type { Endpoint } from '../../http/router.ts';
import type { Runner } from '../../http/runner.ts';
import type { Metrics } from './metrics.ts';

/** The probes pass no gate, so that neither a rate limit nor a lost database can fail a healthy process. */
export function monitoringEndpoints(db: Database, metrics: Metrics, { admit }: Runner): Endpoint[] {
  const ok = (exchange: Exchange): void | Promise<void> => exchange.send(200, JSON_TYPE, '{"status":"ok"}');
  return [
    { method: 'GET', path: '/healthz', handle: ok },
    { method: 'GET', path: '/readyz', handle: (exchange) => db.checkReady().then(() => ok(exchange)) },
    {
      method: 'GET',
      path: '/metrics',
      async handle(exchange) {
        requireAccess((await admit(exchange)).viewer, 'ADMIN');
        await exchange.send(200, metrics.contentType, await metrics.text());
      },
    },
  ];
}
