import { expect, test } from 'vitest';
import { multipart, times } from '../support/client.ts';
import { ON_SERVER } from '../support/place.ts';
import { spawnShop } from '../support/program.ts';

const MIB = 1024 * 1024;
const typed = (type) => ({ 'content-type': `application/${type}` });
const query = (text, variables) => ['/graphql', { query: text, variables }];
const MARKS = `a${'\u0301'.repeat(MIB / 4)}${'\u0316'.repeat(MIB / 4)}`;
const inCategories = (args) =>
  query(
    `query ($ids: [ID!]!, $a: String) { nodes(ids: $ids) { ... on Category { articles(first: 0, ${args}) { totalCount } } } }`,
    {
      ids: Array(2000).fill(btoa('Category:1').replaceAll('=', '')),
      a: 'a'.repeat(MIB),
    },
  );
const laughs = times(30, (level) => `a${level + 1}: &a${level + 1} [${Array(9).fill(`*a${level}`)}]`);

// None of this input reaches a database.
test.skipIf(ON_SERVER)('input past each limit is refused by a server with a heap of 192 MB, many at once', async () => {
  const shop = await spawnShop({
    args: ['--sample'],
    env: { NODE_OPTIONS: '--max-old-space-size=192', GIMLET_LOG_LEVEL: 'warn' },
  });
  await Promise.all(times(100, () => shop.create('Todo', { description: 'a'.repeat(10_000) })));
  const oversized = [
    ['GIMLET_MAX_BODY', '/albums', Buffer.alloc(30 * MIB, ' '), { 'transfer-encoding': 'chunked' }],
    ['GIMLET_MAX_BODY', '/graphql', Buffer.alloc(30 * MIB, ' '), typed('json')],
    ['GIMLET_MAX_UPLOAD', '/upload', ...(await multipart([['file', [Buffer.alloc(26 * MIB), 'large']]]))],
    ['GIMLET_MAX_FILES', '/upload', ...(await multipart(times(500, () => ['file', ['a', 'small']])))],
    ['1000 parts', '/albums', ...(await multipart(times(10_000, () => ['title', 'a'])))],
    ['GIMLET_MAX_NESTING', '/albums', '['.repeat(MIB), typed('json')],
    ['GIMLET_MAX_NESTING', '/albums', '<a>'.repeat(MIB / 2), typed('xml')],
    ['GIMLET_MAX_NESTING', '/albums', `a: ${'['.repeat(MIB)}`, typed('yaml')],
    ['GIMLET_MAX_NESTING', '/graphql', `${'['.repeat(MIB / 2)}${']'.repeat(MIB / 2)}`, typed('json')],
    ['DTD', '/albums', '<!DOCTYPE a [<!ENTITY b "&b;&b;">]><a>&b;</a>', typed('xml')],
    ['aliases', '/albums', `a0: &a0 x\n${laughs.join('\n')}`, typed('yaml')],
    ['tokens', '/albums', '- a\n'.repeat(MIB / 4), typed('yaml')],
    ['200 characters', '/albums', { title: '😀'.repeat(MIB / 4) }],
    ['500000 characters', '/articles', { title: 'a', content: 'a'.repeat(MIB) }],
    ['at most 20', '/articles', { title: 'a', categories: Array(MIB / 4).fill('a') }],
    ['at most 100', '/column', { name: 'a', articles: Array(MIB / 8).fill({ id: 1 }) }],
    ['GIMLET_MAX_TOKENS', ...query(`{ ${'a '.repeat(MIB / 2)} }`)],
    [
      'GIMLET_MAX_DEPTH',
      ...query(
        `{ categories { nodes { ${'articles { nodes { categories { '.repeat(300)} id ${'} } }'.repeat(300)} } } }`,
      ),
    ],
    ['GIMLET_MAX_NODES', ...query('query ($ids: [ID!]!) { nodes(ids: $ids) { id } }', { ids: Array(MIB / 2).fill(1) })],
    [
      'GIMLET_MAX_ANSWER',
      ...query(`{ ${times(99, (index) => `a${index}: todos(first: 100) { nodes { description @skip(if: true) } }`)} }`),
    ],
    ['GIMLET_MAX_PAGE_SIZE', ...query('{ albums(first: 2147483647) { nodes { id } } }')],
    [
      '600 characters',
      ...query('query ($a: String) { albums(filter: { search: $a }) { totalCount } }', { a: 'a '.repeat(MIB / 2) }),
    ],
    ['600 characters', ...inCategories('filter: { search: $a }')],
    ['not a cursor', ...inCategories('after: $a')],
    ['unauthorized', '/loginJSON', { user: 'nobody', password: MARKS }],
    [
      'is invalid',
      ...query('query ($a: AlbumOrder) { albums(orderBy: $a) { totalCount } }', {
        a: 'cannot represent'.repeat(MIB / 16),
      }),
    ],
  ];
  for (const [cause, ...request] of oversized) {
    for (const { status, text } of await Promise.all(times(4, () => shop.http('POST', ...request)))) {
      expect(status, cause).toBeLessThan(500);
      expect(text.slice(0, 500)).toContain(cause);
    }
  }
  expect(await shop.ask('{ dashboard { albums articles } }')).toEqual({ albums: 3, articles: 3 });
  await shop.create('Article', { content: MARKS.slice(20_000, -20_000) });
  expect(await shop.stop()).toMatchObject({ status: 0, stderr: '' });
});
