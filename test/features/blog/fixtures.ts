import { ALL, EDITORS, naming } from '../../support/rows.ts';

export const access = {
  mutation: {
    articleViewByName: [ALL, 'name: "how-to-clean-a-record"'],
  },
  routes: {
    'GET /': [ALL],
    'GET /blog/content/:blog_id': [ALL, 'how-to-clean-a-record'],
    'GET /column': [ALL, '?id=1'],
    'POST /column': [EDITORS],
  },
  body: () => [{ name: 'a' }],
};

export const scenarios = {
  'GET /': [
    [
      200,
      '?page_size=1',
      undefined,
      [
        {
          title: 'How our flash sales work',
          permalink: 'how-our-flash-sales-work',
          author: 'The shop',
          categories: 'Shop news',
        },
      ],
    ],
  ],
  'GET /blog/content/{blog_id}': [
    [200, 'how-to-clean-a-record', undefined, { title: 'How to clean a record' }],
    [200, 'Three%20jazz%20records%20to%20start%20with', undefined, { categories: 'Jazz, Guides' }],
    [301, 'once'],
    [404, 'a-draft'],
  ],
  'GET /column': [
    [200, '?id=1', undefined, { data: { id: 1, name: 'Guides', articles: [{ id: 1 }, { id: 2 }] } }],
    [200, '?id=1&articleIsImportant=true', undefined, { data: { articles: [{ id: 2 }] } }],
    [200, '?id=1&articleIsImportant=false', undefined, { data: { articles: [{ id: 1 }] } }],
    [400, '', undefined, { error: naming('id') }],
    [404, '?id=99'],
  ],
  'POST /column': [
    [200, '', { name: 'Picks', article: { id: 1 } }, { data: { id: 4, name: 'Picks', articles: [{ id: 1 }] } }],
    [
      200,
      '',
      '<a><name>picks</name><articles><article><id>1</id></article><article id="3"/></articles></a>',
      { data: { id: 4, articles: [{ id: 1 }, { id: 3 }] } },
    ],
    [404, '', { name: 'Picks', articles: [{ id: 99 }] }],
    [400, '', { name: 'Picks', articles: [{}] }],
  ],
};
