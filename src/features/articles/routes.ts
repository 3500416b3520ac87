import { badInput } from '../../graphql/errors.ts';
import { encodeId } from '../../graphql/ids.ts';
import type { InputOf, Selected } from '../../graphql/typed.ts';
import { fitsIn } from '../../records/validation.ts';
import { envelopeFamily, idRecord, LIST_SUCCESS, pagedList, pagerOf, pageVariables } from '../../rest/envelope.ts';
import { expandable } from '../../rest/expansion.ts';
import { PAGE_ARGUMENTS, PAGE_QUERY, PAGE_VARIABLES } from '../../rest/paging.ts';
import { route, USER_ERRORS } from '../../rest/route.ts';
import {
  type Bound,
  boolean,
  digits,
  integer,
  list,
  noted,
  oneOf,
  record,
  required,
  text,
  time,
  type ValueOf,
} from '../../rest/shape.ts';
import { ARTICLE_EXPANSION } from './expansion.ts';

const STATES = ['DRAFT', 'PUBLISHED'] as const;
const MAX_TITLE_QUERY = 100;

const state = noted(oneOf(0, 1), { about: '0 is a draft, and 1 is published.' });

const article = record('Article', {
  id: digits,
  title: text,
  content: text,
  introduction: text,
  views: integer,
  created_at: time,
  state,
});

const ARTICLE = 'id: restId title content introduction views created_at: createdAt state';
const PAYLOAD = `{ article { ${ARTICLE} } ${USER_ERRORS} }` as const;
const UPDATE =
  `mutation ($id: ID!, $ifVersion: Int, $input: ArticleUpdateInput!) { result: articleUpdate(id: $id, ifVersion: $ifVersion, input: $input) ${PAYLOAD} }` as const;

const asArticle = (row: Selected<'Article', typeof ARTICLE>): ValueOf<typeof article> => ({
  ...row,
  state: row.state === 'DRAFT' ? 0 : 1,
});

const FIELDS = {
  title: text,
  content: noted(text, { about: 'Markdown.', example: 'We now open on **Sundays** too.' }),
  introduction: text,
  state,
  permalink: text,
  author: noted(text, { about: "The author's name as printed." }),
  categories: noted(list(text), { about: 'Names, as a list or separated by commas.', example: ['Shop news'] }),
  featured: boolean,
};

function inputOf({ state, permalink, author, ...fields }: Bound<typeof FIELDS>): InputOf<'ArticleUpdateInput'> {
  return {
    ...fields,
    state: state === undefined ? undefined : STATES[state],
    permalink: permalink || undefined,
    byline: author,
  };
}

export const articleRoutes = envelopeFamily({
  name: 'Articles',
  inputNames: { byline: 'author', albumIds: 'album_ids', publishAt: 'publish_at' },
  routes: expandable(
    ARTICLE_EXPANSION,
    [article],
    [
      route({
        method: 'GET',
        path: '/articles',
        summary: 'List a page of articles',
        query: {
          ...PAGE_QUERY,
          title: noted(text, { about: 'A part of the title.' }),
          name: noted(text, { about: 'The same as title.' }),
          state,
        },
        operation: `query (${PAGE_VARIABLES}, $filter: ArticleFilter) {
        result: articles(${PAGE_ARGUMENTS}, filter: $filter) { nodes { ${ARTICLE} } totalCount }
      }`,
        variables(request) {
          const { title, name, state = 1 } = request.query;
          for (const [key, value = ''] of Object.entries({ title, name })) {
            if (!fitsIn(MAX_TITLE_QUERY, value)) throw badInput(`${key} must be at most ${MAX_TITLE_QUERY} characters`);
          }
          return { ...pageVariables(request), filter: { titleContains: title ?? name, state: STATES[state] } };
        },
        successMessage: LIST_SUCCESS,
        gives: pagedList(article),
        body: (page, request) => ({
          list: page.nodes.map(asArticle),
          pager: pagerOf(request, page.totalCount),
        }),
      }),
      route({
        method: 'GET',
        path: '/articles/:id',
        summary: 'Read an article, and count the view',
        operation: `mutation ($id: ID!) { result: articleView(id: $id) { article { ${ARTICLE} version } ${USER_ERRORS} } }`,
        version: ({ article }) => article.version,
        variables: ({ id }) => ({ id: encodeId('Article', id) }),
        gives: article,
        body: ({ article }) => asArticle(article),
      }),
      route({
        method: 'POST',
        path: '/articles',
        summary: 'Add an article',
        takes: { ...FIELDS, title: required('New opening hours') },
        operation: `mutation ($input: ArticleCreateInput!) { result: articleCreate(input: $input) ${PAYLOAD} }`,
        variables: ({ fields }) => ({ input: { ...inputOf(fields), title: fields.title } }),
        errors: ['TAKEN'],
        gives: article,
        body: ({ article }) => asArticle(article),
      }),
      route({
        method: 'PUT',
        path: '/articles/:id',
        summary: 'Change the fields that are sent',
        takes: FIELDS,
        operation: UPDATE,
        variables: ({ id, fields }) => ({ id: encodeId('Article', id), input: inputOf(fields) }),
        errors: ['TAKEN'],
        gives: article,
        body: ({ article }) => asArticle(article),
      }),
      route({
        method: 'PATCH',
        path: '/articles/:id/state',
        summary: 'Publish or withdraw an article',
        takes: { state: noted(state, { example: 1 }) },
        operation: UPDATE,
        variables({ id, fields }) {
          if (fields.state === undefined) throw badInput('state is required, and must be 0 or 1');
          return { id: encodeId('Article', id), input: inputOf(fields) };
        },
        gives: article,
        body: ({ article }) => asArticle(article),
      }),
      route({
        method: 'DELETE',
        path: '/articles/:id',
        summary: 'Delete an article',
        operation: `mutation ($id: ID!, $ifVersion: Int) { result: articleDelete(id: $id, ifVersion: $ifVersion) { ${USER_ERRORS} } }`,
        variables: ({ id }) => ({ id: encodeId('Article', id) }),
        gives: idRecord,
        body: (_, { id }) => ({ id }),
      }),
    ],
  ),
});
