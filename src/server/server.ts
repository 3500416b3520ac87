import type { Plugin } from 'graphql-yoga';
import type { Logger } from 'pino';
import { placeOf } from '../db/url.ts';
import { Executor } from '../graphql/executor.ts';
import { Router } from '../http/router.ts';
import { prepareRoutes } from '../rest/handler.ts';
import { referenceEndpoints } from '../rest/reference/endpoints.ts';
import { AccessMode } from './access-mode.ts';
import { Allowances } from './callers/allowances.ts';
import { RateLimit } from './callers/rate-limit.ts';
import { Cors } from './cors.ts';
import { featureEndpoints, openApiPaths, routeFamilies } from './features.ts';
import { Gate } from './gate.ts';
import { GraphQLEndpoint } from './graphql-http/endpoint.ts';
import { readManifest, warnOfFaults } from './graphql-http/manifest.ts';
import { PersistedQueries } from './graphql-http/persisted.ts';
import { Shortcut } from './graphql-http/shortcut.ts';
import { Yoga } from './graphql-http/yoga.ts';
import { Listener } from './listener.ts';
import { isLoopbackName } from './loopback.ts';
import { monitoringEndpoints } from './monitoring/endpoints.ts';
import { Metrics, type WorkerRole } from './monitoring/metrics.ts';
import { startMonitoring } from './monitoring/start.ts';
import { checkPublicDir, publicFiles, withHomePage } from './public-files.ts';
import { requestHandler } from './requests.ts';
import { fillWithSample } from './sample.ts';
import { schema } from './schema.ts';
import { requireSharedSecret, signingSecret } from './secret.ts';
import { startServices } from './services.ts';
import type { Settings } from './settings.ts';
import { openStore } from './store.ts';
import { Upgrades } from './upgrades.ts';
import { VERSION } from './version.ts';

export interface ServeOptions {
  /** Fills a database that this start created. */
  sample?: boolean;
  worker?: WorkerRole;
  plugins?: Plugin[];
  now?: () => Date;
  /** Turns off every shortcut, as the reference that a tuned server is tested against. */
  plain?: boolean;
}

export interface RunningServer {
  url: string;
  /** The access mode, why it holds, and how to change it. */
  access: string;
  /** Where the database is, and whether this start created it. */
  data: string;
  log: Logger;
  close(): Promise<void>;
}

function urlOf(host: string, port: number): string {
  const name = host === '0.0.0.0' || host === '::' ? 'localhost' : host;
  return `http://${name.includes(':') ? `[${name}]` : name}:${port}`;
}

/** Settings in, a listening server out. */
export async function serve(
  settings: Settings,
  { sample, now, worker, plain = false, plugins = [] }: ServeOptions = {},
): Promise<RunningServer> {
  const cleanups: (() => unknown)[] = [];
  let closed: Promise<void> | undefined;
  async function cleanUp(): Promise<void> {
    for (const cleanup of cleanups.toReversed()) await cleanup();
  }

  try {
    requireSharedSecret(settings);
    const manifest = settings.trustedDocuments === undefined ? undefined : readManifest(settings.trustedDocuments);
    const { log, tracing, close: closeMonitoring } = await startMonitoring(settings, worker);
    cleanups.push(closeMonitoring);
    const store = await openStore(settings, { now, plain, onDamage: (message) => log.error(message) });
    cleanups.push(() => store.db.close());
    const { created, copy, doubts = [] } = store.db.migration;
    for (const doubt of doubts) log.warn(doubt);
    if (copy) log.info(`The database was migrated. A copy from before is at ${copy}`);
    if (sample && created) await fillWithSample(store);
    checkPublicDir(settings);

    const mode = new AccessMode(settings, store.db);
    await mode.checkSecured();
    if (!mode.isSecured && settings.publicUrl && !isLoopbackName(new URL(settings.publicUrl).hostname))
      log.warn('GIMLET_PUBLIC_URL is set, but the server is open, so a proxy may let strangers write. Secure it.');
    const rateLimit = new RateLimit(settings.rateLimit, mode);
    const policy = { ...settings, isSecured: () => mode.isSecured, rateLimits: rateLimit.scope };
    const { services, stop } = startServices(store, { log, policy, secret: await signingSecret(settings, store) });
    cleanups.push(stop);

    const executor = new Executor(schema, {
      limits: settings,
      cache: settings.cache && !plain,
      compile: !plain,
      around: tracing?.operation,
    });
    const { prefix, publicUrl } = settings;
    const environment = { ...store, log, prefix, services };
    const metrics = new Metrics(environment, worker);
    const gate = new Gate(environment, mode, new Allowances(settings, rateLimit), settings);
    const cors = new Cors(settings, mode, log);
    const runner = { executor, log, admit: gate.admitRequest, timeZone: settings.timeZone };
    if (manifest) warnOfFaults(manifest, executor, log);
    const yoga = new Yoga(executor, new PersistedQueries(manifest), plugins);
    cleanups.push(() => yoga.close());
    const graphql = new GraphQLEndpoint(runner, yoga, plain || plugins.length > 0 ? undefined : new Shortcut(executor));
    const routes = prepareRoutes(routeFamilies, runner);
    const endpoints = [
      ...graphql.endpoints,
      ...routes.flatMap((route) => route.endpoints).map((endpoint) => withHomePage(endpoint, settings)),
      ...monitoringEndpoints(store.db, metrics, runner),
      ...featureEndpoints.map((endpoint) => endpoint(runner)),
      ...referenceEndpoints(routes, { version: VERSION, publicUrl, otherPaths: openApiPaths }),
    ];
    const router = new Router(endpoints, publicFiles(settings));

    const upgrades = new Upgrades(cors, { yoga, gate, log, settings });
    const handle = requestHandler({ router, cors, log, metrics, tracing, prefix });
    const listener = new Listener(settings, handle, upgrades.handle);
    await listener.listen();
    cleanups.push(() => Promise.all([listener.close(), upgrades.close(), graphql.dropSubscriptions()]));

    return {
      url: urlOf(settings.host, listener.port),
      access: mode.describe(),
      data: `${created ? 'a new database, in ' : ''}${placeOf(settings.databaseUrl)}`,
      log,
      close: () => (closed ??= cleanUp()),
    };
  } catch (error) {
    await cleanUp();
    throw error;
  }
}
