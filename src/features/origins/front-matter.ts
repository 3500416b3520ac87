import { from, type Origin, type OriginRow } from '../../records/origin.ts';
import { metadataOf } from './metadata.ts';
import { categoriesOf, type Standing, standingFields, UNTITLED } from './posts.ts';

// The keys of Jekyll, Hugo, Hexo, Astro and Eleventy.

const DATE_KEYS = ['publishDate', 'date', 'pubDate', 'pubDatetime', 'published_at', 'published'];
const DATES = [...DATE_KEYS, 'file path'];
const UPDATES = ['lastmod', 'updated', 'updatedDate', 'last_modified_at', 'modified'];
const SUMMARIES = ['description', 'summary', 'excerpt'];
const PICTURES = ['cover', 'image', 'heroImage', 'featured_image', 'thumbnail'];
const DATED_NAME = /^(\d{4}-\d\d?-\d\d?)-/;

const firstOf = (row: OriginRow, keys: string[], form = /./): string =>
  keys.map((key) => row.text(key)).find((text) => form.test(text)) ?? '';

/** A post that has a folder of its own is named by that. */
function nameOf(row: OriginRow): string {
  const path = row
    .text('file path')
    .replace(/\.\w+$/, '')
    .replace(/(^|\/)index$/, '');
  return path.replace(/.*\//s, '');
}

function slugOf(row: OriginRow): string | undefined {
  // A pattern such as /:year/:title is no address.
  const given = firstOf(row, ['slug', 'permalink', 'url'], /^(?!false$)[^:{]+$/).replace(/(\/index)?\.html?$/, '');
  return given.split('/').findLast(Boolean);
}

const undated = (row: OriginRow): string => nameOf(row).replace(DATED_NAME, '');

/** Of posts whose names differ only in their dates, all but the first keep the date. */
function permalinkOf(row: OriginRow): string {
  return slugOf(row) ?? (row.earlier('names', undated(row)) > 0 ? nameOf(row) : undated(row)).replace(/\s+/g, '-');
}

/** Hugo's `published` may be a date, and Eleventy's `date` a word such as "Created". */
const dateOf = (row: OriginRow): string =>
  firstOf(row, DATE_KEYS, /\d{4}/) || (DATED_NAME.exec(nameOf(row))?.[1] ?? '');

function standingOf(row: OriginRow): Standing {
  const isDraft = /^(true|yes)$/i.test(row.text('draft')) || /^(false|no)$/i.test(row.text('published'));
  if (isDraft || /^draft$/i.test(row.text('status')) || /(^|\/)_drafts\//.test(row.text('file path'))) return 'draft';
  return Date.parse(dateOf(row)) > Date.now() ? 'scheduled' : 'published';
}

/** Jekyll, whose files are named by their dates, separates with spaces. */
function termsIn(row: OriginRow, key: string): string[] {
  const isSpaced = DATED_NAME.test(nameOf(row)) && key !== 'category' && /^[^,]+$/.test(row.text(key));
  return isSpaced ? row.text(key).split(/\s+/) : row.list(key);
}

function contentOf(row: OriginRow): string {
  const text = row.text('file text').replace(/^<!-- ?more ?-->\n+/gm, '');
  if (/\{\{[<%]|\{%|^<[a-z]/im.test(text))
    row.note('Some files hold HTML or template tags, which an article shows as text.');
  if (/!\[[^\][]*\]\((?!https?:|\/|data:)/.test(text))
    row.note('Some pictures have relative paths. Upload them, and mend their links.');
  return text;
}

export const frontMatter: Origin = {
  name: 'Markdown with front matter',
  prefix: 'markdown',
  format: 'Markdown',
  signs: [[]],
  indexes: { names: { keys: (row) => (row.has('file text') && !slugOf(row) ? [undated(row)] : []) } },
  key: (row) => slugOf(row) || nameOf(row) || row.text('title') || row.text('file text'),
  skipped(row) {
    if (!row.has('file text')) return 'files without front matter';
    return nameOf(row) === '_index' || row.text('layout') === 'page' ? 'pages' : undefined;
  },
  into: {
    articles: {
      fields: {
        title: from(
          ['title', 'file path'],
          (row) => row.text('title') || /^# +(.+)/.exec(row.text('file text'))?.[1] || nameOf(row) || UNTITLED,
        ),
        permalink: from(['slug', 'permalink', 'url', 'file path'], permalinkOf),
        byline: from(['author', 'authors'], (row) => row.list(row.has('author') ? 'author' : 'authors').join(', ')),
        ...standingFields(
          { standing: ['draft', 'published', 'status', 'file path'], dates: DATES },
          standingOf,
          dateOf,
        ),
        featured: 'featured',
        categories: from(['categories', 'category', 'tags'], (row) =>
          categoriesOf(
            row,
            ['categories', 'category', 'tags'].map((key) => termsIn(row, key)).find((terms) => terms.length > 0) ?? [],
          ),
        ),
        introduction: from(SUMMARIES, (row) => firstOf(row, SUMMARIES)),
        content: from('file text', contentOf),
        cover: from(PICTURES, (row) => firstOf(row, PICTURES, /[./]/)),
        createdAt: from(DATES, dateOf),
        updatedAt: from(UPDATES, (row) => firstOf(row, UPDATES, /\d{4}/)),
      },
      starts: { metadata: (row) => metadataOf({ tags: termsIn(row, 'tags') }) },
    },
  },
};
