import { badInput } from '../../graphql/errors.ts';
import { encodeId } from '../../graphql/ids.ts';
import type { Selected } from '../../graphql/typed.ts';
import { type Endpoint, redirect } from '../../http/router.ts';
import { numberedPage, PAGE_ARGUMENTS, PAGE_QUERY, PAGE_VARIABLES } from '../../rest/paging.ts';
import { errorRecord, family, route, USER_ERRORS } from '../../rest/route.ts';
import { boolean, digits, list, noted, record, required, text, type ValueOf } from '../../rest/shape.ts';
import { articlePage, errorPage, homePage, POST, type Post, WHOLE_POST } from './pages.ts';
import { postPath } from './site.ts';

const entry = record('StaticPage', {
  title: noted(text, { xmlName: 'Title' }),
  permalink: noted(text, { xmlName: 'Permalink' }),
  author: noted(text, { xmlName: 'Author' }),
  categories: noted(text, { xmlName: 'Categories', about: 'Names, separated by commas.' }),
});

function asEntry({ title, permalink, byline, categories }: Post): ValueOf<typeof entry> {
  return { title, permalink, author: byline, categories: categories.map(({ name }) => name).join(', ') };
}

const column = record('WrappedColumn', {
  data: record('Column', {
    id: digits,
    name: text,
    articles: list(record('ColumnEntry', { id: digits, title: text, permalink: text, author: text, categories: text })),
  }),
});

const COLUMN_VARIABLES = `${PAGE_VARIABLES}, $filter: ArticleFilter` as const;
const COLUMN = `id: restId name articles(${PAGE_ARGUMENTS}, filter: $filter) { nodes { id: restId ${POST} } }` as const;

const asColumn = ({ id, name, articles }: Selected<'Category', typeof COLUMN>): ValueOf<typeof column> => ({
  data: { id, name, articles: articles.nodes.map((post) => ({ id: post.id, ...asEntry(post) })) },
});

const articleReference = record('ArticleReference', { id: digits });

export const blogRoutes = family({
  name: 'Blog',
  errorShape: errorRecord,
  errorBody: ({ message }) => ({ error: message || 'There is no such column' }),
  errorPage,
  inputNames: { articleIds: 'articles' },
  routes: [
    route({
      method: 'GET',
      path: '/',
      aliases: ['/blog'],
      summary: 'List the published articles, newest first',
      query: PAGE_QUERY,
      operation: `query (${PAGE_VARIABLES}) {
        result: articles(${PAGE_ARGUMENTS}, filter: { state: PUBLISHED }, orderBy: LATEST_PUBLISHED) { nodes { ${POST} } totalCount pageInfo { hasNextPage } }
      }`,
      variables: numberedPage,
      totalCount: ({ totalCount }) => totalCount,
      gives: list(entry),
      body: ({ nodes }) => nodes.map(asEntry),
      page: ({ nodes, pageInfo }, request, site) =>
        homePage(nodes, numberedPage(request).page, pageInfo.hasNextPage, { ...request, ...site }),
    }),
    route({
      method: 'GET',
      path: '/blog/content/:blog_id',
      idExample: 'how-to-clean-a-record',
      summary: 'Read an article by its permalink or its title, and count the view',
      operation: `mutation ($name: String!) { result: articleViewByName(name: $name) { article { ${WHOLE_POST} } hasMoved ${USER_ERRORS} } }`,
      variables: ({ id }) => ({ name: id }),
      movedTo: ({ article, hasMoved }) => (hasMoved ? postPath(article.permalink) : undefined),
      gives: entry,
      body: ({ article }) => asEntry(article),
      page: ({ article }, request, site) => articlePage(article, { ...request, ...site }),
    }),
    route({
      method: 'GET',
      path: '/column',
      summary: 'Read a category and a page of its articles',
      query: {
        id: noted(digits, { about: 'Required.', example: 1 }),
        articleIsImportant: noted(boolean, { about: 'Only the featured articles, or only the others.' }),
        ...PAGE_QUERY,
      },
      operation: `query ($id: ID!, ${COLUMN_VARIABLES}) { result: category(id: $id) { ${COLUMN} } }`,
      variables(request) {
        const { id, articleIsImportant: featured } = request.query;
        if (id === undefined) throw badInput('id is required');
        return {
          ...numberedPage(request),
          id: encodeId('Category', id),
          filter: { state: 'PUBLISHED' as const, featured },
        };
      },
      errors: ['NOT_FOUND'],
      gives: column,
      body: asColumn,
    }),
    route({
      method: 'POST',
      path: '/column',
      summary: 'Add articles to a category, which may be new',
      takes: {
        name: required('Staff picks'),
        article: noted(articleReference, { example: { id: 1 } }),
        articles: list(articleReference),
      },
      operation: `mutation ($name: String!, $ids: [ID!]!, ${COLUMN_VARIABLES}) {
        result: categoryAddArticles(name: $name, articleIds: $ids) { category { ${COLUMN} } ${USER_ERRORS} }
      }`,
      variables({ fields: { name, article, articles = [] }, limits }) {
        const references = article ? [article, ...articles] : articles;
        if (references.some(({ id }) => id === undefined)) throw badInput('each article needs an id');
        return {
          name,
          ids: references.map(({ id }) => encodeId('Article', id)),
          first: limits.maxPageSize,
          filter: { state: 'PUBLISHED' as const },
        };
      },
      errors: ['NOT_FOUND'],
      gives: column,
      body: ({ category }) => asColumn(category),
    }),
  ],
});

export function redirectHome(path: string): Endpoint {
  return { method: 'GET', path, handle: (exchange) => redirect(exchange, 302, '/') };
}
