import type { ResultOf } from 'gql.tada';
import { graphql, PAGE_INFO, REFUSAL } from '../../api/graphql.ts';

const ROW = graphql(`fragment AlbumRow on Album {
  id restId title artist price year stock thumbnail: cover(width: 80) genres { name } offer { kind }
}`);

export const ALBUMS = graphql(
  `query Albums($filter: AlbumFilter, $orderBy: AlbumOrder, $after: String, $before: String) {
    list: albums(filter: $filter, orderBy: $orderBy, after: $after, before: $before) { totalCount pageInfo { ...Page } nodes { ...AlbumRow } }
  }`,
  [ROW, PAGE_INFO],
);

export const ALBUM = graphql(
  `query Album($id: ID!) {
    album(id: $id) { ...AlbumRow description cover version sales(orderBy: NEWEST) { nodes { id title status } } }
  }`,
  [ROW],
);

export const PRICE = graphql('query Price($id: ID!) { result: album(id: $id) { id price } }');

export const GENRES = graphql(
  'query Genres($after: String) { list: genres(after: $after) { pageInfo { ...Page } nodes { id name } } }',
  [PAGE_INFO],
);

export const CREATE_ALBUM = graphql(
  'mutation CreateAlbum($input: AlbumCreateInput!) { result: albumCreate(input: $input) { album { id } userErrors { ...Refusal } } }',
  [REFUSAL],
);

export const UPDATE_ALBUM = graphql(
  `mutation UpdateAlbum($id: ID!, $version: Int, $input: AlbumUpdateInput!) {
    result: albumUpdate(id: $id, ifVersion: $version, input: $input) { userErrors { ...Refusal } }
  }`,
  [REFUSAL],
);

export const ADJUST_STOCK = graphql(
  'mutation AdjustStock($id: ID!, $by: Int!) { result: albumAdjustStock(id: $id, by: $by) { userErrors { ...Refusal } } }',
  [REFUSAL],
);

export const REPRICE = graphql(
  'mutation Reprice($filter: AlbumFilter, $percent: Float!) { result: albumsReprice(filter: $filter, percent: $percent) { count userErrors { ...Refusal } } }',
  [REFUSAL],
);

export const DELETE_ALBUM = graphql(
  'mutation DeleteAlbum($id: ID!) { result: albumDelete(id: $id) { userErrors { ...Refusal } } }',
  [REFUSAL],
);

export type AlbumRow = ResultOf<typeof ROW>;
export type Album = NonNullable<ResultOf<typeof ALBUM>['album']>;
export type AlbumFilter = ReturnType<typeof graphql.scalar<'AlbumFilter'>>;
