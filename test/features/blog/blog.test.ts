import { expect, test } from 'vitest';
import { times } from '../../support/client.ts';
import { openShop, stoppedClock } from '../../support/shop.ts';

test("an author's text stays text on every page, and front ends get the same HTML", async () => {
  const shop = await openShop();
  const attack = '"><script>alert(1)</script>';
  const content = `**bold** ${attack} <img src=x onerror=alert(1)>\n\n[a](javascript:alert(1)) [b](JaVa&#83;cript:x) [c](https://example.com)`;
  const { contentHtml } = await shop.create(
    'Article',
    { title: attack, permalink: attack, byline: attack, introduction: attack, categories: [attack], content },
    'contentHtml',
  );
  expect(contentHtml.match(/<[a-z][^>]*>/g)).toEqual(['<p>', '<strong>', '<p>', '<a href="https://example.com">']);

  const home = await shop.get('/');
  const article = await shop.get(/href="(\/blog[^"]+)"/.exec(home.text)[1]);
  expect(article.text).toContain(contentHtml);
  for (const { text, headers } of [home, article, await shop.get(`/blog/content/x${encodeURIComponent(attack)}`)]) {
    expect(text).not.toMatch(/<script|<img/);
    expect(headers['content-security-policy']).toMatch(/^default-src 'none'; style-src 'sha256-/);
  }
  expect(await shop.ask('{ articles { nodes { contentHtml } } }')).toEqual({ nodes: [{ contentHtml }] });
});

test('the home page lists 20 published articles, newest first, and links to the rest', async () => {
  const shop = await openShop();
  for (const title of times(21, (index) => `Post ${index + 1}`)) await shop.create('Article', { title });
  await shop.create('Article', { title: 'Post 22', state: 'DRAFT' });
  const [first, second] = [(await shop.get('/')).text, (await shop.get('/blog?page=2')).text];
  expect(first).toContain('<title>Home Page</title>');
  expect(first.match(/Post \d+/g)).toEqual(times(20, (index) => `Post ${21 - index}`));
  expect([first.includes('/blog?page=2'), second.match(/Post \d+/g), second.includes('?page=3')]).toEqual([
    true,
    ['Post 1'],
    false,
  ]);
  expect(await shop.get('/index.html')).toMatchObject({ status: 302, headers: { location: '/' } });
});

test('reading an article counts a view, and XML has the old shape', async () => {
  const shop = await openShop();
  await shop.create('Article', { title: 'T', byline: 'A', categories: ['a', 'b'] });
  expect((await shop.get('/blog/content/t', { accept: 'application/xml' })).text).toBe(
    '<StaticPage><Title>T</Title><Permalink>t</Permalink><Author>A</Author><Categories>a, b</Categories></StaticPage>',
  );
  expect((await shop.get('/articles/1')).json.data.views).toBe(2);
});

test("a post is dated in the shop's time zone", async () => {
  const shop = await openShop({ timeZone: 'Asia/Shanghai', clock: stoppedClock('2030-06-02T07:00:00+08:00') });
  await shop.create('Article', { title: 'Early' });
  for (const path of ['/', '/blog/content/early']) expect((await shop.get(path)).text).toContain('>2 June 2030<');
});

test('a footnote links to its note and back, and stays text', async () => {
  const content = 'Pressed in 1957.[^year] Not ^[a-z].\n\n[^year]: <b>Or</b> 1958.';
  const { contentHtml } = await (await openShop()).create('Article', { content }, 'contentHtml');
  expect(contentHtml).toContain('<a href="#fn1" id="fnref1">[1]</a></sup> Not ^[a-z].');
  expect(contentHtml).toMatch(/<li id="fn1".*&lt;b&gt;Or&lt;\/b&gt; 1958\. <a href="#fnref1"/);
});

test('footnote marks that never close stay text, however many there are', async () => {
  const marks = '[^'.repeat(200_000);
  const { contentHtml } = await (await openShop()).create('Article', { content: `${marks}\n\n[^a]: x` }, 'contentHtml');
  expect(contentHtml === `<p>${marks}</p>\n`).toBe(true);
});

test('an article may have a thousand footnotes', async () => {
  const shop = await openShop();
  const notesIn = async (count) => {
    const content = times(count, (n) => `A claim.[^${n}]\n\n[^${n}]: Its source.`).join('\n\n');
    const { contentHtml } = await shop.create('Article', { content }, 'contentHtml');
    return [/<li id="fn/g, /Its source/g].map((pattern) => contentHtml.match(pattern)?.length ?? 0);
  };
  expect([await notesIn(1001), await notesIn(1000)]).toEqual([
    [0, 1001],
    [1000, 1000],
  ]);
});
