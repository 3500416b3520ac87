import { useEffect, useEffectEvent, useSyncExternalStore } from 'react';
import type { AnyVariables, TypedDocumentNode } from 'urql';
import { direct } from './clients.ts';
import { graphql } from './graphql.ts';
import { ask } from './requests.ts';
import { refreshAll } from './use-data.ts';

const CURSOR = graphql('query Cursor { latestChangeCursor }');
const CHANGES = graphql('subscription Changes($after: String!) { changes(after: $after) { action } }');

const PAUSE_MS = 1500;
const LONGEST_PAUSE_MS = 6000;
const RETRY_MS = 5000;
/** The clock alone starts sales, and the log has neither users nor webhooks. */
const QUIET_MS = 30_000;

const sleep = (ms: number): Promise<void> => new Promise((resolve) => setTimeout(resolve, ms));

function onVisibility(listener: () => void): () => void {
  document.addEventListener('visibilitychange', listener);
  return () => document.removeEventListener('visibilitychange', listener);
}

/** A browser has six connections to a server, for all of its tabs. So only those in sight keep a stream open. */
const useIsInSight = (): boolean => useSyncExternalStore(onVisibility, () => !document.hidden);

/** Ended from within one of its own events, urql's stream would throw. */
const endSoon = (stream: { unsubscribe(): void } | undefined): void => void setTimeout(() => stream?.unsubscribe());

/** Resolves at the first event, at a failure, or at the signal. */
function nextChange(after: string, signal: AbortSignal): Promise<void> {
  return new Promise((resolve) => {
    function end(wait: number): void {
      endSoon(stream);
      setTimeout(resolve, wait);
    }
    const stream = direct.subscription(CHANGES, { after }).subscribe(({ error }) => end(error ? RETRY_MS : 0));
    signal.addEventListener('abort', () => end(0));
  });
}

/** One event is reason enough to read again, so an import of a million rows costs no more than one order. */
async function keepFresh(signal: AbortSignal): Promise<void> {
  let pause = PAUSE_MS;
  while (!signal.aborted) {
    const cursor = await ask(CURSOR, {}).catch(() => undefined);
    await Promise.all([refreshAll(), sleep(cursor ? pause : RETRY_MS)]);
    const since = performance.now();
    if (cursor && !signal.aborted)
      await nextChange(cursor.latestChangeCursor, AbortSignal.any([signal, AbortSignal.timeout(QUIET_MS)]));
    // In a rush it reads less often, and leaves the server and the rate limit to the work.
    pause = performance.now() - since < PAUSE_MS ? Math.min(pause * 1.5, LONGEST_PAUSE_MS) : PAUSE_MS;
  }
}

/** Keeps all that is on the screen up to date. */
export function useLiveData(): void {
  const isInSight = useIsInSight();
  useEffect(() => {
    const leaving = new AbortController();
    if (isInSight) void keepFresh(leaving.signal);
    return () => leaving.abort();
  }, [isInSight]);
}

/** Follows a subscription about one record. Without data, the stream has failed, and will be opened again. */
export function useStream<Data>(
  subscription: TypedDocumentNode<Data, { id: string } & AnyVariables>,
  id: string,
  onData: (data: Data | undefined) => void,
): void {
  const isInSight = useIsInSight();
  const tell = useEffectEvent(onData);
  useEffect(() => {
    let [stream, timer]: [{ unsubscribe(): void }?, number?] = [];
    function open(): void {
      stream = direct.subscription(subscription, { id }).subscribe(({ data, error, hasNext }) => {
        const isOver = error || !hasNext;
        tell(isOver ? undefined : data);
        if (!isOver) return;
        endSoon(stream);
        clearTimeout(timer);
        timer = window.setTimeout(open, RETRY_MS);
      });
    }
    if (isInSight) open();
    return () => {
      stream?.unsubscribe();
      clearTimeout(timer);
    };
  }, [subscription, id, isInSight]);
}
