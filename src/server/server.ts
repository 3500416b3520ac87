import type { Logger } from 'pino';
import { placeOf } from '../db/url.ts';
import { Cards } from '../features/stripe/cards.ts';
import { Executor } from '../graphql/executor.ts';
import { LiveStreams } from '../http/live-streams.ts';
import { Router } from '../http/router.ts';
import { AccessMode } from './access-mode.ts';
import { ADMIN_PATH } from './admin-pages.ts';
import { Allowances } from './callers/allowances.ts';
import { RateLimit } from './callers/rate-limit.ts';
import { Cors } from './cors.ts';
import { restEndpoints } from './endpoints.ts';
import { type ExtensionSource, loadExtensions } from './extensions/load.ts';
import { reactionsOf } from './extensions/reactions.ts';
import { addRoutes } from './extensions/routes.ts';
import { Gate } from './gate.ts';
import { GraphQLEndpoint } from './graphql-http/endpoint.ts';
import { trustedDocuments, warnOfFaults } from './graphql-http/manifest.ts';
import { PersistedQueries } from './graphql-http/persisted.ts';
import { Shortcut } from './graphql-http/shortcut.ts';
import { startYoga } from './graphql-http/yoga.ts';
import { Listener } from './listener.ts';
import { Metrics, type WorkerRole } from './monitoring/metrics.ts';
import { startMonitoring } from './monitoring/start.ts';
import { checkPublicDir, publicFiles, STOREFRONT_PATH } from './public-files.ts';
import { requestHandler } from './requests.ts';
import { fillWithSample } from './sample/fill.ts';
import { closedFieldsOf, schemaWith } from './schema.ts';
import { requireSharedSecret, signingSecret } from './secret.ts';
import { startBackground, startServices } from './services.ts';
import type { Settings } from './settings.ts';
import { siteOf } from './site.ts';
import { backupPlanOf } from './storage.ts';
import { openStore, requireTriggers } from './store.ts';
import { Upgrades } from './upgrades.ts';

export interface ServeOptions {
  /** Fills a database that this start created. */
  sample?: boolean;
  worker?: WorkerRole;
  /** In the place of the setting, which can only name files. */
  extend?: ExtensionSource[];
  now?: () => Date;
  /** Turns off every shortcut, as the reference that a tuned server is tested against. */
  plain?: boolean;
}

export interface RunningServer {
  url: string;
  /** Its URL, if it is served. */
  storefront: string | undefined;
  /** The URL of the owner's pages, if they are served. */
  admin: string | undefined;
  /** The access mode, why it holds, and how to change it. */
  access: string;
  /** Where the database is, and whether this start created it. */
  data: string;
  log: Logger;
  /** Resolves once the work that was due at the start is done. Requests do not wait for it. */
  caughtUp: Promise<unknown>;
  close(): Promise<void>;
}

function urlOf(host: string, port: number): string {
  const name = host === '0.0.0.0' || host === '::' ? 'localhost' : host;
  return `http://${name.includes(':') ? `[${name}]` : name}:${port}`;
}

/** Settings in, a listening server out. */
export async function serve(
  settings: Settings,
  { sample, now, worker, plain = false, extend = settings.extend }: ServeOptions = {},
): Promise<RunningServer> {
  const cleanups: (() => unknown)[] = [];
  let closed: Promise<void> | undefined;
  async function cleanUp(): Promise<void> {
    for (const cleanup of cleanups.toReversed()) await cleanup();
  }

  try {
    requireSharedSecret(settings);
    const manifest = trustedDocuments(settings);
    const extensions = await loadExtensions(extend);
    const cards = await Cards.from(settings);
    const schema = await schemaWith(extensions, settings);
    const { log, tracing, close: closeMonitoring } = await startMonitoring(settings, worker);
    cleanups.push(closeMonitoring);
    const store = await openStore(settings, {
      now,
      plain,
      onDamage: (message) => log.error(message),
      onProgress: (line) => log.info(line),
    });
    cleanups.push(() => store.db.close());
    requireTriggers(store);
    const { created, copy, doubts = [] } = store.db.migration;
    for (const doubt of doubts) log.warn(doubt);
    if (copy) log.info(`The database was migrated. A copy from before is at ${copy}`);
    if (sample && created) await fillWithSample(store);
    checkPublicDir(settings);

    const mode = new AccessMode(settings, store.db);
    await mode.checkSecured();
    if (mode.isExposed)
      log.warn('GIMLET_PUBLIC_URL is set, but the server is open, so a proxy may let strangers write.');
    const rateLimit = new RateLimit(settings.rateLimit, mode, store.now);
    const policy = { ...settings, isSecured: () => mode.isSecured, rateLimits: rateLimit.scope };
    const executor = new Executor(schema, {
      limits: settings,
      cache: settings.cache && !plain,
      compile: !plain,
      around: tracing?.operation,
    });
    const secret = await signingSecret(settings, store);
    const backupPlan = await backupPlanOf(settings);
    const { services, stop } = startServices(store, { log, policy, executor, secret, cards, backupPlan, settings });
    cleanups.push(stop);

    const { prefix, timeZone, publicUrl } = settings;
    let url = urlOf(settings.host, settings.port);
    const environment = { ...store, log, prefix, siteUrl: () => publicUrl ?? url, services };
    const metrics = new Metrics(environment, worker);
    const allowances = new Allowances(settings, rateLimit);
    const gate = new Gate(environment, mode, allowances, settings);
    const cors = new Cors(settings, mode, log);
    const streams = new LiveStreams();
    const site = siteOf(store.db, mode, settings);
    const runner = { executor, log, admit: gate.admitRequest, site, timeZone, publicUrl, streams };

    for (const field of closedFieldsOf(schema)) log.warn(`${field} names no access, so it is closed to all.`);
    if (manifest) warnOfFaults(manifest, executor, log);
    const plugins = extensions.flatMap(({ plugins = [] }) => plugins).filter((plugin) => !!plugin);
    const yoga = startYoga(executor, new PersistedQueries(manifest), plugins);
    cleanups.push(() => yoga.close());
    const graphql = new GraphQLEndpoint(runner, yoga, plain || plugins.length > 0 ? undefined : new Shortcut(executor));
    const endpoints = [...graphql.endpoints, ...restEndpoints(runner, store.db, metrics, settings)];
    const router = new Router(endpoints, publicFiles(settings));
    addRoutes(extensions, router, runner);
    for (const reader of reactionsOf(extensions, environment, allowances)) {
      cleanups.push(() => reader.stop());
      await reader.start();
    }

    const upgrades = new Upgrades(cors, { yoga, gate, log, settings });
    const handle = requestHandler({ router, cors, log, metrics, tracing, prefix });
    const listener = new Listener(settings, handle, upgrades.handle);
    await listener.listen();
    url = urlOf(settings.host, listener.port);
    const background = startBackground(environment, settings.timerPoll);
    cleanups.push(() => Promise.all([listener.close(), upgrades.close(), streams.drop(), background.stop()]));

    return {
      url,
      storefront: settings.storefront ? url + STOREFRONT_PATH : undefined,
      admin: settings.admin ? url + ADMIN_PATH : undefined,
      access: mode.describe(),
      data: `${created ? 'a new database, in ' : ''}${placeOf(settings.databaseUrl)}`,
      log,
      caughtUp: background.caughtUp,
      close: () => (closed ??= cleanUp()),
    };
  } catch (error) {
    await cleanUp();
    throw error;
  }
}
