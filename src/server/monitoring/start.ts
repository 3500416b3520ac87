import type { Logger } from 'pino';
import { hasCode } from '../../db/faults.ts';
import { openLog } from '../log.ts';
import type { Settings } from '../settings.ts';
import type { WorkerRole } from './metrics.ts';
import type { Sentry } from './sentry.ts';
import type { Tracing } from './tracing.ts';

export interface Monitoring {
  log: Logger;
  tracing: Tracing | undefined;
  close(): Promise<void>;
}

/** As OpenTelemetry specifies: the address for traces is used as it is, and the general one gets a path. */
function tracesUrlOf({ otelDisabled, otelExporter, otlpTracesEndpoint, otlpEndpoint }: Settings): string | undefined {
  if (otelDisabled?.toLowerCase() === 'true' || otelExporter?.toLowerCase() === 'none') return undefined;
  return otlpTracesEndpoint ?? (otlpEndpoint && `${otlpEndpoint.replace(/\/$/, '')}/v1/traces`);
}

/** A missing package costs the reports, and not the shop. */
async function loadSentry(settings: Settings, log: Logger): Promise<Sentry | undefined> {
  try {
    return new (await import('./sentry.ts')).Sentry(settings, (message) => log.warn(message));
  } catch (error) {
    if (!hasCode(error, 'ERR_MODULE_NOT_FOUND')) throw error;
    log.warn('SENTRY_DSN is set, but no error is reported until you run: npm install @sentry/node-core@10');
    return undefined;
  }
}

/** Whatever is logged as an error is reported, also at a level that leaves it out of the log. */
function reportErrors(log: Logger, sentry: Sentry): void {
  const write = log.error.bind(log);
  log.error = (fields: unknown, message?: string) => {
    const { err = new Error(message ?? String(fields)), requestId } = Object(fields);
    write(fields, message);
    try {
      sentry.report(err, requestId);
    } catch {
      log.warn({ requestId }, 'This error could not be described to Sentry.');
    }
  };
}

/** Opens the log, and starts traces and error reports if they are set up. */
export async function startMonitoring(settings: Settings, worker: WorkerRole | undefined): Promise<Monitoring> {
  const tracesUrl = tracesUrlOf(settings);
  // Two processes cannot rotate one file.
  const logFile = settings.logFile && worker ? `${settings.logFile}.worker-${worker.slot}` : settings.logFile;
  const warn = (message: string): void => log.warn(message);
  const tracing = tracesUrl ? new (await import('./tracing.ts')).Tracing(tracesUrl, warn) : undefined;
  const { log, close: closeLog } = await openLog({ ...settings, logFile }, tracing?.recordError);
  const sentry = settings.sentryDsn ? await loadSentry(settings, log) : undefined;
  if (sentry) reportErrors(log, sentry);
  async function close(): Promise<void> {
    await Promise.all([tracing?.close(), sentry?.close()]);
    await closeLog();
  }
  return { log, tracing, close };
}
