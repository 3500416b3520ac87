import { readdirSync, readFileSync } from 'node:fs';
import { expect, test } from 'vitest';
import { expectStop, fixture, fixtureUrl, imported, importedTwice, openImporter } from '../support/transfer.ts';

// MariaDB 10.11 and PostgreSQL 15 wrote these from one table. Those of phpMyAdmin follow its source.

const COLUMNS = 'id,title,author,content,state,featured,created_at,deleted_at';
const headerFor = (name) =>
  name === 'copy.tsv' ? `${COLUMNS},categories` : name.includes('outfile') ? COLUMNS : undefined;

test.for(readdirSync(fixtureUrl('dumps')))('%s gives the rows of its table', async (name) => {
  const [content, columns] = [fixture(`dumps/${name}`), headerFor(name)];
  if (columns) await expectStop('articles', content, '--columns');
  const { records, deleted } = await importedTwice('articles', content, { columns });
  expect(deleted).toBe(1);
  expect(records).toMatchObject([
    {
      id: '1',
      title: '"Heroes"',
      byline: '',
      content: 'Open at nine.\nClosed\tSundays.',
      featured: true,
      createdAt: '2026-03-01T09:30:00.000Z',
      categories: /^(copy|psql)/.test(name) ? ['News', 'Free, funk'] : [],
    },
    { title: 'AC\\DC, 12" mixes', byline: 'Zoë', content: 'C:\\new\r\n唱片 😀', state: 'DRAFT', categories: [] },
    { id: '9007199254740993', title: "It's late", content: 'ends in \\' },
  ]);
});

test('an escape is whole wherever the pieces of a large file end', async () => {
  const text = 'a\\\\\\\n\\\t'.repeat(1000);
  const rows = Array.from({ length: 40 }, (_, id) => `${id + 1}\tT${'x'.repeat(id)}\t\\N\t${text}\n`);
  const { records } = await imported('todos', `id\ttitle\tdone\tdescription\n${rows.join('')}`);
  expect(new Set(records.map(({ description }) => description))).toEqual(new Set(['a\\\n\t'.repeat(1000)]));
});

test.for([
  ['a quoted NULL is text', 'title,author,content\na,"NULL",NULL', {}, { byline: 'NULL', content: '' }],
  ['a quoted \\N is text', 'title,author,content\na,\\N,"\\N"', {}, { byline: '', content: '\\N' }],
  ["a title of NULL is text in a person's file", 'title,author\nNULL,Otto', {}, { title: 'NULL' }],
  [
    '--nulls text keeps them',
    'title,author,content\na,NULL,\\N',
    { nulls: 'text' },
    { byline: 'NULL', content: '\\N' },
  ],
  [
    'a backslash that no dump writes is text',
    'title\tcontent\nAC\\DC\tC:\\new',
    {},
    { title: 'AC\\DC', content: 'C:\\new' },
  ],
  ['a text may end in a backslash', 'title,content\n"a\\","C:\\new"', {}, { title: 'a\\', content: 'C:\\new' }],
  [
    '--escapes none keeps them',
    'title\tauthor\tcontent\na\tNULL\tC:\\new',
    { escapes: 'none' },
    { content: 'C:\\new' },
  ],
  ["a spreadsheet's quotes are no text", 'title\tauthor\n"12"" mix"\tNULL', {}, { title: '12" mix', byline: '' }],
  ['nor are those around a comma', 'title\tauthor\n"Hello, you"\tNULL', {}, { title: 'Hello, you' }],
  ["psql's count of rows is no row", 'title|author\na|Otto\n(1 row)\n', {}, { byline: 'Otto' }],
  ['an empty name ignores its column', 'x,a,y', { columns: ',title,' }, { title: 'a' }],
])('%s', async ([, content, flags, record]) => {
  expect((await imported('articles', content, flags)).records).toMatchObject([record]);
});

test('a title of NULL is none in a dump, and line numbers count escaped line ends', async () => {
  const { run } = await openImporter();
  expect((await run('articles', 'title,author\nNULL,Otto\na,NULL')).faults).toEqual(['2 title: is required']);
  expect((await run('articles', 'title\tcontent\na\tb\\\nc\n\\N\td\n')).faults).toEqual(['4 title: is required']);
});

const ONE = '[{"title":"a","price":1}]';

test.for([
  [`{"rows":${ONE}}`, {}],
  [`[{"version":"5","type":"header"},{"data":${ONE},"name":"a","type":"table"}]`, {}],
  [`{"meta":{"links":[]},"result":{"items":${ONE}}}`, {}],
  [`{"todos":[{"title":"b"}],"albums":${ONE}}`, {}],
  [`{"old":[{"title":"b"}],"new":{"stock":${ONE}}}`, { sheet: 'stock' }],
  ['{"title":"a","price":1,"tracks":[{"title":"b"}],"genres":[{"name":"Jazz"}]}', {}],
])('the albums are found in %s', async ([content, flags]) => {
  expect((await imported('albums', content, flags)).records).toMatchObject([{ title: 'a' }]);
});

test.for([
  [`{"old":${ONE},"new":${ONE}}`, {}, '--sheet: "old", "new"'],
  ['{"errors":[{"title":"Unauthorized"}]}', {}, 'no list named for albums'],
  [`{"old":${ONE}}`, { sheet: 'new' }, 'no list "new"'],
  [fixture('dumps/phpmyadmin.json'), {}, '--sheet: "blog_article", "blog_auth"'],
  ['1,a,5', { columns: 'id,title' }, '--columns names 2 columns, but the first row has 3'],
])('where the rows are unclear, it asks (%#)', ([content, flags, message]) =>
  expectStop('albums', content, message, flags),
);

test.for(['albums', 'articles', 'skus', 'todos'])(
  'the %s that format 1 exported import to the same records',
  async (kind) => {
    const exported = (format) =>
      readFileSync(new URL(`../fixtures/format-1/exports/${kind}.${format}`, import.meta.url));
    for (const format of ['csv', 'json', 'jsonl'])
      expect((await importedTwice(kind, exported(format))).records, format).toMatchObject(JSON.parse(exported('json')));
  },
);
