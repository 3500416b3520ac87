import { useEffect, useEffectEvent, useRef } from 'react';
import {
  type AnyVariables,
  type CombinedError,
  createRequest,
  type TypedDocumentNode,
  useClient,
  useQuery,
} from 'urql';

export interface Loading<Data> {
  /** It stays while a newer answer is on its way, and if that one fails. */
  data: Data | undefined;
  error: CombinedError | undefined;
  /** Whether `data` still answers the variables from before. */
  isBehind: boolean;
}

/** A query that is slow in a large shop is read again no sooner than this. */
const COSTLY_REST_MS = 60_000;

const onScreen = new Set<() => Promise<void>>();

/** Reads everything on the screen again. It never rejects, since each query shows its own failure. */
export async function refreshAll(): Promise<void> {
  await Promise.all([...onScreen].map((refresh) => refresh()));
}

export function useData<Data, Variables extends AnyVariables>(
  query: TypedDocumentNode<Data, Variables>,
  variables: NoInfer<Variables>,
  { pause = false, isFixed = false, isCostly = false } = {},
): Loading<Data> {
  const client = useClient();
  const request = createRequest(query, variables);
  const [{ data, error, fetching, stale, operation }] = useQuery<Data, AnyVariables>({ query, variables, pause });

  const readAt = useRef(performance.now());
  const refresh = useEffectEvent(async () => {
    if (isCostly && !error && performance.now() - readAt.current < COSTLY_REST_MS) return;
    readAt.current = performance.now();
    const read = (): PromiseLike<unknown> => client.executeQuery(request, { requestPolicy: 'network-only' });
    // urql would join a request that is under way, whose answer may be from before the change.
    if (fetching || stale) await read();
    await read();
  });
  useEffect(() => {
    if (pause || isFixed) return;
    const own = (): Promise<void> => refresh();
    onScreen.add(own);
    return () => void onScreen.delete(own);
  }, [pause, isFixed]);

  const last = useRef<{ key: number; data: Data }>(undefined);
  const isBehind = operation?.key !== request.key;
  if (data && !isBehind) last.current = { key: request.key, data };
  const kept = last.current?.key === request.key ? last.current.data : undefined;
  return { data: data ?? kept, error: isBehind ? undefined : error, isBehind };
}
