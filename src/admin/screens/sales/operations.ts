import type { ResultOf } from 'gql.tada';
import { graphql, PAGE_INFO, REFUSAL } from '../../api/graphql.ts';

const ROW = graphql(`fragment SaleRow on Sku {
  id title image status salePrice listPrice initialStock remainingStock startsAt endsAt album { id cover(width: 80) }
}`);

export const SALES = graphql(
  `query Sales($filter: SkuFilter, $after: String, $before: String) {
    list: skus(filter: $filter, orderBy: NEWEST, after: $after, before: $before) { totalCount pageInfo { ...Page } nodes { ...SaleRow } }
  }`,
  [ROW, PAGE_INFO],
);

export const SALE = graphql(
  'query Sale($id: ID!) { sku(id: $id) { ...SaleRow kind perBuyerLimit payWithin version } }',
  [ROW],
);

export const STOCK = graphql(
  'subscription Stock($id: ID!) { skuStock(id: $id) { status initialStock remainingStock } }',
);

export const CREATE_SALE = graphql(
  'mutation CreateSale($input: SkuCreateInput!) { result: skuCreate(input: $input) { sku { id } userErrors { ...Refusal } } }',
  [REFUSAL],
);

export const UPDATE_SALE = graphql(
  `mutation UpdateSale($id: ID!, $version: Int, $input: SkuUpdateInput!) {
    result: skuUpdate(id: $id, ifVersion: $version, input: $input) { userErrors { ...Refusal } }
  }`,
  [REFUSAL],
);

export const DELETE_SALE = graphql(
  'mutation DeleteSale($id: ID!) { result: skuDelete(id: $id) { userErrors { ...Refusal } } }',
  [REFUSAL],
);

export type SaleRow = ResultOf<typeof ROW>;
export type Sale = NonNullable<ResultOf<typeof SALE>['sku']>;
