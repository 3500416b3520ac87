import { unescape as decode } from 'node:querystring';
import { from, type Origin, type OriginRow } from '../../records/origin.ts';
import { markdownOf, plainName, plainTextOf } from './html.ts';
import { metadataOf } from './metadata.ts';
import { withoutShortcodes, withParagraphs } from './paragraphs.ts';
import { categoriesOf, inUtc, type Standing, standingFields, UNTITLED } from './posts.ts';

const NO_RECORDS = new Map([
  ['page', 'pages'],
  ['attachment', 'attachments'],
  ['nav_menu_item', 'menu items'],
]);

const DATES = ['wp:post_date', 'wp:post_date_gmt', 'pubDate'];

const isPost = (row: OriginRow): boolean => /^(post|)$/.test(row.text('wp:post_type'));
const isUnsettled = (row: OriginRow): boolean => /^(draft|pending)$/.test(row.text('wp:status'));

function standingOf(row: OriginRow): Standing {
  const status = row.text('wp:status') || 'publish';
  if (status === 'private' || row.text('wp:post_password')) return 'restricted';
  return status === 'publish' ? 'published' : status === 'future' ? 'scheduled' : 'draft';
}

/** A draft has only its local time. */
function timeOf(row: OriginRow, column: string): string {
  return [inUtc(row.text(`${column}_gmt`)), row.text(column)].find((time) => /^[1-9]/.test(time)) ?? '';
}

const dateOf = (row: OriginRow): string => timeOf(row, 'wp:post_date') || row.text('pubDate').replace(/.*-0001.*/, '');

/** A draft may have another post's slug, since WordPress makes it unique only as it publishes. */
function permalinkOf(row: OriginRow): string {
  const slug = row.text('wp:post_name');
  const [published] = row.related('published', slug);
  return isUnsettled(row) && (published || row.earlier('unsettled', slug) > 0) ? '' : decode(slug);
}

function contentOf(row: OriginRow): string | Error {
  const html = withoutShortcodes(row.text('content:encoded'));
  if (/\[(gallery|audio|video|playlist)\b|\[\/\w+\]/.test(html))
    row.note('Some posts have shortcodes, such as [gallery], which stay as text.');
  return markdownOf(html.includes('<!-- wp:') ? html : withParagraphs(html));
}

export const wordPress: Origin = {
  name: 'a WordPress export',
  prefix: 'wordpress',
  format: 'WXR',
  signs: [[]],
  indexes: {
    attachments: { keys: (row) => (row.text('wp:attachment_url') ? [row.text('wp:post_id')] : []) },
    published: { keys: (row) => (isPost(row) && !isUnsettled(row) ? [row.text('wp:post_name')] : []) },
    unsettled: { keys: (row) => (isPost(row) && isUnsettled(row) ? [row.text('wp:post_name')] : []) },
    authors: { list: 'wp:author', keys: (row) => [row.text('wp:author_login')] },
  },
  // Two blogs have the same ids, but not the same guids.
  key: (row) =>
    `${row.text('wp:post_id')} ${row.text('guid').replace(/^https?:/, '')}`.trim() ||
    row.text('wp:post_name') ||
    row.text('title'),
  skipped: (row) => (isPost(row) ? undefined : (NO_RECORDS.get(row.text('wp:post_type')) ?? 'items of other types')),
  withdrawn: (row) => (/^(trash|auto-draft)$/.test(row.text('wp:status')) ? 'posts in the trash' : undefined),
  into: {
    articles: {
      fields: {
        title: from('title', (row) => plainName(row.text('title')) || UNTITLED),
        permalink: from('wp:post_name', permalinkOf),
        byline: from('dc:creator', (row) => {
          const [author] = row.related('authors', row.text('dc:creator'));
          return plainName(author?.text('wp:author_display_name') || row.text('dc:creator'));
        }),
        ...standingFields({ standing: ['wp:status'], dates: DATES }, standingOf, dateOf),
        featured: 'wp:is_sticky',
        categories: from('category', (row) =>
          categoriesOf(
            row,
            row
              .list('category')
              .map(plainName)
              .filter((name) => name !== 'Uncategorized'),
          ),
        ),
        introduction: from('excerpt:encoded', (row) => plainTextOf(row.text('excerpt:encoded'))),
        content: from('content:encoded', contentOf),
        cover: from('meta:_thumbnail_id', (row) => {
          const [picture] = row.related('attachments', row.text('meta:_thumbnail_id'));
          if (!picture) row.note('Some featured pictures are not in the file. An export of "All content" has them.');
          return picture?.text('wp:attachment_url');
        }),
        createdAt: from(DATES, dateOf),
        updatedAt: from(['wp:post_modified', 'wp:post_modified_gmt'], (row) => timeOf(row, 'wp:post_modified')),
      },
      starts: { metadata: (row) => metadataOf({ tags: row.list('post_tag').map(plainName) }) },
    },
  },
};
