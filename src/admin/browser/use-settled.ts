import { useEffect, useEffectEvent, useState } from 'react';

const PAUSE_MS = 250;

/** Acts on a text at each pause in typing it. Undefined is nothing to act on. */
export function usePause(text: string | undefined, action: (text: string) => void, ms = PAUSE_MS): void {
  const act = useEffectEvent(action);
  useEffect(() => {
    if (text === undefined) return;
    const timer = setTimeout(() => act(text), ms);
    return () => clearTimeout(timer);
  }, [text, ms]);
}

/** The text as it was at the last pause in typing. */
export function useSettled(text: string): string {
  const [settled, setSettled] = useState(text);
  usePause(text, setSettled);
  return settled;
}
