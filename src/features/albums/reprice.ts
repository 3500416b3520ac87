import { setImmediate as nextTurn } from 'node:timers/promises';
import type { Album, Prisma } from '../../db/models.ts';
import { join, raw, type Sql, sql } from '../../db/sql/dialect.ts';
import type { Store } from '../../graphql/environment.ts';
import { formatCents, MAX_CENTS } from '../../graphql/money.ts';
import { argumentError, UserErrors } from '../../graphql/user-errors.ts';
import { logChanges, type Transition } from '../../records/changes/log.ts';
import { type Edit, editing } from '../../records/edit.ts';
import { stepOf } from '../shop/currency.ts';
import { shopIn } from '../shop/profile.ts';
import { skuChanges } from '../skus/rules.ts';
import { keepAlbums } from './history.ts';
import { genresOf } from './names.ts';
import { albumChanges } from './rules.ts';

/** Each search for ids may walk all of the matches, so it takes many. */
const IDS_AT_ONCE = 20_000;
const ALBUMS_AT_ONCE = 250;

/** Adds the percentage as it was written in decimals, which a float does not hold exactly, and rounds half up. */
function raisedBy(percent: number, step: bigint): (cents: bigint) => bigint {
  const [mantissa = '', exponent] = percent.toExponential().split('e');
  const [whole, fraction = ''] = mantissa.split('.');
  const shift = Number(exponent) - fraction.length;
  const hundred = 100n * 10n ** BigInt(Math.max(0, -shift));
  const share = hundred + BigInt(`${whole}${fraction}`) * 10n ** BigInt(Math.max(0, shift));
  return (cents) => ((2n * cents * share + hundred * step) / (2n * hundred * step)) * step;
}

async function setPrices(edit: Edit, albums: Album[], priceOf: (cents: bigint) => bigint): Promise<void> {
  const { tx, now } = edit;
  const tooDear = albums.find(({ price }) => priceOf(price) > MAX_CENTS);
  if (tooDear)
    throw new UserErrors(
      argumentError('percent', `would take the album ${tooDear.restId} past ${formatCents(MAX_CENTS)}`),
    );
  const genres = await genresOf(tx, albums);
  await keepAlbums(
    edit,
    'UPDATED',
    albums.map((album) => ({ ...album, genres: genres(album) })),
  );

  const ids = albums.map(({ id }) => id);
  const priceBy = (column: string): Sql =>
    raw(`CASE "${column}" ${albums.map(({ id, price }) => `WHEN ${id} THEN ${priceOf(price)}`).join(' ')} END`);
  const revised = sql`"version" = "version" + 1, "updatedAt" = ${now}`;
  await tx.$executeRaw`UPDATE "Album" SET "price" = ${priceBy('id')}, ${revised} WHERE "id" IN (${join(ids)})`;
  const skus = await tx.sku.findMany({
    where: { albumId: { in: ids }, kind: 'REGULAR' },
    select: { id: true, restId: true },
  });
  if (skus.length > 0) {
    await tx.$executeRaw`UPDATE "Sku" SET "listPrice" = ${priceBy('albumId')}, "salePrice" = ${priceBy('albumId')}, ${revised}
      WHERE "id" IN (${join(skus.map(({ id }) => id))})`;
  }
  const inPlace = (rows: typeof skus): Transition[] => rows.map((row) => [row, row]);
  await logChanges(tx, albumChanges, now, inPlace(albums));
  await logChanges(tx, skuChanges, now, inPlace(skus));
}

/** Gives how many albums match. One whose price comes out the same is left alone. */
export function repriceAlbums(store: Store, where: Prisma.AlbumWhereInput, percent: number): Promise<number> {
  return editing(store, async (edit) => {
    const { tx } = edit;
    if (!(percent >= -100 && Number.isFinite(percent)))
      throw new UserErrors(argumentError('percent', 'must be -100 or more'));
    const priceOf = raisedBy(percent, stepOf((await shopIn(tx)).currency));
    let count = 0;
    for (let lastId = 0; ; ) {
      const matches = await tx.album.findMany({
        where: { AND: [where, { id: { gt: lastId } }] },
        orderBy: { id: 'asc' },
        select: { id: true },
        take: IDS_AT_ONCE,
      });
      for (let start = 0; start < matches.length; start += ALBUMS_AT_ONCE) {
        const ids = matches.slice(start, start + ALBUMS_AT_ONCE).map(({ id }) => id);
        const albums = await tx.album.findMany({ where: { id: { in: ids } }, orderBy: { id: 'asc' } });
        const changing = albums.filter(({ price }) => priceOf(price) !== price);
        if (changing.length > 0) await setPrices(edit, changing, priceOf);
        // SQLite runs on the event loop, and readers need their turns.
        await nextTurn();
      }
      count += matches.length;
      if (matches.length < IDS_AT_ONCE) return count;
      lastId = matches.at(-1)?.id ?? lastId;
    }
  });
}
