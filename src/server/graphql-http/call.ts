import type { IncomingMessage } from 'node:http';
import { type ExecutionResult, GraphQLError } from 'graphql';
import type { Context } from '../../graphql/context.ts';
import type { Operation } from '../../graphql/documents.ts';
import { InvalidOperation, requestErrors } from '../../graphql/errors.ts';
import type { Exchange } from '../../http/exchange.ts';
import type { Viewer } from '../extensions/interface.ts';
import type { Params } from './params.ts';

export type Results = ExecutionResult | AsyncIterable<ExecutionResult>;

/** What an operation needs of an exchange. One on a WebSocket has a stand-in. */
export type Transport = Pick<Exchange, 'request' | 'search' | 'isRead' | 'headers' | 'operationType'>;

/** One operation that has passed the gate, on its way through Yoga. */
export interface Call {
  transport: Transport;
  context: Context;
  sent: Params;
  /** The answer if it has only an id, unless a plugin knows that one. */
  miss: Error | undefined;
  /** Set on a WebSocket, which wants the results themselves, and no response. */
  take?(results: Results): void;
}

/** A symbol, so that no plugin's name can clash with it. */
export const CALL = Symbol('call');

export interface ServerContext {
  [CALL]: Call;
  req: IncomingMessage;
  viewer: Viewer;
}

const STATUSES: Record<string, number> = { RATE_LIMITED: 429, INTERNAL_SERVER_ERROR: 500, UNAVAILABLE: 503 };

export function badRequest(message: string, status: number, headers?: Record<string, string>): InvalidOperation {
  return new InvalidOperation([
    new GraphQLError(message, { extensions: { code: 'BAD_USER_INPUT', http: { status, headers } } }),
  ]);
}

/** Why an operation could not start, with the status that Yoga should send. */
export function refusalsOf(error: unknown, { context }: Call): readonly GraphQLError[] {
  const errors = requestErrors(error, context);
  for (const { extensions } of errors) {
    // `spec` makes the status 200 for a client that accepts only application/json.
    const status = STATUSES[String(extensions.code)];
    extensions.http ??= status ? { status } : { status: 400, spec: true };
  }
  return errors;
}

/** Throws if the operation may not come this way. */
export function accept({ type }: Operation, { transport }: Call): void {
  transport.operationType = type;
  if (type === 'mutation' && transport.isRead) throw badRequest('Send a mutation with POST.', 405, { allow: 'POST' });
}

/** Tells an HTTP client when to retry, though the status of a field's failure is 200. */
export function noteRetry({ headers }: Transport, { errors }: ExecutionResult): void {
  const retryAfter = errors?.find(({ extensions }) => extensions?.retryAfter)?.extensions.retryAfter;
  if (retryAfter) headers['retry-after'] = String(retryAfter);
}
