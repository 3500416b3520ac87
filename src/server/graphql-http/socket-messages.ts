import type { IncomingHttpHeaders } from 'node:http';
import { isRecord, type Params } from './params.ts';
import { idIn } from './persisted.ts';
import type { Yoga } from './yoga.ts';

/** A message this short cannot hold much that is useless. */
const TRIMMED_FROM = 1000;
const MAX_ID_LENGTH = 500;

/** A browser cannot set headers on a WebSocket, so credentials may come in the connection's parameters. */
export function credentialsIn(params: Record<string, unknown>, maxLength: number): IncomingHttpHeaders {
  const sent = Object.entries({ ...params, ...(isRecord(params.headers) && params.headers) });
  return Object.fromEntries(
    sent
      .filter(([name, value]) => /^(authorization|x-api-key)$/i.test(name) && value != null)
      .map(([name, value]) => [
        name.toLowerCase(),
        typeof value === 'string' && value.length <= maxLength ? value : 'not valid',
      ]),
  );
}

/** The protocol wants a query, so a client that sends only an id leaves that empty. Beside a text, a hash is not checked. */
export function paramsIn(payload: object): Params {
  const sent: Params = { ...payload };
  const { query, operationName, variables } = sent;
  const extensions =
    query && isRecord(sent.extensions) ? { ...sent.extensions, persistedQuery: undefined } : sent.extensions;
  const id = idIn(sent);
  return { query, operationName, variables, extensions, documentId: id && id.length <= MAX_ID_LENGTH ? id : undefined };
}

/** graphql-ws keeps a message for as long as its connection or its operation lasts, so it gets only what those need. */
export function trimmed(text: string, yoga: Yoga, maxHeaders: number): string {
  if (text.length < TRIMMED_FROM) return text;
  let message: unknown;
  try {
    message = JSON.parse(text);
  } catch {
    // graphql-ws says what is wrong with it.
  }
  if (!isRecord(message)) return text;
  const { type, id, payload } = message;
  if (type === 'connection_init')
    return JSON.stringify({ type, payload: isRecord(payload) ? credentialsIn(payload, maxHeaders) : payload });
  if (type !== 'subscribe' || !isRecord(payload)) return text;
  const params = paramsIn(payload);
  yoga.trim(params);
  // Without an id the message is invalid, which ends the connection.
  return JSON.stringify({
    type,
    id: typeof id === 'string' && id.length <= MAX_ID_LENGTH ? id : undefined,
    payload: params,
  });
}
