import { useState } from 'react';
import type { AlbumRow } from './operations.ts';

export interface Selection {
  /** They stay ticked from page to page. */
  albums: AlbumRow[];
  /** Every album that the list's filter finds, on all of its pages. */
  isAll: boolean;
  has(album: AlbumRow): boolean;
  set(albums: AlbumRow[], isTicked: boolean): void;
  takeAll(): void;
  clear(): void;
}

/** A new filter, which `filterKey` names, starts a new selection: it must not reach albums that the list lacks. */
export function useSelection(page: AlbumRow[], filterKey: string): Selection {
  const [ticked, setTicked] = useState<AlbumRow[]>([]);
  const [isAll, setAll] = useState(false);
  const [lastKey, setLastKey] = useState(filterKey);

  function select(albums: AlbumRow[], all = false): void {
    setTicked(albums);
    setAll(all);
  }

  if (lastKey !== filterKey) {
    setLastKey(filterKey);
    select([]);
  }

  return {
    albums: isAll ? page : ticked.map((album) => page.find(({ id }) => id === album.id) ?? album),
    isAll,
    has: ({ id }) => isAll || ticked.some((album) => album.id === id),
    set(albums, isTicked) {
      const others = (isAll ? page : ticked).filter((album) => !albums.some(({ id }) => id === album.id));
      select(isTicked ? [...others, ...albums] : others);
    },
    takeAll: () => select([], true),
    clear: () => select([]),
  };
}
