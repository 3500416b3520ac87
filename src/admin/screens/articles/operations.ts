import type { ResultOf } from 'gql.tada';
import { graphql, PAGE_INFO, REFUSAL } from '../../api/graphql.ts';

const ROW = graphql(`fragment ArticleRow on Article {
  id title state views publishAt publishedAt updatedAt thumbnail: cover(width: 80) categories { name }
}`);

export const ARTICLES = graphql(
  `query Articles($filter: ArticleFilter, $after: String, $before: String) {
    list: articles(filter: $filter, orderBy: NEWEST, after: $after, before: $before) { totalCount pageInfo { ...Page } nodes { ...ArticleRow } }
  }`,
  [ROW, PAGE_INFO],
);

export const ARTICLE = graphql(
  'query Article($id: ID!) { article(id: $id) { ...ArticleRow content introduction byline permalink featured cover version albums { id } } }',
  [ROW],
);

export const CATEGORY_NAMES = graphql(
  'query CategoryNames($after: String) { list: categories(after: $after) { pageInfo { ...Page } nodes { id name } } }',
  [PAGE_INFO],
);

export const CREATE_ARTICLE = graphql(
  'mutation CreateArticle($input: ArticleCreateInput!) { result: articleCreate(input: $input) { article { id } userErrors { ...Refusal } } }',
  [REFUSAL],
);

export const UPDATE_ARTICLE = graphql(
  `mutation UpdateArticle($id: ID!, $version: Int!, $input: ArticleUpdateInput!) {
    result: articleUpdate(id: $id, ifVersion: $version, input: $input) { userErrors { ...Refusal } }
  }`,
  [REFUSAL],
);

export const DELETE_ARTICLE = graphql(
  'mutation DeleteArticle($id: ID!) { result: articleDelete(id: $id) { userErrors { ...Refusal } } }',
  [REFUSAL],
);

export type ArticleRow = ResultOf<typeof ROW>;
export type Article = NonNullable<ResultOf<typeof ARTICLE>['article']>;
