import type { ResultOf } from 'gql.tada';
import { graphql, PAGE_INFO, REFUSAL } from '../../api/graphql.ts';

export const TODOS = graphql(
  `query Todos($filter: TodoFilter, $after: String, $before: String) {
    list: todos(filter: $filter, orderBy: NEWEST, after: $after, before: $before) {
      totalCount pageInfo { ...Page } nodes { id title description completed version }
    }
  }`,
  [PAGE_INFO],
);

export const CREATE_TODO = graphql(
  'mutation CreateTodo($input: TodoCreateInput!) { result: todoCreate(input: $input) { userErrors { ...Refusal } } }',
  [REFUSAL],
);

export const UPDATE_TODO = graphql(
  `mutation UpdateTodo($id: ID!, $version: Int, $input: TodoUpdateInput!) {
    result: todoUpdate(id: $id, ifVersion: $version, input: $input) { userErrors { ...Refusal } }
  }`,
  [REFUSAL],
);

export const DELETE_TODO = graphql(
  'mutation DeleteTodo($id: ID!) { result: todoDelete(id: $id) { userErrors { ...Refusal } } }',
  [REFUSAL],
);

export type Todo = ResultOf<typeof TODOS>['list']['nodes'][number];
