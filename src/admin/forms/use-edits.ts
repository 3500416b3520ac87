import { useState } from 'react';
import { isKept, readStored, store, storedKeys, useStored, useStoredKey } from '../browser/stored.ts';
import { TAB } from '../browser/tab.ts';

/** For each field that the user has changed: what it was then, and what they have made of it. */
export type Edits<Values> = { [Name in keyof Values]?: { from: Values[Name]; to: Values[Name] } };

interface Kept<Values> {
  edits: Edits<Values>;
  change(changed: (edits: Edits<Values>) => Edits<Values>): void;
  outlastsReload: boolean;
  elsewhere?: Elsewhere;
}

/** Unsaved edits of the same record from another tab, which may have been closed. */
export interface Elsewhere {
  take(): void;
  /** Gives the way to take that back. */
  discard(): () => Promise<void>;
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

function elsewhere(theirs: string, own: string): Elsewhere {
  return {
    take() {
      store(own, readStored(theirs));
      store(theirs);
    },
    discard() {
      const edits = readStored(theirs);
      store(theirs);
      return async () => store(theirs, edits);
    },
  };
}

/** A draft's are in the browser's storage, and so outlast the page and the session. Each tab has its own. */
export function useEdits<Values>(draft: string | undefined): Kept<Values> {
  const key = `${draft}@${TAB}`;
  const stored = useStored<Edits<Values>>(key);
  const other = useStoredKey((each) => each.startsWith(`${draft}@`) && each !== key);
  const [inMemory, setInMemory] = useState<Edits<Values>>({});
  if (draft === undefined) return { edits: inMemory, change: setInMemory, outlastsReload: false };
  return {
    edits: stored ?? {},
    outlastsReload: isKept(key),
    elsewhere: other && !stored ? elsewhere(other, key) : undefined,
    change(changed) {
      const edits = changed(readStored(key) ?? {});
      store(key, Object.values(edits).some(Boolean) ? edits : undefined);
    },
  };
}
