import { from, type Origin, type OriginRow } from '../../records/origin.ts';
import { markdownOf } from './html.ts';
import { categoriesOf, inUtc, type Standing, standingFields, UNTITLED } from './posts.ts';

const BODIES = ['html', 'markdown', 'mobiledoc', 'lexical'];

function standingOf(row: OriginRow): Standing {
  const status = row.text('status') || 'published';
  if (status === 'draft') return 'draft';
  if (status === 'sent' || !/^(public|)$/.test(row.text('visibility'))) return 'restricted';
  return status === 'scheduled' ? 'scheduled' : 'published';
}

/** The rows that a join table gives a post, in their order. */
function joined(row: OriginRow, joins: string, column: string, index: string): OriginRow[] {
  const links = [...row.related(joins, row.text('id'))].sort(
    (a, b) => Number(a.text('sort_order')) - Number(b.text('sort_order')),
  );
  return links.flatMap((link) => [...row.related(index, link.text(column))]);
}

/** An export does not say where its site was. */
function withoutSite(row: OriginRow, text: string): string {
  if (/(__GHOST_URL__|^|["(])\/content\//.test(text))
    row.note(
      "Ghost's own pictures keep their paths. Copy its content/images folder into the --public folder, as content/images.",
    );
  return text.replace(/__GHOST_URL__\/?/g, '/');
}

/** A post that Ghost has not yet rendered has only its editor's document. */
function unrendered(row: OriginRow): string | Error {
  const document = row.text('lexical') || row.text('mobiledoc');
  if (/"(text|html|src)":\s*"[^"]|\[0,\s*\[[\d,]*\],\s*\d+,\s*"[^"]/.test(document))
    return (
      row.text('plaintext') ||
      new Error('is empty, though the post has a text. Open and save the post in Ghost, and export again')
    );
  const cards = [...document.matchAll(/"markdown":\s*("(?:[^"\\\p{Cc}]|\\["\\/bfnrt]|\\u[\da-fA-F]{4})*")/gu)];
  return cards.map(([, text = '']) => JSON.parse(text)).join('\n\n');
}

function contentOf(row: OriginRow): string | Error {
  const [markdown, html] = ['markdown', 'html'].map((column) => withoutSite(row, row.text(column)));
  // Markdown is kept as it was typed, unless it has HTML, which an article would show as text.
  if (markdown && !(html && /<[a-z]/i.test(markdown))) return markdown;
  const content = html ? markdownOf(html) : unrendered(row);
  return content instanceof Error ? content : withoutSite(row, content);
}

const timeIn =
  (column: string) =>
  (row: OriginRow): string =>
    inUtc(row.text(column));

export const ghost: Origin = {
  name: 'a Ghost export',
  prefix: 'ghost',
  format: 'JSON',
  list: 'posts',
  signs: BODIES.map((body) => ['title', 'slug', body]),
  synonyms: { feature_image: ['image'] },
  indexes: {
    tags: { list: 'tags', keys: (row) => [row.text('id')] },
    users: { list: 'users', keys: (row) => [row.text('id')] },
    postTags: { list: 'posts_tags', keys: (row) => [row.text('post_id')] },
    postAuthors: { list: 'posts_authors', keys: (row) => [row.text('post_id')] },
  },
  key: (row) => row.text('uuid') || row.text('slug'),
  skipped: (row) => (row.text('type') === 'page' || /^(1|true)$/.test(row.text('page')) ? 'pages' : undefined),
  into: {
    articles: {
      fields: {
        title: from('title', (row) => row.text('title') || UNTITLED),
        permalink: 'slug',
        byline: from([], (row) => {
          const authors = joined(row, 'postAuthors', 'author_id', 'users');
          return (authors.length > 0 ? authors : [...row.related('users', row.text('author_id'))])
            .map((user) => user.text('name'))
            .join(', ');
        }),
        ...standingFields(
          { standing: ['status', 'visibility'], dates: ['published_at'] },
          standingOf,
          timeIn('published_at'),
        ),
        featured: 'featured',
        // A tag that starts with # is for the theme, and no reader sees it.
        categories: from([], (row) =>
          categoriesOf(
            row,
            joined(row, 'postTags', 'tag_id', 'tags')
              .map((tag) => tag.text('name'))
              .filter((name) => !name.startsWith('#')),
          ),
        ),
        introduction: 'custom_excerpt',
        content: from(BODIES, contentOf),
        cover: from('feature_image', (row) => withoutSite(row, row.text('feature_image'))),
        createdAt: from('created_at', timeIn('created_at')),
        updatedAt: from('updated_at', timeIn('updated_at')),
      },
    },
  },
};
