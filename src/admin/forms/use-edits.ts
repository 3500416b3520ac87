import { useState } from 'react';
import { isKept, readStored, store, storedKeys, useStored } from '../browser/stored.ts';

/** For each field that the user has changed: what it was then, and what they have made of it. */
export type Edits<Values> = { [Name in keyof Values]?: { from: Values[Name]; to: Values[Name] } };

interface Kept<Values> {
  edits: Edits<Values>;
  change(changed: (edits: Edits<Values>) => Edits<Values>): void;
  outlastsReload: boolean;
}

export const draftKey = (userId: string, record: string): string => `draft:${userId}:${record}`;

/** The first administrator takes over from the local owner. */
export function handOverDrafts(fromId: string, toId: string): void {
  const start = draftKey(fromId, '');
  for (const key of storedKeys().filter((each) => each.startsWith(start))) {
    store(draftKey(toId, key.slice(start.length)), readStored(key));
    store(key);
  }
}

/** With a key they are in the browser's storage, and so outlast the page and the session. */
export function useEdits<Values>(key: string | undefined): Kept<Values> {
  const stored = useStored<Edits<Values>>(key ?? '');
  const [inMemory, setInMemory] = useState<Edits<Values>>({});
  if (key === undefined) return { edits: inMemory, change: setInMemory, outlastsReload: false };
  return {
    edits: stored ?? {},
    outlastsReload: isKept(key),
    change(changed) {
      const edits = changed(readStored(key) ?? {});
      store(key, Object.values(edits).some(Boolean) ? edits : undefined);
    },
  };
}
