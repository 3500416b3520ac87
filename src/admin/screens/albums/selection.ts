import { useState } from 'react';
import type { AlbumRow } from './operations.ts';

export interface Selection {
  /** They stay ticked from page to page, and from search to search. */
  albums: AlbumRow[];
  /** Every album that the list's filter finds, on all of its pages. */
  isAll: boolean;
  has(album: AlbumRow): boolean;
  set(albums: AlbumRow[], isTicked: boolean): void;
  takeAll(): void;
  clear(): void;
}

/** `filterKey` names the list's filter, so that "all" never comes to mean other albums. */
export function useSelection(page: AlbumRow[], filterKey: string): Selection {
  const [ticked, setTicked] = useState<AlbumRow[]>([]);
  const [allOf, setAllOf] = useState<string>();
  if (allOf !== undefined && allOf !== filterKey) setAllOf(undefined);
  const isAll = allOf === filterKey;

  return {
    albums: isAll ? page : ticked.map((album) => page.find(({ id }) => id === album.id) ?? album),
    isAll,
    has: ({ id }) => isAll || ticked.some((album) => album.id === id),
    set(albums, isTicked) {
      const others = (isAll ? page : ticked).filter((album) => !albums.some(({ id }) => id === album.id));
      setTicked(isTicked ? [...others, ...albums] : others);
      setAllOf(undefined);
    },
    takeAll() {
      setTicked([]);
      setAllOf(filterKey);
    },
    clear() {
      setTicked([]);
      setAllOf(undefined);
    },
  };
}
