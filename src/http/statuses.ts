import type { ClientError, ErrorKind } from '../graphql/errors.ts';
import type { Exchange } from './exchange.ts';

export const STATUSES: Record<ErrorKind, number> = {
  INVALID: 400,
  BAD_USER_INPUT: 400,
  MALFORMED: 400,
  TOO_COMPLEX: 400,
  CURSOR_EXPIRED: 400,
  UNAUTHENTICATED: 401,
  BAD_CREDENTIALS: 401,
  TOKEN_EXPIRED: 401,
  UNKNOWN_API_KEY: 401,
  FORBIDDEN: 403,
  NOT_FOUND: 404,
  TOO_SLOW: 408,
  TAKEN: 409,
  STALE_VERSION: 409,
  IN_USE: 409,
  SALE_NOT_STARTED: 409,
  SALE_ENDED: 409,
  SOLD_OUT: 409,
  LIMIT_REACHED: 409,
  WRONG_SALE_KEY: 409,
  IDEMPOTENCY_KEY_REUSED: 409,
  PRICE_CHANGED: 409,
  QUOTA_REACHED: 409,
  WRONG_STATE: 409,
  REFUSED: 409,
  ROLLED_BACK: 409,
  PRECONDITION_FAILED: 412,
  TOO_LARGE: 413,
  UNSUPPORTED_MEDIA_TYPE: 415,
  RATE_LIMITED: 429,
  INTERNAL_SERVER_ERROR: 500,
  // A 4xx would say that nothing was done, and a 503 would invite a retry.
  SAVED: 500,
  UNAVAILABLE: 503,
  MAYBE_SAVED: 503,
};

/** Adds the headers that go with an error, and returns its status. */
export function prepareForError({ headers }: Exchange, { kind, details }: ClientError): number {
  // A plugin or an extension may have codes of its own.
  const status = Object.hasOwn(STATUSES, kind) ? STATUSES[kind] : 400;
  if (status === 401) headers['www-authenticate'] = 'Bearer';
  else if (details.retryAfter) headers['retry-after'] = String(details.retryAfter);
  return status;
}
