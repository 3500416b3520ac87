import { MAX_INT } from '../db/models.ts';
import type { Limits } from '../graphql/limits.ts';
import type { ResultOf, Route } from './route.ts';
import { type Bound, noted, type Shape, text } from './shape.ts';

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

type Row<Field extends string, Selection extends string> =
  ResultOf<`{ result: ${Field} { nodes { ${Selection} } } }`> extends { nodes: (infer Node)[] } ? Node : never;

interface WholeList<Field extends string, Selection extends string, Body> extends Pick<Route, 'path' | 'summary'> {
  /** The root field of a connection. */
  field: Field;
  selection: Selection;
  gives: Shape<Body>;
  /** It is called for each page. `count` is how many rows the whole response has. */
  body: (page: { nodes: Row<Field, Selection>[]; count: number }) => NoInfer<Body>;
}

/** A route that returns every row of a connection, or one numbered page of it. */
export function wholeList<const Field extends string, const Selection extends string, Body>({
  field,
  selection,
  body,
  ...rest
}: WholeList<Field, Selection, Body>): Route {
  const page = `nodes { ${selection} } pageInfo { hasNextPage endCursor }`;
  return {
    ...rest,
    method: 'GET',
    query: PAGE_QUERY,
    operation: `query (${PAGE_VARIABLES}) { result: ${field}(${PAGE_ARGUMENTS}) { totalCount ${page} } }`,
    nextPages: `query ($first: Int, $after: String) { result: ${field}(first: $first, after: $after) { ${page} } }`,
    variables: (request) => (isPaged(request.query) ? numberedPage(request) : { first: request.limits.maxPageSize }),
    body: body as Route['body'],
  };
}

export function isPaged(query: Record<string, unknown>): boolean {
  return query.page !== undefined || query.page_size !== undefined;
}
