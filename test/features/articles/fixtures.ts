import { ALL, absent, DRAFTS, EDITORS, naming, notNumeric } from '../../support/rows.ts';

export const required = { Article: { title: 'An article' } };

export const access = {
  query: {
    articles: [ALL],
    categories: [ALL],
    articlePreview: [EDITORS, 'content: "a"'],
    category: [ALL, 'id: 1'],
    article: [DRAFTS, 'id: "$draft"'],
    articleByPermalink: [DRAFTS, 'permalink: "$draftLink"'],
  },
  mutation: {
    articleCreate: [EDITORS, 'input: { title: "a" }'],
    articleUpdate: [EDITORS, 'id: "$draft", input: {}'],
    articleDelete: [EDITORS, 'id: "$draft"'],
    articleView: [DRAFTS, 'id: "$draft"'],
    categoryAddArticles: [EDITORS, 'name: "a", articleIds: []'],
    categoryRename: [EDITORS, 'id: "$category", name: "Renamed"'],
    categoryDelete: [EDITORS, 'id: "$category"'],
  },
  routes: {
    'GET /articles': [ALL],
    'GET /articles/:id': [DRAFTS, '$draft'],
    'POST /articles': [EDITORS],
    'PUT /articles/:id': [EDITORS, '$draft'],
    'PATCH /articles/:id/state': [EDITORS, '$draft'],
    'DELETE /articles/:id': [EDITORS, '$draft'],
  },
  body: () => [{ title: 'a', state: 1 }],
  makers: {
    category: async ({ editor }) =>
      (await editor.create('Article', { categories: ['Passing'] }, 'categories { id }')).categories[0].id,
    draft: async ({ editor }) => (await editor.create('Article', { state: 'DRAFT' })).restId,
    draftLink: async ({ editor }) => (await editor.create('Article', { state: 'DRAFT' }, 'permalink')).permalink,
  },
};

export async function fill({ shop }) {
  const draft = await shop.create('Article', { title: 'A draft', publishAt: '2999-01-01T00:00:00Z' });
  await shop.update('Article', draft.id, { permalink: 'moved' });
  await shop.get('/articles/1');
}

export async function furnish({ shop }) {
  await shop.create('Article', { title: 'A draft', state: 'DRAFT', categories: ['Guides'] });
  for (const permalink of ['once', 'how-our-flash-sales-work']) await shop.update('Article', 3, { permalink });
}

export const scenarios = {
  'GET /api/v1/articles': [
    [
      200,
      '?page=x&page_size=0',
      undefined,
      { code: 0, msg: '成功', data: { pager: { page: 1, page_size: 10, total_rows: 3 } } },
    ],
    [200, '?page=99999999999999999999&page_size=500', undefined, { data: { list: [], pager: { page_size: 100 } } }],
    [200, '?name=JAZZ', undefined, { data: { list: [{ id: 2, state: 1 }] } }],
    [200, '?state=0', undefined, { data: { list: [{ id: 4, state: 0 }] } }],
    [400, '?state=2', undefined, { data: [naming('state')] }],
    [400, `?title=${'a'.repeat(101)}`, undefined, { data: [naming('title')] }],
  ],
  'GET /api/v1/articles/{id}': [
    [200, '1', undefined, { code: 0, msg: 'success', data: { id: 1, views: 1 } }],
    absent,
    notNumeric,
  ],
  'POST /api/v1/articles': [
    [
      200,
      '',
      { title: 'New', state: 0, categories: 'a, b', permalink: 'new' },
      { data: { id: 5, state: 0, content: '' } },
    ],
    [409, '', { title: 'New', permalink: 'new' }, { code: 10000009 }],
    [400, '', { author: 'a'.repeat(201) }, { data: [naming('title'), naming('author')] }],
  ],
  'PUT /api/v1/articles/{id}': [
    [
      200,
      '1',
      { id: 7, views: 9, content: '', state: 0 },
      { data: { id: 1, title: 'How to clean a record', views: 0, content: '', state: 0 } },
    ],
    [409, '2', { permalink: 'how-to-clean-a-record' }],
    absent,
    notNumeric,
  ],
  'PATCH /api/v1/articles/{id}/state': [
    [200, '4', { state: 1 }, { data: { state: 1 } }],
    [400, '4', {}],
    [404, '99', { state: 1 }],
  ],
  'DELETE /api/v1/articles/{id}': [[200, '1', undefined, { data: { id: '1' } }], absent, notNumeric],
};
