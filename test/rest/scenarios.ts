import { expect } from 'vitest';
import { PASSWORD } from '../support/accounts.ts';

const naming = (text) => expect.stringContaining(text);
const tokens = { token: expect.any(String), refresh_token: expect.any(String) };
const login = (field, success, failure) => [
  [200, '', { [field]: 'MEMBER@example.com', password: PASSWORD }, { status: success, ...tokens }],
  [401, '', { [field]: 'member@example.com', password: 'a guess' }, { status: failure }],
  [400, '', { password: PASSWORD }, { error: expect.stringMatching(`^${field} `) }],
];
const loggedIn = login('user', 'you are logged in', 'unauthorized');
const absent = [404, '99', {}, { code: 10000002, msg: '找不到', data: null }];
const notNumeric = [400, 'x', {}, { code: 10000001, msg: '入参错误', data: [naming('id')] }];
const member = { id: 1, name: 'member', email: 'member@example.com', age: 0, mobile: '', role: 'MEMBER' };
const registration = { password: PASSWORD, rePassword: PASSWORD, nickname: 'Nick' };

/**
 * For each route, rows of: the status; the path's parameter, or a query string; the body; and a part of the answer.
 * They run in order, on the sample data and the records that `furnish` adds. A function is given what it returned.
 */
export const SCENARIOS = {
  'GET /albums': [[200, '?page=2&page_size=2', undefined, [{ id: '3', price: 39.99 }]]],
  'GET /albums/{id}': [
    [200, '2', undefined, { id: '2', title: 'Jeru', artist: 'Gerry Mulligan', price: 17.99 }],
    [404, '99', undefined, { message: 'album not found' }],
  ],
  'POST /albums': [
    [201, '', { title: 'New' }, { id: '4', title: 'New', artist: '', price: 0 }],
    [409, '', { id: '1', title: 'New' }, { message: expect.stringMatching(/^id /) }],
    [400, '', { title: ' ', price: -1 }, { message: expect.stringMatching(/title.*price/) }],
  ],
  'PUT /albums/{id}': [
    [200, '1', { title: 'Only' }, { title: 'Only', artist: '', price: 0 }],
    [404, '99', { title: 'a' }],
    [400, '1', { price: 1 }],
  ],
  'PATCH /albums/{id}': [
    [200, '1', { price: 0 }, { title: 'Blue Train', price: 0 }],
    [404, '99', {}],
    [400, '1', { price: 1.001 }],
  ],
  'DELETE /albums/{id}': [
    [204, '1'],
    [404, '1'],
  ],

  'GET /todos': [[200, '', undefined, [{ ID: 1, DeletedAt: null, title: 'Count', description: 'The crates' }]]],
  'GET /todos/{id}': [
    [200, '+01', undefined, { ID: 1 }],
    [404, 'x', undefined, { error: 'Todo not found' }],
  ],
  'POST /todos': [
    [200, '', { title: 'New' }, { ID: 2, description: '' }],
    [400, '', '{"title":', { error: 'Invalid JSON data' }],
    [400, '', { title: 5 }, { error: naming('title') }],
  ],
  'PUT /todos/{id}': [
    [200, '1', { title: 'Only' }, { title: 'Only', description: '' }],
    [404, '99', { title: 'a' }],
  ],
  'DELETE /todos/{id}': [
    [200, '1', undefined, { message: 'Todo with ID 1 deleted' }],
    [404, '1'],
  ],

  'GET /api/todos': [[200, '', undefined, { count: 1, data: [{ id: 1, title: 'Count', completed: true }] }]],
  'GET /api/todos/{id}': [
    [200, '1', undefined, { data: { id: 1 } }],
    [404, '-1', undefined, { error: 'Todo does not exist' }],
    [400, '1.5', undefined, { error: 'Invalid ID' }],
  ],
  'POST /api/todos': [
    [
      201,
      '',
      { id: 9, title: 'New', completed: true },
      { data: { id: 2, completed: false }, message: 'Todo successfully created' },
    ],
  ],
  'PUT /api/todos/{id}': [
    [200, '1', { title: 'Only' }, { data: { completed: false }, message: 'Todo updated successfully' }],
    [400, '1', { title: 'a', completed: 'yes' }, { error: naming('completed') }],
    [404, '99', { title: 'a' }],
  ],
  'DELETE /api/todos/{id}': [
    [200, '1', undefined, { message: 'Todo deleted successfully' }],
    [404, '1'],
    [400, 'x'],
  ],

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

  'GET /api/v1/seckillskus': [
    [200, '?title=Record+cleaning+kit', undefined, { data: { list: [{ sku_id: 2, exposed_key: '' }] } }],
    [200, '?title=Record', undefined, { data: { list: [] } }],
  ],
  'GET /api/v1/seckillskus/{id}': [
    [
      200,
      '1',
      undefined,
      {
        data: {
          cost_price: 39.9,
          sku_price: 56.99,
          raw_stock: 100,
          stock_count: 99,
          sku_image: '',
          end_time: '0001-01-01T00:00:00Z',
        },
      },
    ],
    absent,
    notNumeric,
  ],
  'POST /api/v1/seckillskus': [
    [200, '', { sku_title: 'New' }, { data: { title: 'New', sku_id: 5 } }],
    [400, '', { rawStock: -1 }, { data: [naming('title'), naming('raw_stock')] }],
  ],
  'PUT /api/v1/seckillskus/{id}': [
    [200, '1', { raw_stock: 1, stock_count: 50 }, { data: { id: '1' } }],
    [400, '1', { raw_stock: 0 }, { data: [naming('below zero')] }],
    absent,
  ],
  'DELETE /api/v1/seckillskus/{id}': [
    [200, '2', undefined, { data: { id: '2' } }],
    [409, '1', undefined, { code: 10000011 }],
    absent,
  ],
  'POST /api/v1/seckillskus/{id}/orders': [
    [
      200,
      '1',
      { quantity: 2 },
      { data: { id: 2, sku_id: 1, quantity: 2, unit_price: 39.9, total: 79.8, status: 'PLACED' } },
    ],
    [409, '2', {}, { code: 20020001, data: [naming('starts at')] }],
    [409, '3', {}, { code: 20020002 }],
    [409, '4', {}, { code: 20020003 }],
    [409, '1', { quantity: 3 }, { code: 20020004, data: [naming('2 more')] }],
    [409, '1', { exposed_key: 'a guess' }, { code: 20020005, data: [naming('exposed_key')] }],
    absent,
  ],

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

  'POST /loginJSON': loggedIn,
  'POST /loginXML': [
    [200, '', `<root><user>member@example.com</user><password>${PASSWORD}</password></root>`],
    ...loggedIn,
  ],
  'POST /loginForm': loggedIn,
  'POST /login': login('username', 'success', 'failed'),
  'POST /refresh': [
    [200, '', ({ refreshToken }) => ({ refresh_token: refreshToken }), tokens],
    [401, '', { refresh_token: 'a guess' }],
  ],
  'POST /captcha/send': [
    [200, '', { mobile: '139 0000 0000' }, { data: { mobile: '13900000000' } }],
    [429, '', { mobile: '13900000000' }],
    [400, '', { mobile: '12' }],
  ],
  'POST /user/register': [
    [
      200,
      '',
      ({ codes }) => ({ ...registration, ...codes[0] }),
      { data: { name: 'Nick', mobile: '13800000000' }, ...tokens },
    ],
    [409, '', ({ codes }) => ({ ...registration, ...codes[1] })],
  ],
  'POST /user/login': [
    [200, '', ({ codes }) => codes[1], { data: { name: 'editor' }, ...tokens }],
    [401, '', ({ codes }) => codes[1]],
  ],

  'GET /profile': [[200, '', undefined, { userID: 0, user: { name: 'Local owner' } }]],
  'GET /users': [[200, '?page_size=1', undefined, { users: [member] }]],
  'POST /users': [
    [
      201,
      '',
      { name: 'New', email: 'new@example.com', age: 30 },
      { message: 'User created successfully', user: { age: 30, role: 'MEMBER' } },
    ],
    [409, '', { name: 'New', email: 'NEW@example.com' }],
    [400, '', { age: 121 }, { error: expect.stringMatching(/name.*email.*age/) }],
  ],
  'GET /users/{id}': [
    [200, '1', undefined, { user: member }],
    [404, '99'],
  ],
  'PUT /users/{id}': [
    [200, '1', { ...member, name: 'Renamed' }, { user: { ...member, name: 'Renamed' } }],
    [409, '1', { email: 'editor@example.com' }],
    [404, '0', {}],
  ],
  'DELETE /users/{id}': [
    [200, '2', undefined, { message: 'User deleted' }],
    [404, '2'],
    [409, '3'],
  ],
  'GET /admin/dashboard': [
    [200, '', undefined, { albums: 3, articles: 4, skus: 4, users: 3, orders: 1, revenue: 39.9 }],
  ],

  'POST /upload': [
    [
      200,
      '',
      'a file',
      { message: 'File uploaded successfully', files: [{ name: 'a.txt', size: 6, type: 'text/plain' }] },
    ],
  ],
  'GET /files': [[200, '', undefined, { files: [{ name: 'a.txt' }] }]],
  'DELETE /static/{name}': [
    [200, ({ file }) => file],
    [404, ({ file }) => file],
  ],
  'GET /ping': [[200, '', undefined, { message: 'pong' }]],
};
