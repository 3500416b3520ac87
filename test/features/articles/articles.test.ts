import { expect, test } from 'vitest';
import { codesOf, times } from '../../support/client.ts';
import { openShop } from '../../support/shop.ts';

test('permalinks are made from titles in any script, and are unique', async () => {
  const shop = await openShop();
  const permalinks = [];
  for (const title of ['Hello, World!', 'hello world', '你好 世界', 'नमस्ते दुनिया', '???']) {
    permalinks.push((await shop.create('Article', { title }, 'permalink')).permalink);
  }
  expect(permalinks).toEqual(['hello-world', 'hello-world-2', '你好-世界', 'नमस्ते-दुनिया', 'article']);
  expect(await shop.ask('{ articleByPermalink(permalink: "你好-世界") { restId } }')).toEqual({ restId: '3' });
  expect(codesOf(await shop.update('Article', '2', { permalink: 'hello-world' }))).toEqual(['TAKEN']);
  expect(codesOf(await shop.update('Article', '1', { permalink: 'hello-world' }))).toEqual([]);
  const same = await Promise.all(times(25, () => shop.create('Article', { title: 'Same' }, 'permalink')));
  expect(new Set(same.map(({ permalink }) => permalink)).size).toBe(25);
});

test('categories are created on first use, keep their order, and ignore case', async () => {
  const shop = await openShop();
  await shop.create('Article', { categories: ['Jazz'] });
  const { categories } = await shop.create(
    'Article',
    { categories: [' News ', 'jazz', 'JAZZ'] },
    'categories { name }',
  );
  expect(categories).toEqual([{ name: 'News' }, { name: 'Jazz' }]);
  expect((await shop.update('Article', '2', { categories: null }, 'categories { name }')).article.categories).toEqual(
    [],
  );
  expect(codesOf(await shop.update('Article', '2', { categories: ['', ' '] }))).toEqual(['INVALID']);
});

test('each category pages its own articles, with the same answer alone as among others', async () => {
  const shop = await openShop();
  for (const [index, title] of [...'fbdaec'].entries()) {
    await shop.create('Article', {
      title,
      content: `About ${title}`,
      categories: [index % 2 ? 'odd' : 'even'],
      featured: title !== 'e',
    });
  }
  const { endCursor } = (await shop.ask('{ articles(first: 1, orderBy: TITLE_ASC) { pageInfo { endCursor } } }'))
    .pageInfo;
  const articles = `articles(first: 1, after: "${endCursor}", orderBy: TITLE_ASC, filter: { featured: true }) {
    totalCount nodes { content } pageInfo { hasNextPage hasPreviousPage }
  }`;
  const { nodes } = await shop.ask(`{ categories { nodes { ${articles} } } }`);
  expect(nodes.map((node) => node.articles)).toEqual([
    { totalCount: 2, nodes: [{ content: 'About d' }], pageInfo: { hasNextPage: true, hasPreviousPage: false } },
    { totalCount: 3, nodes: [{ content: 'About b' }], pageInfo: { hasNextPage: true, hasPreviousPage: true } },
  ]);
  expect(await shop.ask(`{ category(id: 2) { ${articles} } }`)).toEqual(nodes[1]);
});

test('a draft is absent for a visitor, by every way in', async () => {
  const shop = await openShop();
  const draft = await shop.create('Article', { title: 'Secret', state: 'DRAFT', categories: ['Plans'] });
  await shop.create('Article', { title: 'Open', categories: ['Plans'] });
  const query = `{
    article(id: 1) { id } node(id: "${draft.id}") { id } articleByPermalink(permalink: "secret") { id }
    all: articles { totalCount } drafts: articles(filter: { state: DRAFT }) { totalCount }
    found: articles(filter: { search: "secret" }) { totalCount } category(id: 1) { articles { totalCount nodes { title } } }
  }`;
  const visitor = shop.with({ origin: 'https://elsewhere.example' });
  const [hidden, shown] = await Promise.all([visitor.graphql(query), shop.graphql(query)]);
  const none = { totalCount: 0 };
  expect(hidden.data).toEqual({
    article: null,
    node: null,
    articleByPermalink: null,
    all: { totalCount: 1 },
    drafts: none,
    found: none,
    category: { articles: { totalCount: 1, nodes: [{ title: 'Open' }] } },
  });
  expect(JSON.stringify(shown.data)).not.toMatch(/null|:0/);
  expect((await visitor.get('/articles/1')).status).toBe(404);
  await shop.update('Article', '1', { state: 'PUBLISHED' });
  expect((await visitor.graphql(query)).data).toMatchObject({ all: { totalCount: 2 }, drafts: none });
});

test('views are saved in the background and at shutdown, and change no version', async () => {
  const shop = await openShop();
  const before = await shop.create('Article', {}, 'version updatedAt');
  const view = () => shop.ask('mutation { articleView(id: 1) { article { views } } }');
  expect(await view()).toEqual({ article: { views: 1 } });
  await Promise.all(times(49, view));
  await expect.poll(() => shop.ask('{ article(id: 1) { views version updatedAt } }')).toEqual({ ...before, views: 50 });
  await view();
  await shop.close();
  expect(await shop.place.sql('SELECT "views" FROM "Article"')).toEqual([{ views: 51 }]);
});
