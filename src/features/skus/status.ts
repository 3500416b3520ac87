import type { Client, Prisma, Sku } from '../../db/models.ts';

export type SaleStatus = 'UPCOMING' | 'LIVE' | 'SOLD_OUT' | 'ENDED';

type Terms = Pick<Sku, 'startsAt' | 'endsAt' | 'remainingStock'>;

export function saleStatus({ startsAt, endsAt, remainingStock }: Terms, now: Date): SaleStatus {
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
export function nextStatusChange({ startsAt, endsAt }: Terms, now: Date): Date | undefined {
  return [startsAt, endsAt].find((time): time is Date => time !== null && time > now);
}

/** When the clock will next open or close any sale of an album. */
export async function nextSaleEdge(client: Client, now: Date): Promise<Date | undefined> {
  const edges: number[] = [];
  for (const column of ['startsAt', 'endsAt'] as const) {
    const where = { kind: 'SALE', albumId: { not: null }, [column]: { gt: now } } as const;
    const select = { startsAt: true, endsAt: true };
    const edge = (await client.sku.findFirst({ where, orderBy: { [column]: 'asc' }, select }))?.[column];
    if (edge) edges.push(edge.getTime());
  }
  return edges.length > 0 ? new Date(Math.min(...edges)) : undefined;
}
