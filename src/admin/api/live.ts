import { useEffect, useEffectEvent, useSyncExternalStore } from 'react';
import type { AnyVariables, TypedDocumentNode } from 'urql';
import { direct } from './clients.ts';
import { graphql } from './graphql.ts';
import { ask } from './requests.ts';
import { refreshAll } from './use-data.ts';

const CURSOR = graphql('query Cursor { latestChangeCursor }');
const CHANGES = graphql('subscription Changes($after: String!) { changes(after: $after) { action } }');

const PAUSE_MS = 1500;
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

/** Resolves at the first event, at a failure, or at the signal. */
function nextChange(after: string, signal: AbortSignal): Promise<void> {
  return new Promise((resolve) => {
    const stream = direct.subscription(CHANGES, { after }).subscribe(({ error }) => {
      stream.unsubscribe();
      setTimeout(resolve, error ? RETRY_MS : 0);
    });
    signal.addEventListener('abort', () => {
      stream.unsubscribe();
      resolve();
    });
  });
}

/** One event is reason enough to read again, so an import of a million rows costs no more than one order. */
async function keepFresh(signal: AbortSignal): Promise<void> {
  while (!signal.aborted) {
    const cursor = await ask(CURSOR, {}).catch(() => undefined);
    await Promise.all([refreshAll(), sleep(cursor ? PAUSE_MS : RETRY_MS)]);
    if (cursor && !signal.aborted)
      await nextChange(cursor.latestChangeCursor, AbortSignal.any([signal, AbortSignal.timeout(QUIET_MS)]));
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
        stream?.unsubscribe();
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
