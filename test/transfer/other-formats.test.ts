import { gzipSync } from 'node:zlib';
import sharp from 'sharp';
import { expect, test } from 'vitest';
import { expectStop, imported } from '../support/transfer.ts';
import { linksTo, zipOf } from '../support/workbook.ts';

const packageOf = (main) =>
  zipOf({ '_rels/.rels': linksTo({ officeDocument: main }), [main]: '<document xmlns="urn:other"/>' });
const picture = await sharp({ create: { width: 4, height: 4, channels: 3, background: 'red' } })
  .png()
  .toBuffer();

test.for([
  ['.xlsb', packageOf('xl/workbook.bin')],
  ['.numbers', zipOf({ 'Index/Document.iwa': 'title' })],
  ['.docx', packageOf('word/document.xml')],
  ['a zip archive', zipOf({ 'todos.csv': 'title\na' })],
  ['OpenDocument text', zipOf({ mimetype: 'application/vnd.oasis.opendocument.text', 'content.xml': '<a/>' })],
  ['a password', zipOf({ 'META-INF/manifest.xml': '<manifest:encryption-data/>', 'content.xml': 'x' })],
  ['.xls', Buffer.from('d0cf11e0a1b11ae1', 'hex')],
  ['compressed', gzipSync('title\na')],
  ['a PDF', '%PDF-1.7\ntitle\na'],
  ['a .png file', picture],
  ['SQLite', 'SQLite format 3\0title'],
  ['SQL', '-- MySQL dump\n/*!40101 SET NAMES utf8 */;\nDROP TABLE IF EXISTS `todos`;\nid,\ntitle,\n'],
  ['SQL', '--\n\\restrict abc\nSET statement_timeout = 0;\nCOPY public.todos (id, title) FROM stdin;\n'],
  ['HTML', '<!DOCTYPE html>\n<table><tr><td>,title,</td></tr></table>'],
  ['XML, but no WordPress export', '<?xml version="1.0"?>\n<todos><todo>\ntitle\n</todo></todos>'],
  ['Excel 2003', '<?xml version="1.0"?>\n<Workbook xmlns="urn:schemas-microsoft-com:office:spreadsheet"/>'],
  ['an RSS feed', '<rss version="2.0"><channel><link>https://example.com</link><item/></channel></rss>'],
  ['RTF', '{\\rtf1 title}'],
  ['YAML', '---\n- title: a\n  done: true\n'],
  ['YAML', 'todos:\n  - title: a\n'],
  ['YAML', 'title: a\ndone: true\n'],
  ['TOML', '[[todos]]\ntitle = "a"\n'],
  ['Markdown without front matter', '# Spring hours\n\nOpen at nine.\n'],
  ['drawn as text', ' id | title \n----+-------\n  1 | a\n(1 row)\n'],
  ['drawn as text', '+----+-------+\n| id | title |\n'],
  ['drawn as text', '| title | done |\n| --- | --- |\n| a | no |\n'],
  ['a calendar', 'BEGIN:VCALENDAR\ntitle\n'],
])('a file is refused by the name of its format: %s (%#)', ([name, content]) => expectStop('todos', content, name));

test.for(['# Jobs', '-- Jobs --', 'Jobs:', 'Set list', 'Create table cards', '<Jobs>', '---', 'BMX jobs'])(
  'a table under the title %s is still a table',
  async (title) => {
    expect((await imported('todos', `${title}\ntitle,done\nINSERT INTO a VALUES (1),no\n`)).created).toBe(1);
  },
);
