import { useMemo, useSyncExternalStore } from 'react';

/** Two shops may share an origin, under different prefixes. */
const PREFIX = `gimlet:${new URL('.', location.href).pathname}:`;

/** What the browser would not take, because its storage is full or forbidden. It lasts as long as this page. */
const refused = new Map<string, string | null>();
const listeners = new Set<() => void>();

function textOf(key: string): string | null {
  try {
    return refused.has(key) ? (refused.get(key) ?? null) : localStorage.getItem(PREFIX + key);
  } catch {
    return null;
  }
}

function parsed<Value>(text: string | null): Value | undefined {
  try {
    return JSON.parse(text ?? 'null') ?? undefined;
  } catch {
    return undefined;
  }
}

export const readStored = <Value>(key: string): Value | undefined => parsed(textOf(key));

/** Whether a reload would find it. */
export const isKept = (key: string): boolean => !refused.has(key);

/** Without a value, it removes the key. */
export function store(key: string, value?: unknown): void {
  const text = value === undefined ? null : JSON.stringify(value);
  try {
    if (text === null) localStorage.removeItem(PREFIX + key);
    else localStorage.setItem(PREFIX + key, text);
    refused.delete(key);
  } catch {
    refused.set(key, text);
  }
  for (const listener of listeners) listener();
}

export function storedKeys(): string[] {
  try {
    return Object.keys(localStorage).flatMap((key) => (key.startsWith(PREFIX) ? key.slice(PREFIX.length) : []));
  } catch {
    return [];
  }
}

function subscribe(listener: () => void): () => void {
  listeners.add(listener);
  return () => listeners.delete(listener);
}

addEventListener('storage', () => {
  for (const listener of listeners) listener();
});

export function useStoredKey(isWanted: (key: string) => boolean): string | undefined {
  return useSyncExternalStore(subscribe, () => storedKeys().sort().findLast(isWanted));
}

/** It follows the other tabs too. */
export function useStored<Value>(key: string): Value | undefined {
  const text = useSyncExternalStore(subscribe, () => textOf(key));
  return useMemo(() => parsed<Value>(text), [text]);
}
