import { GraphQLError, type GraphQLErrorOptions } from 'graphql';
import type { Logger } from 'pino';
import { asUnavailable, UncertainCommit } from '../db/faults.ts';
import type { UserErrorCode } from './user-errors.ts';

export type ErrorCode =
  | 'BAD_USER_INPUT'
  | 'UNAUTHENTICATED'
  | 'FORBIDDEN'
  | 'RATE_LIMITED'
  | 'TOO_COMPLEX'
  | 'CURSOR_EXPIRED'
  | 'UNAVAILABLE'
  | 'INTERNAL_SERVER_ERROR';

/** Tells apart errors that share a code. REST has no payloads, so there a user error's code is a reason too. */
export type ErrorReason =
  | 'MALFORMED'
  | 'TOO_LARGE'
  | 'TOO_SLOW'
  | 'UNSUPPORTED_MEDIA_TYPE'
  | 'PRECONDITION_FAILED'
  | 'TOKEN_EXPIRED'
  | 'UNKNOWN_API_KEY'
  | 'SAVED'
  | 'MAYBE_SAVED'
  | UserErrorCode;

export type ErrorKind = ErrorCode | ErrorReason;

export type ErrorDetails = {
  reason?: ErrorReason;
  retryAfter?: number;
  /** The response keys of the operation's writes that were saved all the same. */
  saved?: string[];
};

/** What the calling program is told: it is safe to show, and has a code to act on. */
export class ClientError extends Error {
  readonly causes: string[];

  constructor(
    readonly code: ErrorCode,
    causes: string | string[],
    readonly details: ErrorDetails = {},
    /** The field or the body's format that failed, for routes that have words of their own for it. It is not sent. */
    readonly failedPart?: string,
  ) {
    const list = typeof causes === 'string' ? [causes] : causes;
    super(list.join('; '));
    this.causes = list;
  }

  get kind(): ErrorKind {
    return this.details.reason ?? this.code;
  }
}

export function badInput(causes: string | string[], reason?: ErrorReason): ClientError {
  return new ClientError('BAD_USER_INPUT', causes, reason && { reason });
}

export function tooComplex(message: string): ClientError {
  return new ClientError('TOO_COMPLEX', message);
}

/** As in Yoga, a GraphQLError that a plugin or an extension throws is for the client to see, with its own code. */
export function asThrownOnPurpose(error: unknown): unknown {
  // By name, since it may come from another copy of graphql.
  if (!(error instanceof Error) || error.name !== 'GraphQLError') return error;
  const { originalError, message, extensions } = error as GraphQLError;
  if (originalError) return asThrownOnPurpose(originalError);
  const { code = 'BAD_USER_INPUT', http: _, ...details } = extensions ?? {};
  return new ClientError(code as ErrorCode, message, details);
}

/** What a client may know of a failure. An unexpected one is logged whole, and answered without its detail. */
export function disclose(error: unknown, log: Logger, requestId: string): ClientError {
  if (error instanceof ClientError) return error;
  const unavailable = asUnavailable(error);
  if (unavailable) {
    if (unavailable.cause) log.warn({ requestId, err: unavailable.cause }, unavailable.message);
    return new ClientError('UNAVAILABLE', unavailable.message, {
      retryAfter: 1,
      ...(unavailable instanceof UncertainCommit && { reason: 'MAYBE_SAVED' }),
    });
  }
  log.error({ requestId, err: error }, 'Unexpected error');
  return new ClientError(
    'INTERNAL_SERVER_ERROR',
    `Unexpected error. The server's log has it under request ${requestId}.`,
  );
}

/** The reverse of `toGraphQLError`. */
export function toClientError({ message, extensions, path }: GraphQLError): ClientError {
  const { code, ...details } = extensions as ErrorDetails & { code: ErrorCode };
  return new ClientError(code, message, details, path?.at(-1)?.toString());
}

export function toGraphQLError({ message, code, details }: ClientError, place?: GraphQLErrorOptions): GraphQLError {
  return new GraphQLError(message, { ...place, extensions: { code, ...details } });
}

const MAX_MESSAGE = 500;

/** graphql-js quotes the value that it rejects, which may be a password or a token. */
export function withoutValue(message: string): string {
  // Cut first, because the patterns are slow on a long value.
  return (message.length > MAX_MESSAGE ? `${message.slice(0, MAX_MESSAGE).toWellFormed()}….` : message)
    .replace(/(cannot represent[^:]*): .*/s, '$1.')
    .replace(/, found (?!null).*?(; |\.$)/s, (_, end: string) => (end === '; ' ? '; ' : '.'))
    .replace(/(Unexpected|found) (String|BlockString|Int|Float) ".*/s, '$1 $2.');
}

/** The operation or its variables are wrong, so none of it ran. */
export class InvalidOperation extends Error {
  constructor(readonly errors: readonly GraphQLError[]) {
    super(errors.map((error) => error.message).join(' '));
  }
}

/** The errors to answer with when an operation could not start. */
export function requestErrors(
  error: unknown,
  { log, caller }: { log: Logger; caller: { requestId: string } },
): readonly GraphQLError[] {
  return error instanceof InvalidOperation ? error.errors : [toGraphQLError(disclose(error, log, caller.requestId))];
}
