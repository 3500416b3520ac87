import { setImmediate as nextTurn } from 'node:timers/promises';
import { afterOthers } from '../../db/merger.ts';
import type { Selected } from '../../graphql/typed.ts';
import { Html, html } from '../../http/html.ts';
import type { Endpoint } from '../../http/router.ts';
import type { Runner } from '../../http/runner.ts';
import { siteUrlOf } from '../../http/site.ts';
import { writable } from '../../rest/formats/xml.ts';
import { resultOf } from '../../rest/results.ts';
import { POST } from './pages.ts';
import { absolute, postPath } from './site.ts';

const FEED_ENTRIES = 20;
/** Past this many characters of articles, the older entries have only their summaries. */
const FEED_TEXT = 1_000_000;
const ESCAPED_A_TURN = 100_000;
/** The most that one sitemap may hold (sitemaps.org). */
const MAX_URLS = 50_000;

const PUBLISHED = 'filter: { state: PUBLISHED }, orderBy: LATEST_PUBLISHED';
const DECLARATION = '<?xml version="1.0" encoding="utf-8"?>\n';

const ENTRY = `${POST} cover(width: 1280) id restId updatedAt` as const;
type Entry = Selected<'Article', typeof ENTRY> & { contentHtml?: string };

const LISTED = 'nodes { permalink updatedAt } pageInfo { hasNextPage endCursor }';
type Listed = Selected<'ArticleConnection', typeof LISTED>;

async function escapedInTurns(text: string): Promise<Html> {
  let markup = '';
  for (let start = 0; start < text.length; start += ESCAPED_A_TURN) {
    if (start > 0) await afterOthers();
    markup += html`${text.slice(start, start + ESCAPED_A_TURN)}`.markup;
  }
  return new Html(markup);
}

/** An entry's id is its REST path, which stays when its permalink changes. */
async function entryOf(post: Entry, site: string): Promise<Html> {
  const url = site + postPath(post.permalink);
  const cover = post.cover ? html`<p><img src="${absolute(post.cover, site)}" alt=""></p>`.markup : '';
  return html`
<entry xml:base="${url}">
<id>${site}/articles/${post.restId}</id>
<title>${post.title}</title>
<link rel="alternate" type="text/html" href="${url}"/>
<published>${String(post.publishedAt)}</published>
<updated>${post.updatedAt}</updated>
${post.byline && html`<author><name>${post.byline}</name></author>`}${post.categories.map(({ name }) => html`<category term="${name}"/>`)}
${post.introduction && html`<summary>${post.introduction}</summary>`}
${post.contentHtml !== undefined && html`<content type="html">${await escapedInTurns(cover + post.contentHtml)}</content>`}
</entry>`;
}

/** RFC 4287. */
function feedOf(posts: Entry[], entries: Html[], site: string, name: string): Html {
  const updated = new Date(Math.max(0, ...posts.map(({ updatedAt }) => Date.parse(updatedAt)))).toISOString();
  return html`<feed xmlns="http://www.w3.org/2005/Atom">
<id>${site}/blog</id>
<title>${name}</title>
<author><name>${name}</name></author>
<updated>${updated}</updated>
<link rel="self" type="application/atom+xml" href="${site}/feed.xml"/>
<link rel="alternate" type="text/html" href="${site}/blog"/>${entries}
</feed>
`;
}

export function feedEndpoint({ executor, admit, publicUrl, site }: Runner): Endpoint {
  const operation = executor.prepareOwn(
    `query ($first: Int) { result: articles(first: $first, ${PUBLISHED}) { nodes { ${ENTRY} } } }`,
  );
  const textOf = executor.prepareOwn('query ($id: ID!) { article(id: $id) { contentHtml } }');
  return {
    method: 'GET',
    path: '/feed.xml',
    givesWay: true,
    async handle(exchange) {
      const context = await admit(exchange, { asVisitor: true });
      const first = Math.min(FEED_ENTRIES, context.limits.maxPageSize);
      const { nodes } = resultOf(await executor.run(operation, { first }, context)) as { nodes: Entry[] };
      const [entries, siteUrl] = [[] as Html[], siteUrlOf(exchange, publicUrl)];
      let room = FEED_TEXT;
      for (const post of nodes) {
        const text = room > 0 ? await executor.run(textOf, { id: post.id }, context.renewed()) : undefined;
        // A text that fails is left out, so that one article cannot take the feed down.
        const entry: Entry = { ...post, ...Object(text?.data?.article) };
        room -= entry.contentHtml?.length ?? 0;
        entries.push(await entryOf(entry, siteUrl));
      }
      const { markup } = feedOf(nodes, entries, siteUrl, (await site()).name);
      await exchange.send(200, 'application/atom+xml; charset=utf-8', DECLARATION + writable(markup));
    },
  };
}

export function sitemapEndpoint({ executor, admit, publicUrl }: Runner): Endpoint {
  const operation = executor.prepareOwn(
    `query ($first: Int, $after: String) { result: articles(first: $first, after: $after, ${PUBLISHED}) { ${LISTED} } }`,
  );
  return {
    method: 'GET',
    path: '/sitemap.xml',
    givesWay: true,
    async handle(exchange) {
      const [context, site] = [await admit(exchange, { asVisitor: true }), siteUrlOf(exchange, publicUrl)];
      async function pageAfter(after: string | null): Promise<Listed> {
        const own = context.renewed();
        // A long list would push everything else out of the cache.
        if (after) own.freshness.endAt(own.now());
        return resultOf(await executor.run(operation, { first: own.limits.maxPageSize, after }, own)) as Listed;
      }

      async function* pieces(first: Listed): AsyncGenerator<string> {
        yield DECLARATION +
          html`<urlset xmlns="http://www.sitemaps.org/schemas/sitemap/0.9">\n<url><loc>${site}/blog</loc></url>\n`
            .markup;
        for (let page = first, room = MAX_URLS - 1; ; page = await pageAfter(page.pageInfo.endCursor)) {
          const urls = page.nodes
            .slice(0, room)
            .map(
              ({ permalink, updatedAt }) =>
                html`<url><loc>${site}${postPath(permalink)}</loc><lastmod>${updatedAt}</lastmod></url>\n`,
            );
          yield html`${urls}`.markup;
          room -= urls.length;
          if (room === 0 || !page.pageInfo.hasNextPage) break;
          await nextTurn();
        }
        yield '</urlset>\n';
      }

      // Before the headers, so that a failure has its status.
      const first = await pageAfter(null);
      exchange.headers['content-type'] = 'application/xml; charset=utf-8';
      await exchange.stream(200, pieces(first), { compressible: true });
    },
  };
}
