import { XMLParser, XMLValidator } from 'fast-xml-parser';
import { expect, test } from 'vitest';
import { times } from '../../support/client.ts';
import { folderWith } from '../../support/place.ts';
import { openShop, stoppedClock } from '../../support/shop.ts';

function parsed({ text }) {
  expect(XMLValidator.validate(text)).toBe(true);
  const isArray = (name) => name === 'entry' || name === 'url';
  return new XMLParser({ ignoreAttributes: false, attributeNamePrefix: '', htmlEntities: true, isArray }).parse(text);
}

test('the feed has the latest publications, as text, and an entry keeps its id when it moves', async () => {
  const clock = stoppedClock();
  const shop = await openShop({ clock, publicUrl: 'https://example.com/shop/', access: 'open' });
  await Promise.all(times(21, () => shop.create('Article')));
  await shop.create('Article', { title: 'A draft', state: 'DRAFT' });
  clock.advance(60);
  const title = ']]></title>&"\u0001';
  await shop.create('Article', {
    title,
    permalink: 'a&b',
    byline: title,
    categories: [title],
    content: '**Bold** <b>',
  });
  const answer = await shop.get('/feed.xml');
  const { feed } = parsed(answer);
  const shown = title.replace('\u0001', '\uFFFD');
  expect([answer.headers['content-type'], feed.updated, feed.entry.length]).toEqual([
    'application/atom+xml; charset=utf-8',
    clock.in(0),
    20,
  ]);
  expect(answer.text).not.toContain('A draft');
  expect(feed.entry[0]).toMatchObject({
    title: shown,
    author: { name: shown },
    category: { term: shown },
    link: { href: 'https://example.com/shop/blog/content/a%26b' },
    published: clock.in(0),
    content: { type: 'html', '#text': '<p><strong>Bold</strong> &lt;b&gt;</p>' },
  });
  expect((await shop.get('/feed.xml', { 'if-none-match': answer.headers.etag })).status).toBe(304);
  await shop.update('Article', 23, { permalink: 'moved' });
  expect(parsed(await shop.get('/feed.xml')).feed.entry[0].id).toBe(feed.entry[0].id);
});

test('a long article is whole in the feed, wherever its text is cut', async () => {
  const shop = await openShop();
  const content = 'a🎷'.repeat(70_000);
  await shop.create('Article', { content });
  expect(parsed(await shop.get('/feed.xml')).feed.entry[0].content['#text']).toBe(`<p>${content}</p>`);
});

test('the sitemap has every published article, over several pages, and each of its links leads somewhere', async () => {
  const shop = await openShop({ maxPageSize: 3 });
  expect(parsed(await shop.get('/feed.xml')).feed.entry).toBeUndefined();
  await Promise.all(
    times(9, (n) => shop.create('Article', { title: `唱片 ${n}`, state: n < 2 ? 'DRAFT' : 'PUBLISHED' })),
  );
  const links = parsed(await shop.get('/sitemap.xml')).urlset.url.map(({ loc }) => loc);
  expect(new Set(links).size).toBe(8);
  for (const link of links) expect((await fetch(link)).status, link).toBe(200);
  expect((await shop.get('/sitemap.xml', { host: '"><x' })).text).toContain('<loc>http://localhost/blog</loc>');
});

test("an article's page has its cover, and tells social networks of it", async () => {
  const shop = await openShop({ sample: true });
  const path = '/blog/content/three-jazz-records-to-start-with';
  const { text } = await shop.get(path);
  const tags = Object.fromEntries(
    [...text.matchAll(/<meta \w+="([\w:]+)" content="([^"]*)"/g)].map(([, ...pair]) => pair),
  );
  expect(tags).toMatchObject({
    'og:type': 'article',
    'og:title': 'Three jazz records to start with',
    'og:url': shop.url + path,
    'twitter:card': 'summary_large_image',
    description: expect.stringContaining('A tenor'),
  });
  expect(text).toContain(`<img class="cover" src="${tags['og:image'].replace(shop.url, '')}"`);
  expect((await fetch(tags['og:image'])).headers.get('content-type')).toBe('image/jpeg');
});

test("the shop's own sitemap or feed takes the place of the blog's", async () => {
  const routes = [{ method: 'GET', path: '/feed.xml', access: 'VISITOR', handle: () => new Response('A route') }];
  const shop = await openShop({ publicDir: folderWith({ 'sitemap.xml': 'A file' }), extend: { routes } });
  expect([(await shop.get('/sitemap.xml')).text, (await shop.get('/feed.xml')).text]).toEqual(['A file', 'A route']);
});

test('a feed of long articles has the texts of the latest only', async () => {
  const shop = await openShop();
  for (const n of times(5, String)) await shop.create('Article', { introduction: 'Short', content: n.repeat(400_000) });
  const { entry } = parsed(await shop.get('/feed.xml')).feed;
  expect(entry.map(({ summary, content }) => [summary, content?.['#text'][3]])).toEqual(
    ['4', '3', '2', undefined, undefined].map((digit) => ['Short', digit]),
  );
});
