import { MAX_INT } from '../../db/models.ts';
import type { OriginRow, Target } from '../../records/origin.ts';
import { MAX_GENRES } from '../albums/rules.ts';

// What the exports of shops have in common.

/** A shop that takes back-orders counts below zero. */
export const notBelowZero = (stock: string): string => (/^'?-\d/.test(stock) ? '0' : stock);

export function genresOf(row: OriginRow, names: string[]): string[] {
  const distinct = [...new Set(names)];
  if (distinct.length > MAX_GENRES) row.note(`An album has ${MAX_GENRES} genres at most, so the first were kept.`);
  return distinct.slice(0, MAX_GENRES);
}

/** A stock is never made up, since that could sell what is not there. */
const unknownStock =
  (stock: string | undefined) =>
  (row: OriginRow): string | undefined => {
    row.note('Some rows have no stock count, so they start with none to sell. --default stock=… gives them one.');
    return stock;
  };

export const SKU_STARTS: Target['starts'] = { remainingStock: unknownStock('0'), perBuyerLimit: () => String(MAX_INT) };
export const ALBUM_STARTS: Target['starts'] = { stock: unknownStock(undefined) };
