import type { Prisma, Sku } from '../../db/models.ts';

export type SaleStatus = 'UPCOMING' | 'LIVE' | 'SOLD_OUT' | 'ENDED';

export function saleStatus({ startsAt, endsAt, remainingStock }: Sku, now: Date): SaleStatus {
  if (endsAt && endsAt <= now) return 'ENDED';
  if (startsAt && startsAt > now) return 'UPCOMING';
  return remainingStock > 0 ? 'LIVE' : 'SOLD_OUT';
}

/** `saleStatus` as a filter. A sale always ends after it starts. */
export function skusWithStatus(status: SaleStatus, now: Date): Prisma.SkuWhereInput {
  if (status === 'ENDED') return { endsAt: { lte: now } };
  if (status === 'UPCOMING') return { startsAt: { gt: now } };
  return {
    AND: [
      { OR: [{ startsAt: null }, { startsAt: { lte: now } }] },
      { OR: [{ endsAt: null }, { endsAt: { gt: now } }] },
    ],
    remainingStock: status === 'LIVE' ? { gt: 0 } : 0,
  };
}

/** When the clock alone will next change the status. */
export function nextStatusChange({ startsAt, endsAt }: Sku, now: Date): Date | undefined {
  return [startsAt, endsAt].find((time): time is Date => time !== null && time > now);
}
