import { from, type Origin, type OriginRow, type Target } from '../../records/origin.ts';
import { metadataOf } from './metadata.ts';
import { ALBUM_STARTS } from './products.ts';

/** Discogs tells namesakes apart as "Nine (2)", and marks a variant spelling with a star. */
const withoutNumbers = (names: string): string => names.replace(/ \(\d{1,3}\)(?=$|\*|,| [^\d(])|\*(?=$|,| [&/])/g, '');

const SYNONYMS = {
  catno: ['Catalog#'],
  media_condition: ['Collection Media Condition'],
  sleeve_condition: ['Collection Sleeve Condition'],
};

const RELEASE: Target['fields'] = {
  title: 'title',
  artist: from('artist', (row) => withoutNumbers(row.text('artist'))),
  year: from('Released', (row) => /\b\d{4}\b/.exec(row.text('Released'))?.[0] ?? row.text('Released')),
};

const metadata = (row: OriginRow): string | undefined =>
  metadataOf({
    label: withoutNumbers(row.text('label')),
    catalogNumber: row.text('catno'),
    format: row.text('format'),
    mediaCondition: row.text('media_condition'),
    sleeveCondition: row.text('sleeve_condition'),
    discogsRelease: row.text('release_id'),
  });

/** A listing is one copy, unless it says more. */
const copies = from(['quantity', 'listing_id'], (row) => row.text('quantity') || '1');

export const discogsInventory: Origin = {
  name: 'a Discogs inventory',
  prefix: 'discogs-listing',
  signs: [['listing_id', 'artist', 'title']],
  key: (row) => row.text('listing_id'),
  withdrawn(row) {
    const status = row.text('status');
    return /^(for[ _]sale|)$/i.test(status)
      ? undefined
      : /^sold$/i.test(status)
        ? 'sold listings'
        : 'listings that are not for sale';
  },
  into: {
    albums: {
      fields: { ...RELEASE, price: 'price', description: 'comments', stock: copies },
      starts: { metadata },
    },
  },
};

/** It has a row for each copy, and no prices. Its notes are private. */
export const discogsCollection: Origin = {
  name: 'a Discogs collection',
  prefix: 'discogs',
  signs: [['Catalog#', 'Artist', 'Title', 'release_id']],
  synonyms: { ...SYNONYMS, price: ['Collection Price'] },
  indexes: { releases: { keys: (row) => [row.text('release_id')] } },
  key: (row) => row.text('release_id') || `${row.text('artist')} ${row.text('title')}`,
  skipped: (row) => (row.earlier('releases', row.text('release_id')) > 0 ? 'further copies' : undefined),
  into: { albums: { fields: { ...RELEASE, price: 'price', stock: 'stock' }, starts: { ...ALBUM_STARTS, metadata } } },
};
