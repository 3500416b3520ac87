import { useLayoutEffect } from 'react';
import { useHash } from './place.ts';

const offsets = new Map<string, number>();

history.scrollRestoration = 'manual';
addEventListener('scroll', () => offsets.set(location.hash, scrollY), { passive: true });

/** A new place starts at the top, and Back returns to where the reader was. */
export function useScrolling(): void {
  const hash = useHash();
  useLayoutEffect(() => {
    if (history.state === null) {
      history.replaceState('seen', '');
      scrollTo(0, 0);
    } else scrollTo(0, offsets.get(hash) ?? scrollY);
  }, [hash]);
}
