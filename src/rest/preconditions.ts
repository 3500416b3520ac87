import { badInput, type ClientError } from '../graphql/errors.ts';
import type { Exchange } from '../http/exchange.ts';
import type { Route } from './route.ts';

/** No record has it, so the write is refused as stale, or as not found. */
const NO_VERSION = 0;

export function preconditionFailed(): ClientError {
  return badInput(
    'The record does not meet If-Match or If-None-Match, so nothing was saved. Read it again for its ETag',
    'PRECONDITION_FAILED',
  );
}

/** What the ETag of a route's result starts with. */
export function tagPrefix({ version }: Route, result: unknown): string {
  return version ? `v${version(result)}.` : '';
}

/**
 * The version that a write's conditions ask for (RFC 9110, section 13.1), or undefined if any will do.
 * The write itself compares it, so nothing can come in between. A tag counts although it is weak: it is weak only
 * because views and stock change without a new version.
 */
export function wantedVersion(exchange: Exchange, { method, fixedTag }: Route, id: string): number | undefined {
  const [match = '*', noneMatch] = [exchange.header('if-match'), exchange.header('if-none-match')];
  // `*` asks that there be no record, and only a POST creates one.
  if (noneMatch === '*' && method !== 'POST') return NO_VERSION;
  if (match === '*' || (fixedTag && match.includes(fixedTag(id)))) return undefined;
  // Versions only grow, so of several tags only the latest can match.
  return Math.max(NO_VERSION, ...Array.from(match.matchAll(/"v(\d{1,9})\.[\w-]+"/g), ([, version]) => Number(version)));
}
