import { setTimeout as sleep } from 'node:timers/promises';
import type { Logger } from 'pino';
import { asUnavailable } from '../../db/faults.ts';
import type { Client } from '../../db/models.ts';
import type { Store } from '../../graphql/environment.ts';
import { latestMark, logStateOf } from './cursors.ts';
import { changesAfter, type Entry } from './feed.ts';
import { IDLE_WAKE_MS, SubscriptionWaker } from './waker.ts';

/** The place is saved after this much work, which is what a crash may repeat. */
const TURN_MS = 1000;
const LEASE_MARGIN_MS = 10_000;

/** If it throws, the change comes again. It must end soon after GIMLET_HANDLE_TIMEOUT. */
type Handle = (entry: Entry) => Promise<void>;

/**
 * Hands over each change at least once, in order, from a place that is stored under a name.
 * Of several processes, the one that holds the lease does the work. Nothing is written while there is none.
 */
export class LogReader {
  private readonly place: { name: string };
  private readonly lease: { name: string };
  private readonly waker: SubscriptionWaker;
  private running: Promise<void> | undefined;
  private isStopped = false;

  constructor(
    private readonly name: string,
    private readonly store: Store & { log: Logger },
    private readonly handle: Handle,
  ) {
    this.place = { name: `readerPlace:${name}` };
    this.lease = { name: `readerLease:${name}` };
    this.waker = new SubscriptionWaker(store.db);
  }

  /** A new name starts at the end of the log. */
  async start(): Promise<void> {
    const { db } = this.store;
    const isNew = async (client: Client): Promise<boolean> => !(await client.counter.findUnique({ where: this.place }));
    if (await isNew(db.reader)) {
      await db.write(async (tx) => {
        const data = [
          { ...this.place, value: (await latestMark(tx)).id },
          { ...this.lease, value: 0 },
        ];
        if (await isNew(tx)) await tx.counter.createMany({ data });
      });
    }
    this.waker.join();
    this.running = this.run();
  }

  /** Waits for the change in hand. */
  async stop(): Promise<void> {
    this.isStopped = true;
    this.waker.close();
    await this.running;
  }

  private async run(): Promise<void> {
    while (!this.isStopped) {
      const { rounds } = this.waker;
      // A turn's own commit starts the next round.
      await this.takeTurn().catch((err) => {
        if (!asUnavailable(err)) this.store.log.error({ err }, `The ${this.name} could not read the change log`);
        return sleep(IDLE_WAKE_MS);
      });
      if (!this.isStopped) await this.waker.after(rounds);
    }
  }

  private async takeTurn(): Promise<void> {
    const { db, now, limits } = this.store;
    const isFree = { ...this.lease, value: { lte: now().getTime() } };
    const placeIn = async (client: Client): Promise<bigint> =>
      (await client.counter.findUniqueOrThrow({ where: this.place })).value;
    const isBehind = (await placeIn(db.reader)) < (await latestMark(db.reader)).id;
    if (!isBehind || !(await db.reader.counter.findFirst({ where: isFree }))) return;

    const until = now().getTime() + TURN_MS + Math.ceil(limits.handleTimeout * 1000 + LEASE_MARGIN_MS);
    const from = await db.write(async (tx) =>
      (await tx.counter.updateMany({ where: isFree, data: { value: until } })).count > 0 ? placeIn(tx) : undefined,
    );
    if (from === undefined) return;
    let reached = from;
    try {
      for await (const id of this.handled(from)) reached = id;
    } finally {
      await db.write(async (tx) => {
        await tx.counter.updateMany({ where: { ...this.place, value: { lt: reached } }, data: { value: reached } });
        await tx.counter.updateMany({ where: { ...this.lease, value: until }, data: { value: 0 } });
      });
    }
  }

  /** The id of each change that is done with, for one turn. */
  private async *handled(from: bigint): AsyncGenerator<bigint> {
    const { db, log } = this.store;
    const endsAt = performance.now() + TURN_MS;
    for (let place = from; ; ) {
      const entries = await db.lookUp(changesAfter, place);
      if (!entries) {
        log.warn(`The ${this.name} has missed changes, because the log keeps only seven days.`);
        return yield (await logStateOf(db.reader)).pruned;
      }
      if (entries.length === 0) return;
      for (const entry of entries) {
        if (this.isStopped || performance.now() > endsAt) return;
        await this.handle(entry);
        place = entry.id;
        yield place;
      }
    }
  }
}
