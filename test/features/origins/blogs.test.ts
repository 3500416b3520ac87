import { mkdirSync, writeFileSync } from 'node:fs';
import { dirname, join } from 'node:path';
import { expect, test } from 'vitest';
import { scratchFolder } from '../../support/place.ts';
import { gimlet } from '../../support/program.ts';
import { openReceiver } from '../../support/receiver.ts';
import { openShop } from '../../support/shop.ts';
import { expectStop, fixture, imported, importedTwice, openImporter } from '../../support/transfer.ts';

const [WXR, GHOST] = ['wordpress.xml', 'ghost.json'].map((name) => String(fixture(`origins/${name}`)));

const PUBLISHED = {
  state: 'PUBLISHED',
  publishedAt: '2024-06-05T16:04:48.000Z',
  featured: true,
  introduction: 'In short',
  byline: "The shop's editor",
};
const SCHEDULED = { permalink: 'later', state: 'DRAFT', publishAt: '2999-01-01T00:00:00.000Z', publishedAt: null };
const KEPT_BACK = { state: 'DRAFT', publishAt: null, publishedAt: null };

test.for(
  Object.entries({
    'as it is': (xml) => xml,
    'with other prefixes': (xml) =>
      xml.replaceAll('wp:post', 'w:post').replace('<rss ', '<rss xmlns:w="http://wordpress.org/export/1.1/" '),
    'after a warning from PHP': (xml) => `\n<br />\n<b>Warning</b>: Undefined index<br />\n${xml}`,
    'with a control character': (xml) => xml.replace('Open', 'Op\x01en'),
    'with Windows line ends': (xml) => xml.replaceAll('\n', '\r\n'),
    'in UTF-16': (xml) => Buffer.from(`\uFEFF${xml}`, 'utf16le'),
  }),
)('a WordPress export %s gives its posts', async ([, change]) => {
  const content = change(WXR);
  const { records, skipped } = await importedTwice('articles', content, { timeZone: 'Europe/Berlin' });
  expect(skipped).toEqual({ 'posts in the trash': 1, pages: 1, attachments: 1 });
  expect(records).toMatchObject([
    {
      ...PUBLISHED,
      title: 'Rock & Roll',
      permalink: 'café',
      categories: ['R&B, Soul'],
      content: 'Open at **nine**.  \nClosed Sundays.\n\n![Shop](https://example.com/a.jpg)\n\nThe door',
      cover: 'https://example.com/cover.jpg',
      metadata: { tags: ['vinyl'] },
    },
    { ...KEPT_BACK, title: '(no title)', content: 'One line', createdAt: '2024-06-05T16:04:48.000Z' },
    SCHEDULED,
    { ...KEPT_BACK, title: 'Secret' },
  ]);
});

test("a draft that has a published post's slug gets another", async () => {
  const { records } = await importedTwice('articles', WXR.replace('<wp:post_name><![CDATA[]]>', '<wp:post_name>later'));
  expect(records.map(({ permalink }) => permalink).slice(1, 3)).toEqual(['no-title', 'later']);
});

test('a WordPress export that is cut off or broken says where', async () => {
  await expectStop('articles', WXR.slice(0, -200), /Line \d+: invalid XML: it ends too early/);
  await expectStop(
    'articles',
    WXR.replace('<title>The shop', '<title>The&nbsp;shop'),
    /Line 4: invalid XML: undefined entity/,
  );
});

test.for([
  [
    '<h2>A</h2><ol><li>b<ul><li><em>c</em></li></ul></li></ol>',
    '<h2>A</h2><ol><li>b<ul><li><em>c</em></li></ul></li></ol>',
  ],
  ['<blockquote><p>a</p></blockquote><del>b</del>', '<blockquote><p>a</p></blockquote><p><s>b</s></p>'],
  ['<pre><code class="language-js">a *\n\n  b</code></pre>', '<pre><code class="language-js">a *  b</code></pre>'],
  ['<pre>a\n  *b*</pre>', '<pre><code>a  *b*</code></pre>'],
  [
    '<table><tr><td>a|b</td></tr><tr><td></td><td><p>c</p></td></tr></table>',
    '<table><thead><tr><th>a|b</th><th></th></tr></thead><tbody><tr><td></td><td>c</td></tr></tbody></table>',
  ],
  ['<iframe src="//example.com/v_1"></iframe>', '<p><a href="https://example.com/v_1">//example.com/v_1</a></p>'],
  [
    '<p>*a* _b_ [c](d) &amp;copy; &lt;e@f.g&gt; ~~h~~</p><p>1. i</p>',
    '<p>*a* _b_ [c](d) &amp;copy; &lt;e@f.g&gt; ~~h~~</p><p>1. i</p>',
  ],
  ['<script>alert(1)</script><p onclick="a()">b<style>c{}</style></p>', '<p>b</p>'],
])('the HTML %s shows the same as Markdown', async ([html, shown]) => {
  const { importer } = await imported(
    'articles',
    JSON.stringify({ data: { posts: [{ title: 'A', slug: 'a', html }] } }),
  );
  const shop = await openShop({ place: importer.place });
  const { contentHtml } = await shop.ask('{ articleByPermalink(permalink: "a") { contentHtml } }');
  expect(contentHtml.replaceAll('\n', '')).toBe(shown);
});

test('a picture keeps its address, and is never fetched', async () => {
  const receiver = await openReceiver();
  const { records } = await imported('articles', WXR.replaceAll('https://example.com/', `${receiver.url}/`));
  expect([records[0].cover, receiver.tries]).toEqual([`${receiver.url}/cover.jpg`, []]);
});

test.for(
  Object.entries({
    'as it is': (json) => json,
    'without its wrapper': (json) => JSON.stringify(JSON.parse(json).db[0]),
    'with its posts last': (json) => {
      const { posts, ...rest } = JSON.parse(json).db[0].data;
      return JSON.stringify({ db: [{ data: { ...rest, posts } }] });
    },
  }),
)('a Ghost export %s gives its posts', async ([, change]) => {
  const { records, skipped } = await importedTwice('articles', change(GHOST), { timeZone: 'Asia/Shanghai' });
  expect(skipped).toEqual({ pages: 1 });
  expect(records).toMatchObject([
    {
      ...PUBLISHED,
      permalink: 'hours',
      categories: ['News', 'Shop'],
      content: 'Open at [nine](/nine/).\n\n![Shop](/content/images/a.jpg)\n\nThe door',
      cover: '/content/images/c.jpg',
      createdAt: '2024-06-01T10:00:00.000Z',
    },
    { ...KEPT_BACK, content: '# Notes\n\n"Quoted"' },
    SCHEDULED,
    { ...KEPT_BACK, permalink: 'members' },
  ]);
});

test('a Ghost post whose text was never rendered is not imported empty', async () => {
  const posts = [{ title: 'A', slug: 'a', html: null, lexical: '{"root":{"children":[{"text":"Words"}]}}' }];
  const { faults } = await (await openImporter()).run('articles', JSON.stringify({ data: { posts } }));
  expect(faults).toEqual([expect.stringContaining('save the post in Ghost')]);
});

function folderOf(files) {
  const folder = scratchFolder();
  for (const [name, content] of Object.entries(files)) {
    mkdirSync(dirname(join(folder, name)), { recursive: true });
    writeFileSync(join(folder, name), content);
  }
  return { folder };
}

test('a folder of Markdown gives its posts, whichever generator they were for', async () => {
  const site = folderOf({
    '_drafts/idea.md': '---\n---\n# An idea\n',
    '_posts/2024-06-05-spring-hours.markdown':
      '\uFEFF---\r\ntitle: 1.10\r\ncategories: news shop\r\ntags: [a]\r\n---\r\n\r\nOpen.\r\n\r\n---\r\n',
    'astro.md':
      "---\ntitle: 'Astro'\npubDate: 'Jul 08 2022'\ndescription: In short\nheroImage: /a.jpg\nauthor: { name: Editor }\n---\n",
    'hexo.md':
      '---\ntitle: Hexo\ndate: 2013/7/13 20:46:25\ncategories:\n- [Web Design, Till]\npermalink: 2013/hello/\n---\n',
    'hugo/_index.md': '---\ntitle: Posts\n---\n',
    'hugo/bundle/index.md':
      '+++\ntitle = "Hugo"\ndate = 2020-01-01\npublishDate = 2999-01-01T01:00:00+01:00\ntags = ["a"]\n[params]\nauthor = "Editor"\n+++\n',
    'hugo/bundle/a.jpg': 'a picture',
    'hugo/draft.md': '+++\ntitle = "Draft"\ndraft = true\nslug = "own"\n+++\n',
    'README.md': '# The site\n',
    'node_modules/a/b.md': '---\ntitle: Not ours\n---\n',
  });
  const { records, skipped } = await importedTwice('articles', site);
  expect(skipped).toEqual({ 'files without front matter': 2, pages: 1 });
  expect(records).toMatchObject([
    { title: 'An idea', permalink: 'idea', state: 'DRAFT' },
    {
      title: '1.10',
      permalink: 'spring-hours',
      publishedAt: '2024-06-05T00:00:00.000Z',
      categories: ['news', 'shop'],
      content: 'Open.\n\n---',
    },
    { publishedAt: '2022-07-08T00:00:00.000Z', introduction: 'In short', cover: '/a.jpg', byline: 'Editor' },
    { permalink: 'hello', publishedAt: '2013-07-13T20:46:25.000Z', categories: ['Web Design', 'Till'] },
    { ...SCHEDULED, permalink: 'bundle', byline: 'Editor', categories: ['a'] },
    { ...KEPT_BACK, permalink: 'own' },
  ]);
});

test('posts whose names differ only in their dates are two, and a draft is one wherever it is named', async () => {
  const post = '---\ntitle: New\n---\n';
  const { folder } = folderOf({
    '2025-01-05-new.md': post,
    '2025-02-05-new.md': post,
    '_drafts/a.md': post,
    'b/index.md': post,
  });
  const { records, importer } = await importedTwice('articles', { folder });
  expect(records.map(({ permalink }) => permalink)).toEqual(['new', '2025-02-05-new', 'a', 'b']);
  for (const name of ['_drafts/a.md', 'b/index.md'])
    expect((await gimlet(['import', 'articles', name], { cwd: folder, place: importer.place })).stdout).toContain(
      '1 unchanged',
    );
});

test('a post that was trashed there becomes a draft here, and an address alone becomes a link', async () => {
  const { importer, records } = await imported('articles', WXR.replace('Sundays.', '$&\n\nhttps://example.com/v'));
  expect(records[0].content).toContain('Sundays.\n\n[https://example.com/v](<https://example.com/v>)\n\n');
  await importer.run('articles', WXR.replace('[publish]', '[trash]'));
  expect((await importer.records('articles'))[0].state).toBe('DRAFT');
});

test('a mistake in a folder names its file', async () => {
  const post = (matter) => `---\ntitle: A\n${matter}\n---\n`;
  const { messages } = await (await openImporter()).run(
    'articles',
    folderOf({ 'a.md': post(''), 'b.md': post('slug: a'), 'c.md': post('date: 2024-13-45') }),
  );
  expect(messages).toEqual([
    'b.md: is the same record as in a.md',
    'b.md, column "slug": is "a", as in a.md',
    'c.md, column "date": must be a date such as 2026-03-01 or 2026-03-01 09:30, not "2024-13-45"',
  ]);
  await expectStop('articles', folderOf({ 'a.md': post('x: [') }), /front matter of a.md cannot be read/);
  await expectStop('articles', folderOf({ 'a.md': '---\ntitle: A\n' }), /a.md has no closing line/);
  await expectStop('articles', folderOf({ 'a.csv': 'title\nA' }), 'no Markdown files');
});

test('the command says what it recognised and left out, and knows a file again outside its folder', async () => {
  const { folder: cwd } = folderOf({ 'posts/a.md': '---\ntitle: One\n---\nText', 'posts/a.jpg': '' });
  expect(await gimlet(['import', 'articles', 'posts'], { cwd })).toMatchObject({
    stdout: 'Imported articles: 1 created, 0 updated, 0 unchanged.\nLeft out: files without front matter (1).\n',
    stderr: expect.stringMatching(/Recognised Markdown with front matter\.\nColumns: .*title → title/),
  });
  expect((await gimlet(['import', 'articles', 'posts/a.md'], { cwd })).stdout).toContain('1 unchanged');
});
