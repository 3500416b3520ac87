import { createClient as createSseClient } from 'graphql-sse';
import { createClient as createSocketClient } from 'graphql-ws';
import { expect, onTestFinished } from 'vitest';
import WebSocket from 'ws';

export const TRANSPORTS = ['sse', 'ws'];

export function liveClient(transport, { url, headers }) {
  const client =
    transport === 'sse'
      ? createSseClient({ url: `${url}/graphql`, headers, retryAttempts: 0 })
      : createSocketClient({
          url: `${url.replace('http', 'ws')}/graphql`,
          webSocketImpl: WebSocket,
          connectionParams: headers,
          retryAttempts: 0,
        });
  onTestFinished(() => Promise.resolve(client.dispose()).catch(() => {}));
  return client;
}

/** A subscription through the real client. `results` collects what it is sent, errors included. */
export function subscribe(transport, shop, query, variables) {
  const live = { results: [], ended: false };
  let taken = 0;
  live.stop = liveClient(transport, shop).subscribe(
    { query, variables },
    {
      next: (result) => live.results.push(result),
      error(errors) {
        if (Array.isArray(errors)) live.results.push({ errors });
        Object.assign(live, { ended: true, failure: errors });
      },
      complete() {
        live.ended = true;
      },
    },
  );
  live.next = async () => {
    await expect.poll(() => live.results.length).toBeGreaterThan(taken);
    return live.results[taken++];
  };
  live.values = () => live.results.flatMap(({ data }) => Object.values(data ?? {}));
  return live;
}

export const CHANGES =
  'subscription ($after: String, $subjects: [ChangeSubject!]) { changes(after: $after, subjects: $subjects) { cursor action subject nodeId node { id } } }';

/** Follows the changes from now on. */
export async function watchChanges(transport, shop, subjects) {
  return subscribe(transport, shop, CHANGES, { after: await shop.ask('{ latestChangeCursor }'), subjects });
}

/** The first answer to a request, over `http` too. A refusal comes as `{ errors }`. */
export async function firstAnswer(transport, shop, params) {
  if (transport === 'http') return (await shop.http('POST', '/graphql', params)).json;
  try {
    for await (const result of liveClient(transport, shop).iterate({ ...params, query: params.query ?? '' }))
      return result;
  } catch (errors) {
    if (!Array.isArray(errors)) throw errors;
    return { errors };
  }
}
