import { MAX_INT } from '../db/models.ts';
import type { Limits } from '../graphql/limits.ts';
import type { Route } from './route.ts';
import { type Bound, noted, text } from './shape.ts';

// Text, because the Gin services forgave a page that is no number.
const forgivingNumber: typeof text = { ...text, documentedAs: 'integer' };

export const PAGE_QUERY = {
  page: noted(forgivingNumber, { about: 'The page number, from 1.' }),
  page_size: noted(forgivingNumber, { about: 'How many records a page holds, 100 at most.' }),
};

export const PAGE_VARIABLES = '$first: Int, $offset: Int';
export const PAGE_ARGUMENTS = 'first: $first, offset: $offset';

type NumberedPage = Record<'page' | 'first' | 'offset', number>;

function positive(text: string | undefined): number | undefined {
  return text && /^\+?\d+$/.test(text) && Number(text) >= 1 ? Math.min(Number(text), MAX_INT) : undefined;
}

export function numberedPage(
  request: { query: Bound<typeof PAGE_QUERY>; limits: Limits },
  defaultSize = request.limits.pageSize,
): NumberedPage {
  const page = positive(request.query.page) ?? 1;
  const first = Math.min(positive(request.query.page_size) ?? defaultSize, request.limits.maxPageSize);
  return { page, first, offset: Math.min((page - 1) * first, MAX_INT) };
}

/** What the `body` of a whole list is given, once for each page. */
export interface Rows<Row> {
  nodes: Row[];
  /** How many rows the whole response has. */
  count: number;
}

/** The parts of a route that returns every row of a connection, or one numbered page of it. */
export function wholeList(
  field: string,
  selection: string,
): Pick<Route<typeof PAGE_QUERY>, 'query' | 'operation' | 'nextPages' | 'variables'> {
  const page = `nodes { ${selection} } pageInfo { hasNextPage endCursor }`;
  return {
    query: PAGE_QUERY,
    operation: `query (${PAGE_VARIABLES}) { result: ${field}(${PAGE_ARGUMENTS}) { totalCount ${page} } }`,
    nextPages: `query ($first: Int, $after: String) { result: ${field}(first: $first, after: $after) { ${page} } }`,
    variables: (request) => (isPaged(request.query) ? numberedPage(request) : { first: request.limits.maxPageSize }),
  };
}

export function isPaged(query: Record<string, unknown>): boolean {
  return query.page !== undefined || query.page_size !== undefined;
}
