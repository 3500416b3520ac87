import type { ReactNode } from 'react';
import { useNames } from '../../api/use-names.ts';
import { keyIn, useParams } from '../../browser/place.ts';
import { choicesOf, FilterSelect, SearchBox } from '../../ui/filters.tsx';
import { LOW_STOCK } from './low-stock.ts';
import { type AlbumFilter, GENRES } from './operations.ts';

const STOCKS = {
  '': { label: 'Any stock', filter: {} },
  some: { label: 'Can be bought', filter: { inStock: true } },
  low: { label: 'Running low', filter: { maxStock: LOW_STOCK } },
  none: { label: 'Cannot be bought', filter: { inStock: false } },
};

const SORTS = {
  '': { label: 'Newest first', orderBy: 'NEWEST' },
  oldest: { label: 'Oldest first', orderBy: 'OLDEST' },
  az: { label: 'Title, A to Z', orderBy: 'TITLE_ASC' },
  za: { label: 'Title, Z to A', orderBy: 'TITLE_DESC' },
  cheapest: { label: 'Lowest price', orderBy: 'PRICE_ASC' },
  dearest: { label: 'Highest price', orderBy: 'PRICE_DESC' },
} as const;

/** What the URL asks for. */
export function useAlbumView(): { filter: AlbumFilter; orderBy: (typeof SORTS)[keyof typeof SORTS]['orderBy'] } {
  const { search, genre, stock, sort } = useParams();
  return {
    filter: { search, genre, ...STOCKS[keyIn(STOCKS, stock) ?? ''].filter },
    orderBy: SORTS[keyIn(SORTS, sort) ?? ''].orderBy,
  };
}

export function AlbumFilters(): ReactNode {
  const genres = useNames(GENRES);
  return (
    <search className="filters row">
      <SearchBox label="Search titles and artists" />
      {genres.length > 0 && (
        <FilterSelect
          label="Genre"
          param="genre"
          choices={[['', 'Any genre'], ...genres.map(({ name }): [string, string] => [name, name])]}
        />
      )}
      <FilterSelect label="Stock" param="stock" choices={choicesOf(STOCKS)} />
      <FilterSelect label="Sort" param="sort" choices={choicesOf(SORTS)} />
    </search>
  );
}
