import type { Status } from '../../ui/signals.tsx';

export const SALE_STATUSES = {
  LIVE: { label: 'Running', tone: 'good' },
  UPCOMING: { label: 'Coming', tone: 'info' },
  SOLD_OUT: { label: 'Sold out', tone: 'warn' },
  ENDED: { label: 'Ended' },
} satisfies Record<string, Status>;

/** The page of what was bought: a sale, or an album, unless that has been deleted. */
export function placeOfSku({
  id,
  kind,
  album,
}: {
  id: string;
  kind: string;
  album: { id: string } | null;
}): string | undefined {
  return kind === 'SALE' ? `/sales/${id}` : album ? `/albums/${album.id}` : undefined;
}
