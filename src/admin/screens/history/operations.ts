import type { ResultOf } from 'gql.tada';
import { graphql, PAGE_INFO } from '../../api/graphql.ts';

/** A record as it is now, by the names that its revisions have for its fields. */
const NOW = graphql(`fragment Now on Node {
  __typename
  ... on Album { title artist price year description cover genres { name } }
  ... on Sku { title image listPrice salePrice initialStock startsAt endsAt perBuyerLimit payWithin albumId: album { restId } }
  ... on Article {
    title permalink introduction content byline state featured cover publishAt categories { name } albumIds: albums { restId }
  }
}`);

export const REVISIONS = graphql(
  `query Revisions($filter: RevisionFilter, $after: String, $before: String) {
    list: revisions(filter: $filter, after: $after, before: $before) {
      totalCount pageInfo { ...Page } nodes { id type action nodeId createdAt by { name } fields next { fields } node { ...Now } }
    }
  }`,
  [NOW, PAGE_INFO],
);

export type Revision = ResultOf<typeof REVISIONS>['list']['nodes'][number];
