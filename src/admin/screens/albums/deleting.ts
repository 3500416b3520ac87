import type { AlbumRow } from './operations.ts';

/** Deleting an album ends no sale, which an owner would not guess. */
export function salesNote(albums: AlbumRow[]): string {
  if (!albums.some(({ offer }) => offer?.kind === 'SALE')) return '';
  return `${albums.length === 1 ? 'Its sale goes on until you end it' : 'Their sales go on until you end them'}, under Sales.`;
}
