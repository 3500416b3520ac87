import type { IncomingHttpHeaders, IncomingMessage } from 'node:http';
import { type ExecutionResult, GraphQLError } from 'graphql';
import type { Context } from '../../graphql/context.ts';
import { ClientError, InvalidOperation } from '../../graphql/errors.ts';
import type { Results } from './call.ts';
import { isRecord, type Params } from './params.ts';
import type { Yoga } from './yoga.ts';

/** A plugin has answered the request itself, as one that wants a header of its own does. */
async function resultIn(response: Response): Promise<ExecutionResult> {
  const body: unknown = await response.json().catch(() => undefined);
  if (isRecord(body) && (body.data || Array.isArray(body.errors))) return body;
  throw new ClientError('FORBIDDEN', `A plugin answered this operation with the status ${response.status}.`);
}

/** `extensions.http` is a note to Yoga. A plugin may have cached what holds it, so that stays as it is. */
function withoutHttp<Part extends Pick<ExecutionResult, 'extensions'>>(part: Part): Part {
  const { http: _, ...extensions } = part.extensions ?? {};
  return { ...part, extensions: Object.keys(extensions).length > 0 ? extensions : undefined };
}

function forSocket(error: GraphQLError): GraphQLError {
  const { message, source, positions, path } = error;
  return new GraphQLError(message, withoutHttp({ source, positions, path, extensions: error.extensions }));
}

/** Runs a WebSocket's operation as if it had been posted with the socket's own headers. Throws if it cannot start. */
export async function runOnSocket(
  yoga: Yoga,
  { request, headers }: { request: IncomingMessage; headers: IncomingHttpHeaders },
  context: Context,
  sent: Params,
): Promise<Results> {
  const transport = { request, search: '', isRead: false, headers: {}, operationType: 'none' };
  const taken: Results[] = [];
  const call = { ...yoga.callOf(transport, context, sent), take: (results: Results) => taken.push(results) };
  const response = await yoga.fetch(call, {
    ...headers,
    'content-type': 'application/json',
    accept: 'application/json',
  });
  const results = taken[0] ?? (await resultIn(response));
  context.log.info({ requestId: context.caller.requestId }, `WebSocket ${transport.operationType}`);
  if (Symbol.asyncIterator in results) return results;
  const { errors } = results;
  if (errors && !('data' in results)) throw new InvalidOperation(errors.map(forSocket));
  return { ...withoutHttp(results), errors: errors?.map(forSocket) };
}
