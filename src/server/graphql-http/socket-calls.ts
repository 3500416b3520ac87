import type { IncomingHttpHeaders, IncomingMessage } from 'node:http';
import type { Context } from '../../graphql/context.ts';
import { InvalidOperation } from '../../graphql/errors.ts';
import type { Results } from './call.ts';
import type { Params } from './params.ts';
import type { Yoga } from './yoga.ts';

/** Runs a WebSocket's operation as if it had been posted with the socket's own headers. Throws if it cannot start. */
export async function runOnSocket(
  yoga: Yoga,
  { request, headers }: { request: IncomingMessage; headers: IncomingHttpHeaders },
  context: Context,
  sent: Params,
): Promise<Results> {
  const transport = { request, search: '', isRead: false, headers: {}, operationType: 'none' };
  const taken: Results[] = [];
  await yoga.fetch({ ...yoga.callOf(transport, context, sent), take: (results) => taken.push(results) }, headers);
  const [results = {}] = taken;
  context.log.info({ requestId: context.caller.requestId }, `WebSocket ${transport.operationType}`);
  if (Symbol.asyncIterator in results) return results;
  const { errors } = results;
  for (const { extensions } of errors ?? []) delete extensions.http;
  if (errors && !('data' in results)) throw new InvalidOperation(errors);
  return results;
}
