import { DateTime } from 'luxon';
import { afterOthers } from '../../db/merger.ts';
import type { Prisma } from '../../db/models.ts';
import type { Context } from '../../graphql/context.ts';
import { badInput } from '../../graphql/errors.ts';
import { firstOccurrence } from '../../rest/input/time.ts';

const BATCH = 1000;
/** Each asks the time zone several times. */
const DAYS_A_TURN = 100;

export const BEST_SELLERS = 10;

/** Three years. */
export const MAX_DAYS = 1100;

export interface Takings {
  revenue: bigint;
  checkouts: number;
}

export interface SkuSales {
  skuId: number;
  units: number;
  revenue: bigint;
}

function startOf(name: string, date: string, zone: string): DateTime {
  const start = DateTime.fromFormat(date, 'yyyy-MM-dd', { zone });
  if (start.isValid && start.year >= 1000) return firstOccurrence(start);
  throw badInput(`${name} must be a date such as 2026-03-01.`);
}

/** Not 24 hours later: clocks change, in some places at midnight. */
const dayAfter = (day: DateTime): DateTime => firstOccurrence(day.plus({ days: 1 }).startOf('day'));

/** The databases order times rightly only up to here. */
const END_OF_TIME = Date.UTC(9999, 11, 31);

/** The money that came in on some days, and has stayed. Each part is read only if it is asked for. */
export class SalesReport {
  private readonly start: DateTime;
  private readonly end: DateTime;
  private readonly paidAt: { gte: Date; lt: Date };
  private readonly where: Prisma.CheckoutWhereInput;
  private counted: Promise<Map<string, Takings>> | undefined;

  constructor(
    private readonly context: Context,
    { from, to }: { from: string; to: string },
    readonly currency: string,
  ) {
    const { timeZone } = context.services.selling;
    this.start = startOf('from', from, timeZone);
    this.end = dayAfter(startOf('to', to, timeZone));
    if (this.end <= this.start) throw badInput('to must not be before from.');
    this.paidAt = { gte: this.start.toJSDate(), lt: new Date(Math.min(this.end.toMillis(), END_OF_TIME)) };
    // A list of the paid states would make SQLite read all of those checkouts, by their index, for any day.
    this.where = { paidAt: this.paidAt, currency, state: { not: 'REFUNDED' } };
  }

  async total(): Promise<Takings> {
    const days = [...(await this.byDay()).values()];
    return {
      revenue: days.reduce((sum, { revenue }) => sum + revenue, 0n),
      checkouts: days.reduce((sum, { checkouts }) => sum + checkouts, 0),
    };
  }

  async days(): Promise<(Takings & { date: string })[]> {
    const dates: string[] = [];
    for (let day = this.start; day < this.end; day = dayAfter(day)) {
      if (dates.push(String(day.toISODate())) > MAX_DAYS) throw badInput(`days can list ${MAX_DAYS} days at most.`);
      if (dates.length % DAYS_A_TURN === 0) await afterOthers();
    }
    const takings = await this.byDay();
    return dates.map((date) => ({ date, revenue: 0n, checkouts: 0, ...takings.get(date) }));
  }

  /** The database picks them, since there may be too many to read. Revenue only breaks its ties, so it need not be exact. */
  private async bestSkuIds(): Promise<number[]> {
    const { loader, db } = this.context;
    const { gte, lt } = this.paidAt;
    const rows = await loader.read(
      (client) => client.$queryRaw<{ skuId: unknown }[]>`
        SELECT line."skuId" FROM ${db.dialect.table('Checkout')} paid
        JOIN ${db.dialect.table('Order')} line ON line."checkoutId" = paid."id"
        WHERE paid."paidAt" >= ${gte} AND paid."paidAt" < ${lt} AND paid."currency" = ${this.currency} AND paid."state" <> 'REFUNDED'
        GROUP BY 1 ORDER BY sum(line."quantity") DESC, sum(1.0 * line."quantity" * line."unitPrice") DESC, 1 LIMIT ${BEST_SELLERS}`,
    );
    return rows.map(({ skuId }) => Number(skuId));
  }

  /** Multiplied here, because a sum of products could overflow a 64-bit column. */
  async bestSellers(): Promise<SkuSales[]> {
    const where = { skuId: { in: await this.bestSkuIds() }, checkout: this.where };
    const groups = await this.context.loader.read((client) =>
      client.order.groupBy({ by: ['skuId', 'unitPrice'], where, _sum: { quantity: true } }),
    );
    const skus = new Map<number, SkuSales>();
    for (const { skuId, unitPrice, _sum } of groups) {
      const [sales, units] = [skus.get(skuId), _sum.quantity ?? 0];
      skus.set(skuId, {
        skuId,
        units: (sales?.units ?? 0) + units,
        revenue: (sales?.revenue ?? 0n) + unitPrice * BigInt(units),
      });
    }
    return [...skus.values()].sort((a, b) => b.units - a.units || Number(b.revenue - a.revenue) || a.skuId - b.skuId);
  }

  private byDay(): Promise<Map<string, Takings>> {
    this.counted ??= this.count();
    return this.counted;
  }

  /** In the order of payment, so that the time zone is asked once for each day, and not for each checkout. */
  private async count(): Promise<Map<string, Takings>> {
    const days = new Map<string, Takings>();
    let [today, endsAt] = [{ revenue: 0n, checkouts: 0 }, Number.NEGATIVE_INFINITY];
    for (let past: Prisma.CheckoutWhereInput = {}; ; ) {
      const batch = await this.context.loader.read((client) =>
        client.checkout.findMany({
          where: { AND: [past, this.where] },
          orderBy: [{ paidAt: 'asc' }, { id: 'asc' }],
          select: { id: true, paidAt: true, total: true, refunded: true },
          take: BATCH,
        }),
      );
      for (const { paidAt, total, refunded } of batch) {
        if (Number(paidAt) >= endsAt) {
          const day = DateTime.fromMillis(Number(paidAt), { zone: this.start.zone });
          [today, endsAt] = [{ revenue: 0n, checkouts: 0 }, dayAfter(day).toMillis()];
          days.set(String(day.toISODate()), today);
        }
        today.revenue += total - refunded;
        today.checkouts++;
      }
      const last = batch.at(-1);
      if (!last?.paidAt || batch.length < BATCH) return days;
      past = { paidAt: { gte: last.paidAt }, OR: [{ paidAt: { gt: last.paidAt } }, { id: { gt: last.id } }] };
    }
  }
}
