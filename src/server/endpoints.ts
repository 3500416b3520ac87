import type { Database } from '../db/database.ts';
import type { Endpoint } from '../http/router.ts';
import type { Runner } from '../http/runner.ts';
import { prepareRoutes } from '../rest/handler.ts';
import { referenceEndpoints } from '../rest/reference/endpoints.ts';
import { featureEndpoints, openApiPaths, routeFamilies } from './features.ts';
import { monitoringEndpoints } from './monitoring/endpoints.ts';
import type { Metrics } from './monitoring/metrics.ts';
import { withOwnPages } from './public-files.ts';
import type { Settings } from './settings.ts';
import { VERSION } from './version.ts';

/** All of the product's endpoints but `/graphql`. */
export function restEndpoints(runner: Runner, db: Database, metrics: Metrics, settings: Settings): Endpoint[] {
  const routes = prepareRoutes(routeFamilies, runner);
  return [
    ...routes.flatMap((route) => route.endpoints),
    ...monitoringEndpoints(db, metrics, runner),
    ...featureEndpoints.map((endpoint) => endpoint(runner)),
    ...referenceEndpoints(routes, { version: VERSION, publicUrl: settings.publicUrl, otherPaths: openApiPaths }),
  ].map((endpoint) => withOwnPages(endpoint, settings));
}
