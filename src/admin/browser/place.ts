import { useSyncExternalStore } from 'react';

// A place is all that follows the `#`, such as `/albums?search=blue`. wouter's own hook keeps the query before it.

export type Params = Record<string, string | undefined>;

const lastQueries = new Map<string, string>();

function current(): { path: string; query: string } {
  const [, path = '', query = ''] = /^#?([^?]*)\??(.*)$/s.exec(location.hash) ?? [];
  return { path: path || '/', query };
}

function subscribe(listener: () => void): () => void {
  addEventListener('hashchange', listener);
  return () => removeEventListener('hashchange', listener);
}

export function go(place: string, { replace = false } = {}): void {
  if (replace) history.replaceState(history.state, '', `#${place}`);
  else history.pushState(null, '', `#${place}`);
  dispatchEvent(new HashChangeEvent('hashchange'));
}

export const useHash = (): string => useSyncExternalStore(subscribe, () => location.hash);

/** For wouter. */
export function usePath(): [string, typeof go] {
  return [useSyncExternalStore(subscribe, () => current().path), go];
}

export function useParams(): Params {
  const query = useSyncExternalStore(subscribe, () => current().query);
  lastQueries.set(current().path, query);
  return Object.fromEntries(new URLSearchParams(query));
}

/** This place with other parameters. Any change starts from the first page, unless it names one. */
export function placeWith(changes: Params): string {
  const { path, query } = current();
  const params = new URLSearchParams(query);
  for (const [name, value] of Object.entries({ after: undefined, before: undefined, ...changes })) {
    if (value) params.set(name, value);
    else params.delete(name);
  }
  return params.size > 0 ? `${path}?${params}` : path;
}

/** A list as it was left, with its search and its page. */
export function lastPlaceAt(path: string): string {
  const query = lastQueries.get(path);
  return query ? `${path}?${query}` : path;
}

/** A parameter that must be one of these keys, whatever was typed into the address bar. */
export function keyIn<Key extends string>(choices: Record<Key, unknown>, param: string | undefined): Key | undefined {
  return Object.keys(choices).find((key): key is Key => key === param);
}

/** Puts a new record's page in the place of its form, unless the user has gone on meanwhile. */
export function goToCreated(listPath: string, id: string | undefined): void {
  if (current().path === `${listPath}/new`) go(`${listPath}/${id}`, { replace: true });
}
