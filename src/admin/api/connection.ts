/** The pages are at `admin/`, under whatever prefix the server has. */
export const SERVER = new URL('..', location.href);

/** A long text in a variable would not fit in the URL of a GET. */
export const CONNECTION = { url: `${SERVER}graphql`, preferGetMethod: false, fetchSubscriptions: true };

let clockLead = 0;

/** The server's time, or up to a second before it. This device's own clock may be far out. */
export const shopNow = (): Date => new Date(Date.now() - clockLead);

/** urql has a signal of its own for each request, so another one must be joined to that. */
export function fetchUntil(signalFor: () => AbortSignal): typeof fetch {
  return async (url, init) => {
    const response = await fetch(url, { ...init, signal: AbortSignal.any([signalFor(), init?.signal ?? []].flat()) });
    clockLead = Date.now() - Date.parse(response.headers.get('date') ?? '') || clockLead;
    return response;
  };
}

/** On a stalled network, a request would otherwise wait for ever. */
export const fetchWithin = (seconds: number): typeof fetch => fetchUntil(() => AbortSignal.timeout(seconds * 1000));
