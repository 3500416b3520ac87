import { AggregatorRegistry, Counter, Gauge, Histogram, Registry } from 'prom-client';
import { backupTimesIn } from '../../features/backups/plan.ts';
import type { Environment } from '../../graphql/environment.ts';
import type { Exchange } from '../../http/exchange.ts';

const BUCKETS = [0.001, 0.005, 0.025, 0.1, 0.5, 2.5, 10];

/** Given how to read this process's figures, it returns how to read those of every worker. */
export type ShareFigures = (own: () => Promise<unknown>) => () => Promise<unknown[]>;

/** One of several processes on one port. */
export interface WorkerRole {
  slot: number;
  share: ShareFigures;
}

/** Labels are patterns and fixed words, never a client's own text, so their number is bounded. */
export class Metrics {
  readonly contentType = Registry.PROMETHEUS_CONTENT_TYPE;
  private readonly registry = new Registry();
  private readonly everyWorker: ReturnType<ShareFigures> | undefined;
  private readonly requests: Counter;
  private readonly durations: Histogram;

  constructor({ db, services }: Environment, worker: WorkerRole | undefined) {
    if (worker) this.registry.setDefaultLabels({ worker: worker.slot });
    this.everyWorker = worker?.share(() => this.registry.getMetricsAsJSON());
    const registers = [this.registry];
    const labelNames = ['method', 'route', 'operation'];
    this.requests = new Counter({
      name: 'gimlet_requests_total',
      help: 'HTTP requests.',
      labelNames: [...labelNames, 'status'],
      registers,
    });
    this.durations = new Histogram({
      name: 'gimlet_request_duration_seconds',
      help: 'The time to answer a request, subscriptions aside.',
      labelNames,
      buckets: BUCKETS,
      registers,
    });
    const gauges: [name: string, help: string, read: () => number][] = [
      ['gimlet_write_queue_length', 'Writes that wait for their turn.', () => db.waitingWrites],
      ['gimlet_subscribers', 'Open subscriptions.', () => services.waker.followers],
      ['process_resident_memory_bytes', 'The memory of this process.', () => process.memoryUsage.rss()],
    ];
    for (const [name, help, read] of gauges) {
      const gauge: Gauge = new Gauge({ name, help, registers, collect: () => gauge.set(read()) });
    }
    const backedUp: Gauge = new Gauge({
      name: 'gimlet_backup_last_success_timestamp_seconds',
      help: 'The moment that the last whole backup holds; 0 if there is none.',
      registers,
      // While the database is down, the last value that was read still holds.
      collect: () =>
        backupTimesIn(db.reader).then(
          ({ succeeded = 0 }) => backedUp.set(succeeded / 1000),
          () => {},
        ),
    });
  }

  /** A scrape reaches whichever worker holds its connection, so that one answers for all. */
  async text(): Promise<string> {
    const all = (await this.everyWorker?.()) ?? [];
    return (all.length > 0 ? AggregatorRegistry.aggregate(all as object[]) : this.registry).metrics();
  }

  record({ request, route, operationType: operation, status, startedAt }: Exchange): void {
    const method = route === 'unknown' ? 'any' : (request.method ?? '');
    this.requests.inc({ method, route, operation, status });
    if (operation !== 'subscription')
      this.durations.observe({ method, route, operation }, (performance.now() - startedAt) / 1000);
  }
}
