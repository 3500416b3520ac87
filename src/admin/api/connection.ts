/** The pages are at `admin/`, under whatever prefix the server has. */
export const SERVER = new URL('..', location.href);

/** A long text in a variable would not fit in the URL of a GET. */
export const CONNECTION = { url: `${SERVER}graphql`, preferGetMethod: false, fetchSubscriptions: true };

/** urql has a signal of its own for each request, so another one must be joined to that. */
export function fetchUntil(signalFor: () => AbortSignal): typeof fetch {
  return (url, init) => fetch(url, { ...init, signal: AbortSignal.any([signalFor(), init?.signal ?? []].flat()) });
}

/** On a stalled network, a request would otherwise wait for ever. */
export const fetchWithin = (seconds: number): typeof fetch => fetchUntil(() => AbortSignal.timeout(seconds * 1000));
